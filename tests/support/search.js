import { losslessTextOf } from '../../src/files/names.js';
import { causeOf } from '../../src/platform/errors.js';
import { isOver } from '../../src/platform/progress.js';
import { Pacer } from '../../src/platform/schedule.js';
import { BadQuery } from '../../src/search/query/parse.js';
import { Search } from '../../src/search/search.js';
import { fileIn } from './disk.js';

export const REQUEST = {
  mode: 'fuzzy',
  showHidden: false,
  skipIgnored: true,
  readsDocuments: false,
};

/** The results, with `paths` as lossless text: best first, and in `sorted` by name. A failure is a `problem`. */
async function withPaths(results) {
  const list = [...(await results.matches.all(new Pacer()))];
  list.sort((a, b) => b.score - a.score || (a.path < b.path ? -1 : 1));
  const paths = list.map(({ path }) => losslessTextOf(path));
  const { error } = results.progress;
  const problem = error && { text: causeOf(error), isQueryToBlame: error instanceof BadQuery };
  return { ...results, problem, list, paths, sorted: [...paths].sort() };
}

/**
 * Gives a function that asks one search below `dir`, and resolves with the final results. Its
 * `update` does the same after a change to some paths.
 */
export function searcher({ dir, defer }, store, onResults = () => {}) {
  let resolve;
  const search = new Search(
    fileIn(dir),
    (results) => {
      onResults(results);
      if (isOver(results.progress)) resolve(withPaths(results));
    },
    store,
  );
  defer(() => search.close());
  const resultsOf = (start) => new Promise((done) => ((resolve = done), start()));
  const ask = (text, options) => resultsOf(() => search.run({ ...REQUEST, text, ...options }));
  return Object.assign(ask, { update: (...paths) => resultsOf(() => search.update(paths)) });
}
