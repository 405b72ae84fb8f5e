/** The hidden folder in which copies grow until they are whole, and its removal after a crash. */
import GLib from 'gi://GLib';

import { cacheFolder } from '../../files/archive/place.js';
import { childOf, idOf, isLocal, parentOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { readText } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { canUse } from '../../platform/requirements.js';
import { sleep } from '../../platform/schedule.js';
import { stateFileNamed } from '../../platform/state-file.js';
import { isMadeByEditor, rescueSavedWork } from '../archives/saved-work.js';
import { OPEN_FOLDERS, runOnPaths } from './commands.js';
import {
  isOtherDevice,
  list,
  lookUp,
  makeFile,
  makeFolder,
  makeFolders,
  pathOf,
  remove,
  setMode,
} from './disk.js';
import { scan } from './manifest.js';
import { rename } from './renaming.js';

const VERSION = 1;
const STAGE_NAME = /^\.file-tree-[0-9a-f]{12}\.part$/;

/** The stages that this process is using, by name. */
const inUse = new Set<string>();

const notesFolder = () => stateFileNamed('unfinished');
const noteOf = (stage: Gio.File) => childOf(notesFolder(), `${idOf(stage).slice(1)}.json`);

/** Tells a process from a later one with the same number; null if none has it. */
async function startOf(pid: string): Promise<string | null> {
  const status = await readText(Gio.File.new_for_path(`/proc/${pid}/stat`)).catch(() => null);
  return status && `${status.split(' ', 1)[0]} ${status.replace(/^.*\) /s, '').split(' ')[19]}`;
}

export const hiddenNameIn = (folder: Gio.File) =>
  childOf(folder, `.file-tree-${GLib.uuid_string_random().slice(-12)}.part`);

/** A hidden name in the folder. Whatever is made under it is removed after a crash. */
export async function nameStage(folder: Gio.File, stage = hiddenNameIn(folder)): Promise<Gio.File> {
  inUse.add(idOf(stage));
  const note = { version: VERSION, uri: stage.get_uri(), owner: await startOf('self') };
  // Without the note a crash leaves litter, which is no reason not to copy.
  await makeFolders(notesFolder(), 0o700)
    .then(() => makeFile(noteOf(stage), JSON.stringify(note)))
    .catch(() => {});
  return stage;
}

export async function makeStage(
  folder: Gio.File,
  cancellable: Gio.Cancellable,
  stage = hiddenNameIn(folder),
): Promise<Gio.File> {
  await nameStage(folder, stage);
  try {
    await makeFolder(stage, cancellable);
  } catch (error) {
    await removeStage(stage);
    throw error;
  }
  await setMode(stage, 0o700).catch(() => {});
  return stage;
}

/** Never fails: a stage that cannot be removed keeps its note, and is tried again later. */
export async function removeStage(stage: Gio.File): Promise<void> {
  try {
    await remove(stage).catch(() => discard(stage));
    await remove(noteOf(stage));
  } catch {
    return;
  } finally {
    inUse.delete(idOf(stage));
  }
}

/** Deletes a copy that we made, read-only parts too. */
export async function discard(file: Gio.File): Promise<void> {
  // A copying program that was just killed may still add a file.
  for (let tries = 0; tries < 4; tries++) {
    const entry = await lookUp(file);
    if (!entry) return;
    if (entry.kind !== 'folder' || !isLocal(file) || !(await canUse('find'))) break;
    if (tries > 1) await sleep(50);
    if (tries > 0) await runOnPaths(['find', pathOf(file), '-xdev', ...OPEN_FOLDERS]);
    await runOnPaths(['find', pathOf(file), '-xdev', '-delete']);
  }
  const entries = [...(await scan(parentOf(file), [idOf(file)], null))];
  const fileOf = (path: NameId) => childOf(parentOf(file), path);
  for (const [path, { kind }] of entries)
    if (kind === 'folder') await setMode(fileOf(path), 0o700).catch(() => {});
  for (const [path] of entries.reverse()) await remove(fileOf(path));
}

/** Removes a stage that nothing of ours uses any more. If that fails, the stage keeps its note. */
export async function removeAbandonedStage(stage: Gio.File): Promise<void> {
  const clear = async (folder: Gio.File) => {
    // Only in a cache, perhaps an earlier one, can a stage hold the only copy of anything.
    if (idOf(parentOf(stage)) === idOf(cacheFolder())) await rescueSavedWork(folder, noteOf(stage));
    await discard(folder);
  };
  // Should its owner live on in another sandbox, that fails rather than use half a stage. So does
  // an editor that saves at this moment.
  const doomed = childOf(parentOf(stage), `${idOf(stage)}-old`);
  await clear(doomed);
  if (!(await lookUp(stage))) return;
  try {
    await rename(stage, doomed);
  } catch (error) {
    if (!isOtherDevice(error)) throw error;
    return clear(stage);
  }
  await clear(doomed);
}

/** Removes the stages that were left by a crash, a failure or an earlier run. */
export async function sweepStages(): Promise<void> {
  await sweepNotedStages();
  const cached = await list(cacheFolder(), null).catch(() => new Map<string, unknown>());
  const names = [...cached.keys()].map((name) => name.replace(/-old$/, ''));
  for (const name of names.filter((each) => STAGE_NAME.test(each))) {
    const stage = childOf(cacheFolder(), name);
    try {
      if (cached.has(`${name}-old`) || (await isMadeByEditor(stage)))
        await removeAbandonedStage(stage);
    } catch {
      continue;
    }
  }
}

async function sweepNotedStages(): Promise<void> {
  const notes = await list(notesFolder(), null).catch(() => new Map<string, unknown>());
  for (const name of notes.keys()) {
    try {
      const note = childOf(notesFolder(), name);
      const { version, uri, owner } = JSON.parse(await readText(note)) as Record<string, unknown>;
      if (version !== VERSION || typeof uri !== 'string' || typeof owner !== 'string') continue;
      const stage = Gio.File.new_for_uri(uri);
      if (!STAGE_NAME.test(idOf(stage))) continue;
      const isOurs = owner === (await startOf('self'));
      if (isOurs ? inUse.has(idOf(stage)) : owner === (await startOf(`${parseInt(owner)}`)))
        continue;
      // Its drive may be plugged in again.
      if (!(await lookUp(parentOf(stage)))) continue;
      const wasThere = await lookUp(stage);
      await removeAbandonedStage(stage);
      // A `cp` that has outlived the crash may make the stage again, so a later sweep looks once more.
      if (!wasThere) await remove(note);
    } catch {
      continue;
    }
  }
}
