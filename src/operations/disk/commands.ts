/** Runs coreutils and find on local paths of any bytes. */
import { commandOf } from '../../files/command.js';
import type { NameId } from '../../files/names.js';
import {
  streamProgram,
  type Consumer,
  type ProgramOptions,
  type ProgramResult,
} from '../../platform/subprocess.js';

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

/** Paths must be absolute, so that none is taken for an option. */
export function runOnPaths(
  argv: NameId[],
  options: ProgramOptions = {},
  onOutput: Consumer = () => {},
): Promise<ProgramResult> {
  return streamProgram(commandOf(argv), options, onOutput);
}

export function* chunks<T>(items: T[], size = MAX_PATHS): Generator<T[]> {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}
