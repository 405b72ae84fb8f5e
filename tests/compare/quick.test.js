import { Comparison } from '../../src/compare/comparison.js';
import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';

const NOON = 1_700_000_000;

/** Each file is its text and its date on the first side, then on the second. */
async function quickOf(dir, files) {
  const script = [];
  for (const [name, [one, date, other, otherDate]] of Object.entries(files)) {
    makeFiles(dir, { [`a/${name}`]: one, [`b/${name}`]: other });
    script.push(`touch -d @${NOON + date} a/${name}; touch -d @${NOON + otherDate} b/${name}`);
  }
  await shell(dir, script.join('\n'));
  return new Comparison([fileIn(dir, 'a'), fileIn(dir, 'b')], { isQuick: true });
}

async function updated(comparison) {
  await comparison.update(new Gio.Cancellable());
  return { ...comparison.trusted, differing: [...comparison.differences.keys()].sort() };
}

const many = (prefix, count, file) =>
  Object.fromEntries(Array.from({ length: count }, (_none, at) => [prefix + at, file]));

test('equal size and date are trusted, with rounding only where a date is round', async ({
  dir,
}) => {
  const comparison = await quickOf(dir, {
    unread: ['1', 0.25, '2', 0.25],
    'd/fat': ['1', 1.75, '2', 0],
    editedAtOnce: ['1', 0.123456, '2', 0.654321],
    touched: ['1', 0, '1', 50],
    edited: ['1', 0, '2', 3],
    longer: ['1', 0, '12', 0],
  });
  const differing = ['edited', 'editedAtOnce', 'longer'];
  equal(await updated(comparison), { files: 2, shift: 0, differing });

  makeFiles(dir, { 'b/d/fat': '3' });
  comparison.invalidate([fileIn(dir, 'b/d/fat')]);
  equal(await updated(comparison), { files: 1, shift: 0, differing: ['d/fat', ...differing] });
});

test('a shift is believed once five files have proved equal', async ({ dir }) => {
  const comparison = await quickOf(dir, {
    ...many('f', 12, ['1', 0.5, '1', -3600]),
    otherShift: ['1', 0, '2', 3600],
  });
  equal(await updated(comparison), { files: 7, shift: -3600, differing: ['otherShift'] });
});

test('files that were edited an hour later are no shift', async ({ dir }) => {
  const edited = many('f', 12, ['1', 0, '2', 3600]);
  const differing = Object.keys(edited).sort();
  equal(await updated(await quickOf(dir, edited)), { files: 0, shift: 0, differing });
});

test('nor is a shift that most files lack', async ({ dir }) => {
  const comparison = await quickOf(dir, {
    ...many('old', 20, ['1', 0, '1', 0]),
    ...many('hourly', 12, ['1', 0, '1', 3600]),
    status: ['1', 0, '2', 3600],
  });
  equal(await updated(comparison), { files: 20, shift: 0, differing: ['status'] });
});

test('nor one with which a file has changed its size', async ({ dir }) => {
  const comparison = await quickOf(dir, {
    ...many('hourly', 12, ['1', 0, '1', 3600]),
    log: ['1', 0, '12', 3600],
  });
  equal(await updated(comparison), { files: 0, shift: 0, differing: ['log'] });
});
