import { ItemCounts } from '../../src/sizes/item-counts.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';

function rows({ dir, defer }, ...paths) {
  const counts = new ItemCounts();
  defer(() => counts.close());
  const uris = paths.map((path) => fileIn(dir, path).get_uri());
  const releases = uris.map((uri) => counts.watchRow(uri));
  return { counts, uris, releases, items: () => uris.map((uri) => counts.countOf(uri)?.items) };
}

test('small and large folders are counted alike, with or without hidden files', async (context) => {
  for (const folder of ['small\\xff', 'large\\xff']) {
    const files = { '.hidden': 'listed\n', '.dot': '', listed: '', 'a\nb': '', 'sub/deep': '' };
    for (const [name, text] of Object.entries(files))
      makeFiles(context.dir, { [`${folder}/${name}`]: text });
  }
  await shell(context.dir, 'mkdir empty shut; chmod 0 shut; cd large*; seq 3000 | xargs touch');
  const { counts, items } = rows(context, 'shut', 'empty', 'small\\xff', 'large\\xff');
  await becomes(items, [undefined, 0, 2, 3002]);
  counts.showHidden = true;
  await becomes(items, [undefined, 0, 5, 3005]);
});

test('a change is counted, and only differences are announced', async (context) => {
  makeFiles(context.dir, ['a/f', 'b/f']);
  const { counts, uris, items } = rows(context, 'a', 'b');
  const announced = [];
  counts.changed.connect((changed) => announced.push(...changed));
  await becomes(() => announced.length, 2);
  makeFiles(context.dir, ['b/g']);
  for (const path of ['a', 'b']) counts.noteChange(fileIn(context.dir, path));
  await becomes(() => announced.slice(2), [uris[1]]);
  equal(items(), [1, 2]);
});

test('rows that scroll away are not counted, and rows bound again are', async (context) => {
  makeFiles(context.dir, ['gone/f', 'again/f', 'stays/f']);
  const { counts, uris, releases, items } = rows(context, 'gone', 'again', 'stays');
  releases[0]();
  releases[1]();
  counts.watchRow(uris[1]);
  await becomes(items, [undefined, 1, 1]);
});
