/** Finds repositories: around a folder, below one, and as submodules. */
import { childOf, fileAt } from '../files/identity.js';
import { idFromText, type NameId } from '../files/names.js';
import { joinPath } from '../files/paths.js';
import { Coverage } from '../files/walk/coverage.js';
import { Walker } from '../files/walk/walker.js';
import { decodeLossless } from '../platform/bytes.js';
import { typeOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { runGit } from '../platform/git-command.js';
import { canUse } from '../platform/requirements.js';
import { runLimited } from './concurrency.js';

const MAX_SUBMODULES = 100;
const SEARCH_DEPTH = 4;
const MAX_FOUND = 200;

/** Absolute paths with every link resolved. */
export interface Layout {
  top: NameId;
  gitFolder: NameId;
  /** Differs from `gitFolder` in a linked worktree. */
  sharedFolder: NameId;
}

export interface PlaceInRepository extends Layout {
  /** The way from the top to the folder that was asked about. */
  prefix: NameId;
}

export async function holdsDotGit(folder: NameId, cancellable: Gio.Cancellable): Promise<boolean> {
  return (await typeOf(fileAt(joinPath(folder, '.git')), cancellable)) !== Gio.FileType.UNKNOWN;
}

/** The working tree that holds a folder. Git's own rules apply, also those on ownership. */
export function locate(
  path: NameId,
  cancellable: Gio.Cancellable,
): Promise<PlaceInRepository | null> {
  return runLimited(cancellable, async (limited) => {
    const ask = async (...questions: string[]) => {
      const options = { folder: fileAt(path), cancellable: limited };
      const result = await runGit(['rev-parse', '--path-format=absolute', ...questions], options);
      return result.status === 0 ? result.output.slice(0, -1) : null;
    };
    const questions = [
      '--is-inside-work-tree',
      '--show-toplevel',
      '--absolute-git-dir',
      '--git-common-dir',
      '--show-prefix',
    ];
    let answers = (await ask(...questions))?.split('\n');
    if (answers?.[0] !== 'true') return null;
    if (answers.length !== questions.length) {
      // A path holds a line feed, so only single answers can be told apart.
      answers = [];
      for (const question of questions) answers.push((await ask(question)) ?? '');
    }
    const [, top, gitFolder, sharedFolder, prefix] = answers.map(idFromText);
    return top ? { top, gitFolder, sharedFolder, prefix: prefix.replace(/\/$/, '') } : null;
  });
}

/** The paths that `.gitmodules` names. They may be wrong, so check them with `locate`. */
export async function submodulePaths(top: Gio.File, limited: Gio.Cancellable): Promise<NameId[]> {
  if ((await typeOf(childOf(top, '.gitmodules'), limited)) !== Gio.FileType.REGULAR) return [];
  const { output } = await runGit(
    [
      'config',
      '-z',
      '--no-includes',
      '--file=.gitmodules',
      '--get-regexp',
      '^submodule\\..*\\.path$',
    ],
    { folder: top, cancellable: limited },
  );
  return output
    .split('\0')
    .slice(0, -1)
    .slice(0, MAX_SUBMODULES)
    .map((record) => idFromText(record.slice(record.indexOf('\n') + 1)))
    .filter((path) => !/(^|\/)\.{0,2}(\/|$)/.test(path));
}

/** Folders with a `.git` a few levels below `folder`, whether or not they are in view. */
export async function searchBelow(folder: NameId, cancellable: Gio.Cancellable): Promise<NameId[]> {
  if (!(await canUse('find'))) return [];
  const walker = await Walker.at(fileAt(folder), 'drive', cancellable);
  let output = '';
  await walker.find({
    levels: SEARCH_DEPTH + 1,
    isRelative: true,
    expression: ['!', '(', '-name', '.git', '-prune', '-printf', '%h\\0', ')'],
    coverage: new Coverage(),
    onRecords: (records) => void (output += decodeLossless(records)),
  });
  return output
    .split('\0')
    .slice(0, -1)
    .slice(0, MAX_FOUND)
    .map((path) => joinPath(folder, idFromText(path.slice('./'.length))));
}
