import { Search } from '../../src/search/search.js';
import { fileIn } from './disk.js';

/** Gives a function that asks one search below `dir`, and resolves with the final results. */
export function searcher({ dir, defer }) {
  let resolve;
  const search = new Search(fileIn(dir), (results) => results.done && resolve(results));
  defer(() => search.close());
  return (text, options) =>
    new Promise((done) => {
      resolve = done;
      search.run({ text, mode: 'fuzzy', showHidden: false, skipIgnored: true, ...options });
    });
}
