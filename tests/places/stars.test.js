// needs: mounts
import { availableAmong } from '../../src/places/available.js';
import { MAX_STARS, Stars } from '../../src/places/stars.js';
import { answers, done, engineIn, mountTmpfs, NEVER } from '../operations/support.js';
import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { equal, matches, rejection, test } from '../support/harness.js';

/** `after` waits for a job, and gives the starred paths then, as the file has them. */
async function start({ dir }, starred) {
  const engine = engineIn(dir);
  const stars = new Stars(fileIn(dir, 'stars.json'));
  await stars.add(starred.map((path) => engine.at(path).get_uri()));
  async function after(job) {
    await stars.follow(await job.result);
    return JSON.parse(readText(dir, 'stars.json')).starred.map((uri) => uri.split(`${dir}/`)[1]);
  }
  return { ...engine, stars, after };
}

test('stars follow renames, moves to another drive, and their undo', async (context) => {
  await mountTmpfs(context, 'far');
  makeFiles(context.dir, ['a/deep/file', 'ab', 'top']);
  const { ops, at, all, after } = await start(context, ['a/deep/file', 'ab', 'top']);
  equal(await after(ops.rename(at('a'), 'b', NEVER)), ['b/deep/file', 'ab', 'top']);
  equal(await after(ops.move(all('b', 'top'), at('far'), NEVER)), [
    'far/b/deep/file',
    'ab',
    'far/top',
  ]);
  equal(await after(ops.undo(NEVER)), ['b/deep/file', 'ab', 'top']);
  equal(await after(ops.undo(NEVER)), ['a/deep/file', 'ab', 'top']);
  equal(await after(ops.copy(all('top'), at('far'), NEVER)), ['a/deep/file', 'ab', 'top']);
});

test('in a merge only what has moved takes its star along', async (context) => {
  makeFiles(context.dir, ['from/d/moves', 'from/d/stays', 'to/d/stays']);
  const { ops, at, all, after } = await start(context, ['from/d/moves', 'from/d/stays']);
  const job = ops.move(all('from/d'), at('to'), answers('merge', 'skip'));
  equal(await after(job), ['to/d/moves', 'from/d/stays']);
});

test('a star outlasts the Trash and an unmounted drive, but not deletion', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['trashed', 'deleted/file', 'drive/', 'disk/file']);
  await shell(dir, 'mount --bind disk drive');
  const { ops, all, after, stars } = await start(context, [
    'trashed',
    'deleted/file',
    'drive/file',
  ]);
  const count = async () => (await availableAmong([...stars.all], new Gio.Cancellable())).size;
  await shell(dir, 'umount drive');
  equal(await after(ops.delete(all('deleted'), NEVER)), ['trashed', 'drive/file']);
  equal(await after(ops.trash(all('trashed'), NEVER)), ['trashed', 'drive/file']);
  equal(await count(), 0);
  await done(ops.undo(NEVER));
  await shell(dir, 'mount --bind disk drive');
  context.defer(() => shell(dir, 'umount drive'));
  equal(await count(), 2);
});

test('a damaged or newer file is kept aside, and too many stars change nothing', async ({
  dir,
}) => {
  const stars = new Stars(fileIn(dir, 'stars.json'));
  const names = [];
  stars.setAside.connect((name) => names.push(name));
  for (const text of ['{"version":1,"starred":[3]}', '{"version":2}']) {
    makeFiles(dir, { 'stars.json': text });
    await stars.add(['file:///a']);
    equal(readText(dir, names.at(-1)), text);
  }
  const many = Array.from({ length: MAX_STARS }, (_none, at) => `file:///${at}`);
  matches((await rejection(stars.add(many))).message, /too many/);
  equal(JSON.parse(readText(dir, 'stars.json')), { version: 1, starred: ['file:///a'] });
});
