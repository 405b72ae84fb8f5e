import { SavedPairs } from '../../src/places/pairs.js';
import { fileIn, makeFiles, readText } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';

const PAIR = {
  name: 'Photos',
  source: 'file:///photos',
  target: 'sftp://ada:secret@server/photos',
  removes: true,
  isQuick: true,
  drives: [{ path: '/media/card', uuid: 'AB-12' }],
  matched: null,
};

const storeIn = (dir) => new SavedPairs(fileIn(dir, 'pairs.json'));

test('pairs are kept once each, without passwords, and can be changed and removed', async ({
  dir,
}) => {
  const pairs = storeIn(dir);
  for (const pair of [PAIR, PAIR, { ...PAIR, removes: false }]) await pairs.add(pair);
  await pairs.update(PAIR, { name: 'Card', matched: 5 });
  ok(!readText(dir, 'pairs.json').includes('secret'));

  const later = storeIn(dir);
  await later.load();
  equal(
    later.all.map(({ name, matched, drives }) => [name, matched, drives]),
    [
      ['Card', 5, PAIR.drives],
      ['Photos', null, PAIR.drives],
    ],
  );
  await later.remove(PAIR);
  await pairs.update(PAIR, { matched: 6 });
  equal(
    pairs.all.map(({ name }) => name),
    ['Photos'],
  );
});

for (const [mark, text] of [
  ['newer', '{"version":2,"pairs":[]}'],
  ['damaged', '{"version":1,"pairs":[{"id":"1","name":"x","source":7}]}'],
]) {
  test(`a ${mark} file is kept aside`, async ({ dir }) => {
    makeFiles(dir, { 'pairs.json': text });
    const pairs = storeIn(dir);
    let keptAs;
    pairs.setAside.connect((name) => (keptAs = name));
    await pairs.add(PAIR);
    ok(keptAs.includes(mark));
    equal([readText(dir, keptAs), pairs.all.length], [text, 1]);
  });
}
