import { accessChoices } from '../../src/ui/operations/permissions-words.js';
import { equal, test } from '../support/harness.js';

function wordsFor(isFolder, all, any = all) {
  return [0, 1, 2].map((who) => {
    const { choices, current } = accessChoices(who, isFolder, { all, any });
    return choices[current].title;
  });
}

test('permissions are put in words, and no unusual ones pass for usual', () => {
  equal(wordsFor(false, 0o750), ['Read and write', 'Read only', 'No access']);
  equal(wordsFor(true, 0o754), ['Create and delete files', 'Access files', 'List files only']);
  equal(wordsFor(true, 0o031), ['No access', 'Unusual (-wx)', 'Unusual (--x)']);
  equal(wordsFor(false, 0o640, 0o761), ['Read and write', 'Not all the same', 'No access']);
});

test('a choice for a file leaves the right to run it alone', () => {
  const { mask, choices } = accessChoices(1, false, { all: 0o755, any: 0o755 });
  equal([mask, ...choices.map(({ mode }) => mode)], [0o060, 0o060, 0o040, 0]);
});
