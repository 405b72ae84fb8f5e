/** The desktop's apps: which one takes a file, and starting it. */
import GLib from 'gi://GLib';

import { readText, targetInfoOf } from '../platform/files.js';
import { isSilent } from '../files/walk/responding.js';
import Gio, { callAsync } from '../platform/gio.js';
import { execAtLine } from './editors.js';

/** `DesktopAppInfo` has changed its namespace between versions, so it is reached by its objects. */
interface DesktopApp extends Gio.AppInfo {
  get_filename(): string | null;
  constructor: { new_from_keyfile(keys: GLib.KeyFile): Gio.AppInfo | null };
}

export async function contentTypeOf(file: Gio.File): Promise<string> {
  if (await isSilent(file)) return 'inode/directory';
  const info = await targetInfoOf(
    file,
    'standard::content-type,standard::edit-name,standard::size',
  );
  const type = info.get_attribute_string('standard::content-type') ?? 'application/octet-stream';
  const isEmptyFile =
    ['application/x-zerosize', 'text/plain'].includes(type) &&
    info.get_attribute_uint64('standard::size') === 0;
  if (!isEmptyFile) return type;
  // GIO ignores an empty file's name, and from 2.76 gives it a type that no app takes.
  const name = info.get_attribute_string('standard::edit-name');
  const [guess, uncertain] = Gio.content_type_guess(name, null);
  return uncertain ? 'text/plain' : guess;
}

export async function defaultAppFor(file: Gio.File): Promise<Gio.AppInfo | null> {
  return file.is_native()
    ? Gio.AppInfo.get_default_for_type(await contentTypeOf(file), false)
    : file.query_default_handler_async(GLib.PRIORITY_DEFAULT, null);
}

/** All that can be handed files, and among those the ones that know every type, the default first. */
export function appsFor(types: string[]): { suited: Gio.AppInfo[]; others: Gio.AppInfo[] } {
  const has = (apps: Gio.AppInfo[], app: Gio.AppInfo) => apps.some((each) => each.equal(app));
  const [first, ...rest] = types.map((type) => Gio.AppInfo.get_all_for_type(type));
  const usual = Gio.AppInfo.get_default_for_type(types[0], false);
  const suited = [...(usual ? [usual] : []), ...first.filter((app) => !usual?.equal(app))].filter(
    (app) => rest.every((apps) => has(apps, app)),
  );
  const others = Gio.AppInfo.get_all()
    .filter((app) => app.should_show() && (app.supports_files() || app.supports_uris()))
    .filter((app) => !has(suited, app))
    .sort((a, b) => a.get_display_name().localeCompare(b.get_display_name()));
  return { suited, others };
}

/** The same app, but it opens its file at a line if it can. */
export async function atLine(app: Gio.AppInfo, line: number): Promise<Gio.AppInfo> {
  const desktopApp = app as DesktopApp;
  const path = desktopApp.get_filename();
  const exec = execAtLine(app.get_commandline() ?? '', line);
  if (!path || !exec) return app;
  const keys = new GLib.KeyFile();
  const text = await readText(Gio.File.new_for_path(path));
  keys.load_from_bytes(new GLib.Bytes(new TextEncoder().encode(text)), GLib.KeyFileFlags.NONE);
  keys.set_string('Desktop Entry', 'Exec', exec);
  // D-Bus has no way to name a line.
  keys.set_boolean('Desktop Entry', 'DBusActivatable', false);
  return desktopApp.constructor.new_from_keyfile(keys) ?? app;
}

/** In one launch, unless the app takes only one file at a time. */
export function launchApp(
  app: Gio.AppInfo,
  files: Gio.File[],
  context: Gio.AppLaunchContext,
): Promise<boolean> {
  const uris = files.map((file) => file.get_uri());
  return callAsync(
    (done) => app.launch_uris_async(uris, context, null, done),
    (result) => app.launch_uris_finish(result),
  );
}
