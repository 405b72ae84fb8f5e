import { isOver } from '../../src/platform/progress.js';
import { Pacer } from '../../src/platform/schedule.js';
import { DuplicateSearch } from '../../src/search/duplicate-search.js';
import { keptForFolders } from '../../src/search/folders/extra-folders.js';
import { fileIn } from './disk.js';
import { becomes } from './harness.js';

export const lasts = ({ path }) => !path.includes('.Trash');

/** A finding reads `A = B`, or `A < C` if `C` holds all of `A`. */
export const lineOf = ({ members, holder }) =>
  members.map(({ path }) => path).join(' = ') + (holder ? ` < ${holder.path}` : '');

export async function find({ dir, defer }, more = '', request = {}) {
  let results;
  const search = new DuplicateSearch(fileIn(dir), (latest) => (results = latest), null, lasts);
  defer(() => search.close());
  search.run({ text: `is:duplicate is:folder ${more}`, mode: 'fuzzy', ...request });
  const lines = () => !!results && isOver(results.progress) && search.groups.map(lineOf);
  await becomes(() => !!lines(), true);
  return { search, groups: search.groups, lines, progress: results.progress };
}

export const linesIn = async (...args) => (await find(...args)).lines();

export async function pairsFor(dir, groups, paths) {
  const { copies, emptied } = await keptForFolders(groups, new Set(paths), lasts, new Pacer());
  const pairs = copies.map(({ copy, kept, folder }) => ({
    copy: fileIn(dir, copy),
    kept: fileIn(dir, kept),
    wholeFolder: folder && fileIn(dir, folder),
  }));
  return { pairs, emptied };
}

export const album = (top) => ({ [`${top}/a.jpg`]: 'first', [`${top}/raw/b.jpg`]: 'second' });
