/**
 * An unpacked archive is read-only, but an editor can override that. What was saved there is the
 * only copy, so it is moved to Home before the rest is deleted.
 */
import { numberOf, pathForArchive } from '../../files/archive/place.js';
import { childOf, homeFolder, parentOf } from '../../files/identity.js';
import { idFromText, type NameId } from '../../files/names.js';
import { parentPath, relativePath, topName } from '../../files/paths.js';
import { readText, writeWhole } from '../../platform/files.js';
import Gio, { callAsync } from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { checkVersion, fields, stateFileNamed, uri } from '../../platform/state-file.js';
import { flushToDrive } from '../../platform/system-calls.js';
import { OPEN_FOLDERS, runOnPaths } from '../disk/commands.js';
import { isOtherDevice, isTaken, lookUp, makeFile, makeFolders } from '../disk/disk.js';
import { pathOf, PRIORITY, remove, stat } from '../disk/disk.js';
import { numberedNames } from '../../files/naming.js';
import { rename } from '../disk/renaming.js';
import { Refusal } from '../types.js';

// Translators: the name of a folder in Home. It must not hold a slash.
export const savedWorkFolder = () => childOf(homeFolder(), idFromText(_('Saved from Archives')));

/** Leads to the one folder that stands for the archive. */
const shownIn = (stage: Gio.File) => childOf(stage, 'shown');
/** It is made after the last of the archive's own files was changed. */
const stampIn = (stage: Gio.File) => childOf(stage, 'stamp');
const notice = () => stateFileNamed('saved-work.json');
const NOTICE_VERSION = 1;

/** The folder in a stage that stands for an archive. */
export const topIn = (stage: Gio.File, archive: Gio.File) =>
  childOf(shownIn(stage), pathForArchive(archive, stage));

/** Makes the unpacked `contents` read-only, and moves them to `topIn` the stage. */
export async function seal(stage: Gio.File, contents: Gio.File, archive: Gio.File): Promise<void> {
  const path = pathForArchive(archive, stage);
  const sealing = childOf(stage, 'sealing');
  await makeFolders(childOf(sealing, parentPath(path)));
  await rename(contents, childOf(sealing, path));
  await runOnPaths(['chmod', '-R', 'u+rX,u-w', pathOf(sealing)]);
  await makeFile(stampIn(stage));
  await rename(sealing, shownIn(stage));
}

/** Whether an editor has made a removed stage's folders again, to save a file that it had open. */
export async function isMadeByEditor(stage: Gio.File): Promise<boolean> {
  return (await lookUp(shownIn(stage)))?.kind === 'folder' && !(await lookUp(stampIn(stage)));
}

/** For `find`: the test for a file that was last changed before or after the unpacking. */
async function savedTest(stage: Gio.File, note: Gio.File): Promise<NameId[]> {
  if (!(await lookUp(stampIn(stage)))) return ['-true'];
  // The files in a folder that was moved in keep their old time of change.
  const isOlder = (await lookUp(note)) ? ['-o', '!', '-cnewer', pathOf(note)] : [];
  return ['(', '-cnewer', pathOf(stampIn(stage)), ...isOlder, ')'];
}

/** Runs `find` on all in the folder but folders. Gives the paths that it prints, below the folder. */
async function findFiles(folder: Gio.File, expression: NameId[]): Promise<NameId[]> {
  const top = pathOf(folder);
  const paths: NameId[] = [];
  const argv = ['find', top, '-xdev', '!', '-type', 'd', ...expression];
  const { status, errors } = await runOnPaths(argv, {}, (records) => {
    for (const path of records.split('\0').slice(0, -1))
      paths.push(idFromText(path).slice(top.length + 1));
  });
  if (status !== 0) throw new Refusal(errors);
  return paths;
}

async function moveFile(from: Gio.File, to: Gio.File): Promise<void> {
  const made = await makeFolders(parentOf(to), 0o700);
  try {
    return await rename(from, to);
  } catch (error) {
    if (!isOtherDevice(error)) throw error;
  }
  const flags = Gio.FileCopyFlags.NOFOLLOW_SYMLINKS | Gio.FileCopyFlags.ALL_METADATA;
  const cancellable = new Gio.Cancellable();
  try {
    await callAsync(
      (done) => from.copy_async(to, flags, PRIORITY, null, null, done),
      (result) => from.copy_finish(result),
    );
    if ((await stat(to)).kind === 'file') await flushToDrive('file', [to], cancellable);
    await flushToDrive('folder', [...made, to].map(parentOf), cancellable);
  } catch (error) {
    // If the name exists already, that is another file, which must not be removed.
    if (isTaken(error)) throw error;
    for (const file of [to, ...made.reverse()]) await remove(file).catch(() => {});
    throw error;
  }
  await remove(from);
}

async function moveToHome(shown: Gio.File, way: NameId, paths: NameId[]): Promise<void> {
  const inside = paths.map((path) => (path.startsWith(way) ? path.slice(way.length) : path));
  const archive = topName(inside.find((path) => path.includes('/')) ?? inside[0]);
  const others = numberedNames(archive, true);
  let target = childOf(savedWorkFolder(), archive);
  while (await lookUp(target)) target = childOf(savedWorkFolder(), others.next().value);
  for (const [at, path] of inside.entries())
    await moveFile(childOf(shown, paths[at]), childOf(target, relativePath(archive, path) || path));
  await runOnPaths(['chmod', '-R', 'u+w', pathOf(target)]);
  // One notice must cover all the archives of a run.
  await leaveNotice((await lookUp(notice())) ? savedWorkFolder() : target);
}

async function leaveNotice(folder: Gio.File): Promise<void> {
  const text = JSON.stringify({ version: NOTICE_VERSION, uri: folder.get_uri() });
  await writeWhole(notice(), new TextEncoder().encode(text)).catch(() => {});
}

async function readNotice(): Promise<Gio.File> {
  const found = fields(JSON.parse(await readText(notice())));
  checkVersion(found.version, NOTICE_VERSION);
  return Gio.File.new_for_uri(uri(found.uri));
}

/** Takes what was saved out of a stage that is about to be deleted. If it throws, the stage must stay. */
export async function rescueSavedWork(stage: Gio.File, note: Gio.File): Promise<void> {
  const shown = shownIn(stage);
  if ((await lookUp(shown))?.kind !== 'folder') return;
  await runOnPaths(['find', pathOf(shown), '-xdev', ...OPEN_FOLDERS]);
  const isSaved = await savedTest(stage, note);
  const paths = await findFiles(shown, [...isSaved, '-print0']);
  // The folders that only tell where the archive came from are left out.
  const way = new RegExp(`^.*?/${numberOf(stage)}/`).exec(paths.at(0) ?? '')?.[0] ?? '';
  try {
    if (paths.length > 0) await moveToHome(shown, way, paths);
  } catch (error) {
    await leaveNotice(way ? childOf(shown, way) : shown);
    // The others may have been decrypted, and must go all the same.
    await findFiles(shown, ['!', ...isSaved, '-delete']);
    throw error;
  }
  // Should the deleting break off, what is left must not pass for saved work.
  await rename(shown, childOf(stage, 'unchanged'));
}

/** Where saved work was last put, if the user has not been told yet. */
export async function takeSavedWorkNotice(): Promise<Gio.File | null> {
  const folder = await readNotice().catch(() => null);
  if (!folder) return null;
  await remove(notice()).catch(() => {});
  return (await lookUp(folder).catch(() => null)) && folder;
}
