/** Runs coreutils and find on local paths of any bytes. */
import { localPathOf, fileAt } from '../files/identity.js';
import { idFromText, textOf, type NameId } from '../files/names.js';
import type Gio from '../platform/gio.js';
import {
  realPathOf,
  streamProgram,
  type Consumer,
  type ProgramOptions,
  type ProgramResult,
} from '../platform/subprocess.js';

/** So many paths of the greatest length fit on one command line. */
export const MAX_PATHS = 256;

/** For `find`: makes each folder writable, so that what is in it can be deleted. */
export const OPEN_FOLDERS = [
  '-type',
  'd',
  '!',
  '-perm',
  '-700',
  '-exec',
  'chmod',
  'u+rwx',
  '{}',
  ';',
];

// GJS passes only UTF-8, so other arguments travel in octal and a shell turns them back into
// bytes. They reach it as data only. It then becomes the program, so that a kill hits that.
const UNESCAPE =
  'for a do shift; case $a in *\\\\*) a=$(printf "%b/" "$a"); a=${a%/};; esac; ' +
  'set -- "$@" "$a"; done; exec "$@"';

const inOctal = (id: NameId) =>
  id.replace(/\\x(..)/g, (_found, hex: string) => {
    return `\\0${parseInt(hex, 16).toString(8).padStart(3, '0')}`;
  });

/** Paths must be absolute, so that none is taken for an option. */
export function runOnPaths(
  argv: NameId[],
  options: ProgramOptions = {},
  onOutput: Consumer = () => {},
): Promise<ProgramResult> {
  const texts = argv.map(textOf);
  const exact = !texts.some((text) => text.includes('\ufffd'));
  const command = exact ? texts : ['/bin/sh', '-c', UNESCAPE, 'file-tree', ...argv.map(inOctal)];
  return streamProgram(command, options, onOutput);
}

export function* chunks<T>(items: T[], size = MAX_PATHS): Generator<T[]> {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}

/** The folder's place with every link resolved; the folder itself if that cannot be told. */
export async function realFolder(
  folder: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<Gio.File> {
  if (localPathOf(folder) === null) return folder;
  const path = await realPathOf(folder, cancellable);
  return path === null ? folder : fileAt(idFromText(path));
}
