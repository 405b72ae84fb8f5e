import { pathBelowUri } from '../../src/files/identity.js';
import { isOver } from '../../src/platform/progress.js';
import { CopySearch } from '../../src/search/copies/copy-search.js';
import { fileIn } from '../support/disk.js';

/** Checks `root` in the test's folder. `ask` gives one answer, with a word or two for each file. */
export function checker({ dir, defer }, root, store = null) {
  let onEnd;
  const search = new CopySearch(
    typeof root === 'string' ? fileIn(dir, root) : root,
    (results) => isOver(results.progress) && onEnd(results),
    store,
  );
  defer(() => search.close());
  const wordsFor = ({ kind, copy, name }) =>
    (copy ?? name) ? `${kind} ${pathBelowUri(fileIn(dir).get_uri(), copy ?? name)}` : kind;

  async function answerTo(start) {
    const { progress, matches } = await new Promise((resolve) => {
      onEnd = resolve;
      start();
    });
    if (progress.state === 'failed') return { error: progress.error };
    const { findings } = search;
    const sorted = [...findings.byPath].sort(([a], [b]) => (a < b ? -1 : 1));
    return {
      findings,
      verdicts: Object.fromEntries(sorted.map(([path, { verdict }]) => [path, wordsFor(verdict)])),
      rows: (await matches.all()).map(({ path }) => path).sort(),
    };
  }
  const ask = (text, only) =>
    answerTo(() => search.run({ text, only, mode: 'fuzzy', showHidden: false, skipIgnored: true }));
  return { search, ask, answerTo };
}

export const check = (context, root, text, only) => checker(context, root).ask(text, only);
