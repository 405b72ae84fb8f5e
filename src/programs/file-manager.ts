/** Makes File Tree the desktop's file manager, and brings back the one that it replaced. */
import GLib from 'gi://GLib';

import { decodeLossless, encodeLossless } from '../platform/bytes.js';
import { readText, readWhole, writeWhole } from '../platform/files.js';
import Gio, { callAsync } from '../platform/gio.js';
import { APP_ID, sharedPath } from '../platform/installation.js';

export const FILE_MANAGER = 'org.freedesktop.FileManager1';
export const IS_FILE_MANAGER = 'is-file-manager';
/** What we replaced: the user's own `default` for folders, and the text of their own `service`. */
const REPLACED = 'replaced-file-manager';

const SIZE_LIMIT = 1 << 20;
const GROUP = 'Default Applications';
const TYPE = 'inode/directory';
const OURS = `${APP_ID}.desktop`;

const listFile = () => Gio.File.new_for_path(`${GLib.get_user_config_dir()}/mimeapps.list`);
/** The bus looks in the user's folder before the system's. */
const serviceFile = () =>
  Gio.File.new_for_path(`${GLib.get_user_data_dir()}/dbus-1/services/${FILE_MANAGER}.service`);
const isOurService = (text: string | null) =>
  !!text && /^Exec=.*file-tree"? --gapplication-service$/m.test(text);

async function read(file: Gio.File): Promise<string | null> {
  const bytes = await readWhole(file, SIZE_LIMIT);
  return bytes && decodeLossless(bytes);
}

/** GIO can set a default but not take one back, so the list is edited here. Other lines stay as they are. */
export function withDefault(
  list: string,
  apps: string | null,
): { list: string; before: string | null } {
  const lines = list
    .replace(/\n$/, '')
    .split('\n')
    .filter(() => list !== '');
  let group = '';
  let heading = -1;
  const at = lines.findIndex((line, index) => {
    group = /^\s*\[(.*)\]\s*$/.exec(line)?.[1] ?? group;
    if (group === GROUP && heading < 0) heading = index;
    return group === GROUP && line.split('=')[0].trim() === TYPE;
  });
  const before = at < 0 ? null : lines[at].slice(lines[at].indexOf('=') + 1);
  const entry = apps === null ? [] : [`${TYPE}=${apps}`];
  if (at >= 0) lines.splice(at, 1, ...entry);
  else if (heading >= 0) lines.splice(heading + 1, 0, ...entry);
  else if (apps !== null) lines.push(`[${GROUP}]`, ...entry);
  return { list: lines.map((line) => `${line}\n`).join(''), before };
}

const isOurDefault = (apps: string | null) => apps?.trim().split(';')[0] === OURS;

/** dbus-broker does not notice new services by itself. */
function reloadBus(): Promise<unknown> {
  const bus = Gio.DBus.session;
  const name = 'org.freedesktop.DBus';
  return callAsync(
    (done) =>
      bus.call(name, '/org/freedesktop/DBus', name, 'ReloadConfig', null, null, 0, -1, null, done),
    (result) => bus.call_finish(result),
  );
}

export async function becomeFileManager(settings: Gio.Settings): Promise<void> {
  const installed = await readText(
    Gio.File.new_for_path(sharedPath(`dbus-1/services/${APP_ID}.service`)),
  );
  const { list, before } = withDefault((await read(listFile())) ?? '', OURS);
  const service = await read(serviceFile());
  const replaced = settings.get_value(REPLACED).deepUnpack<Record<string, string>>();
  if (before !== null && !isOurDefault(before)) replaced.default = before;
  if (service !== null && !isOurService(service)) replaced.service = service;
  // First, so that a failure midway can be taken back.
  settings.set_value(REPLACED, new GLib.Variant('a{ss}', replaced));
  settings.set_boolean(IS_FILE_MANAGER, true);
  await writeWhole(listFile(), encodeLossless(list));
  await writeWhole(
    serviceFile(),
    encodeLossless(installed.replace(`Name=${APP_ID}`, `Name=${FILE_MANAGER}`)),
  );
  await reloadBus();
}

/** What someone else has changed meanwhile stays. */
export async function stopBeingFileManager(settings: Gio.Settings): Promise<void> {
  const replaced = settings.get_value(REPLACED).deepUnpack<Partial<Record<string, string>>>();
  const { list, before } = withDefault((await read(listFile())) ?? '', replaced.default ?? null);
  if (isOurDefault(before)) await writeWhole(listFile(), encodeLossless(list));
  if (isOurService(await read(serviceFile()))) {
    if (replaced.service) await writeWhole(serviceFile(), encodeLossless(replaced.service));
    else await serviceFile().delete_async(GLib.PRIORITY_DEFAULT, null);
  }
  settings.reset(REPLACED);
  settings.set_boolean(IS_FILE_MANAGER, false);
  await reloadBus();
}
