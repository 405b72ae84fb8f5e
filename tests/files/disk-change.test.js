import { diskChanged } from '../../src/files/disk-change.js';
import { pathBelowUri } from '../../src/files/identity.js';
import { causes, done, engineIn, NEVER } from '../operations/support.js';
import Gio from '../../src/platform/gio.js';
import { makeFiles } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { openTree } from '../support/tree.js';

/** A list that gains each change, by paths below the test's folder. */
function listen({ dir, defer }) {
  const heard = [];
  const top = Gio.File.new_for_path(dir).get_uri();
  const paths = (uris) =>
    [...uris].flatMap((uri) => (uri === top ? '.' : (pathBelowUri(top, uri) ?? []))).sort();
  defer(
    diskChanged.connect(({ isOurs, folders, files }) =>
      heard.push([isOurs, paths(folders), paths(files.uris)]),
    ),
  );
  return heard;
}

test('an operation tells of its folders and files once, before its result', async (context) => {
  makeFiles(context.dir, ['a/f', 'b/']);
  const heard = listen(context);
  const { ops, at, all } = engineIn(context.dir);
  await done(ops.move(all('a/f'), at('b'), NEVER));
  equal(heard, [[true, ['.', 'a', 'b'], ['a/f', 'b/f']]]);
});

test('a watcher tells of its folder by the same event', async (context) => {
  await openTree(context);
  const heard = listen(context);
  makeFiles(context.dir, ['new']);
  await becomes(() => heard.at(0), [false, ['.'], []]);
});

test('the engine makes and changes nothing in the Trash', async ({ dir }) => {
  makeFiles(dir, ['a']);
  const { ops, all } = engineIn(dir);
  const item = Gio.File.new_for_uri('trash:///item');
  const jobs = [
    ops.newFolder(item, 'new', NEVER),
    ops.rename(item, 'new', NEVER),
    ops.duplicate([item], NEVER),
    ops.copy(all('a'), item, NEVER),
    ops.setPermissions([item], 0o600, NEVER),
  ];
  for (const job of jobs)
    equal(causes(await job.result), ['Items in the Trash cannot be changed. Restore them first.']);
});
