/** Operations on one name: making, renaming and changing permissions. */
import { childOf, idOf } from '../files/identity.js';
import { printable, textOf } from '../files/names.js';
import { causeOf, isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { lookUp, makeFile, makeFolder, setMode, stat } from './disk/disk.js';
import { nameProblem, numberedNames, typedName } from '../files/naming.js';
import { differsOnlyInCase, renameWithMetadata } from './disk/renaming.js';
import { Refusal } from './types.js';
import type { JobContext } from './jobs/job-context.js';

/** The message for a name field, or null if the name will do. Pass the file being renamed. */
export async function checkName(
  folder: Gio.File,
  text: string,
  renamed: Gio.File | null = null,
  cancellable: Gio.Cancellable | null = null,
): Promise<string | null> {
  const current = renamed ? idOf(renamed) : undefined;
  const name = typedName(text, current);
  if (name === current) return null;
  const problem = nameProblem(name);
  if (problem) return problem;
  try {
    const file = childOf(folder, name);
    if (!(await lookUp(file, cancellable))) return null;
    if (renamed && (await differsOnlyInCase(renamed, file))) return null;
    return format(_('“%s” already exists in this folder.'), printable(text));
  } catch (error) {
    if (isCancelled(error)) throw error;
    return causeOf(error);
  }
}

/** `text` if it is free in the folder, or else with a number: the suggestion for a new item. */
export async function freeName(folder: Gio.File, text: string, isFolder: boolean): Promise<string> {
  let name = typedName(text);
  const others = numberedNames(name, isFolder);
  while (await lookUp(childOf(folder, name)).catch(() => null)) name = others.next().value;
  return textOf(name);
}

export async function make(work: JobContext, file: Gio.File, isFolder: boolean): Promise<void> {
  await (isFolder ? makeFolder(file, work.cancellable) : makeFile(file, '', work.cancellable));
  work.changes.push({ kind: 'made', file, entry: await stat(file) });
}

export async function renameItem(work: JobContext, from: Gio.File, file: Gio.File): Promise<void> {
  const entry = await stat(from, work.cancellable);
  await renameWithMetadata(from, file);
  work.changes.push({ kind: 'renamed', file, from, entry });
}

/** Changes the bits in `mask`. A link has no permissions of its own, so it is refused. */
export async function changeMode(work: JobContext, file: Gio.File, mode: number, mask: number) {
  const { kind, mode: before } = await stat(file, work.cancellable);
  if (kind === 'link') throw new Refusal(_('A link has no permissions of its own.'));
  const unsupported = new Refusal(_('This location does not keep permissions.'));
  if (before === null) throw unsupported;
  const wanted = (before & ~mask) | (mode & mask);
  if (wanted === before) return;
  await setMode(file, wanted);
  const after = (await stat(file)).mode;
  // FAT accepts the change and ignores it.
  if (after === null || after === before) throw unsupported;
  work.changes.push({ kind: 'mode', file, before, after });
}
