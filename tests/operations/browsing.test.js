// needs: mounts
import GLib from 'gi://GLib';

import { childOf, pathBelow } from '../../src/files/identity.js';
import { UnpackedArchives } from '../../src/operations/archives/browsing.js';
import { compress, extract } from '../../src/operations/archives/jobs.js';
import { takeSavedWorkNotice } from '../../src/operations/archives/saved-work.js';
import * as tidying from '../../src/operations/tidying.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, matches, test } from '../support/harness.js';
import { causes, done, engineIn, exactTreeOf, mountTmpfs, NEVER, treeOf } from './support.js';

const HOME = GLib.get_home_dir();
const CACHE = '.cache/file-tree';
const SAVED = 'Saved from Archives';
const STAGE = '.file-tree-0123456789ab.part';
const archives = new UnpackedArchives();

function start({ dir, defer }) {
  defer(() => shell(HOME, 'rm -rf "$1" .local/state/file-tree', SAVED));
  return engineIn(dir);
}

async function browse(context) {
  const engine = start(context);
  const { dir } = context;
  makeFiles(dir, { 'in/a': 'A', 'in/d/b\\xff': 'B', 'in/link': { link: `${dir}/kept` }, kept: '' });
  await shell(dir, 'chmod 444 kept; chmod 755 in/a; bsdtar -cf é.tar -C in . 2>&1; mkdir out');
  await done(archives.unpack(engine.ops, engine.at('é.tar'), NEVER));
  context.defer(() => archives.remove());
  const top = await archives.folderFor(engine.at('é.tar'));
  return { ...engine, top, inside: (path) => childOf(top, path) };
}

const saved = () => (exists(HOME, SAVED) ? treeOf(fileIn(HOME, SAVED)) : null);
const cached = () => shell(HOME, 'find "$1" -mindepth 1 ! -type d -printf "%f\\n" | sort', CACHE);

test('the engine changes nothing in a browsed archive', async (context) => {
  const { ops, at, top, inside } = await browse(context);
  const before = [exactTreeOf(top), exactTreeOf(at())];
  const [a, kept] = [[inside('a')], [at('kept')]];
  const jobs = [
    ops.newFolder(top, 'new', NEVER),
    ops.newFile(inside('d'), 'new', NEVER),
    ops.rename(inside('a'), 'new', NEVER),
    ops.duplicate(a, NEVER),
    ops.copy(kept, top, NEVER),
    ops.move(kept, inside('d'), NEVER),
    ops.move(a, at('out'), NEVER),
    ops.trash(a, NEVER),
    ops.delete([top], NEVER),
    ops.setPermissions(a, 0o777, NEVER),
    extract(ops, [at('é.tar')], top, NEVER),
    compress(ops, kept, inside('new.zip'), 'zip', NEVER),
    tidying.renameMany(ops, [{ from: inside('a'), to: inside('new') }], NEVER),
    tidying.gather(ops, kept, inside('new'), NEVER),
    tidying.createLinks(ops, a, NEVER),
    tidying.newFileWith(ops, inside('new'), { bytes: new Uint8Array(1) }, NEVER),
    tidying.setAccessInside(ops, [inside('d')], ['write', null, null], NEVER),
  ];
  for (const job of jobs)
    matches(`${job.title}: ${causes(await job.result)}`, /An archive cannot be changed/);
  equal([exactTreeOf(top), exactTreeOf(at())], before);
});

test('its files are read-only, and their copies are as they were packed', async (context) => {
  const { ops, at, top, inside } = await browse(context);
  equal(await shell(top.get_path(), 'find . ! -type l -perm -u+w'), '');
  await done(ops.copy(['a', 'd', 'link'].map(inside), at('out'), NEVER));
  const modes = (folder) =>
    treeOf(at(folder), (_text, info) => info.get_attribute_uint32('unix::mode'));
  equal(modes('out'), modes('in'));
  equal(await shell(context.dir, 'stat -c %a kept'), '444\n');
  await done(ops.undo(NEVER));
  await archives.remove();
  equal([treeOf(at('out')), saved(), await cached()], [{}, null, '']);
  equal(await takeSavedWorkNotice(), null);
});

for (const isInMemory of [false, true]) {
  const where = isInMemory ? 'on tmpfs' : 'on disk';
  test(`what was saved there in any way goes to Home, with the cache ${where}`, async (context) => {
    if (isInMemory) await mountTmpfs(context, `${HOME}/${CACHE}`);
    makeFiles(context.dir, { 'older/c': 'moved in' });
    makeFiles(HOME, { [`${SAVED}/é.tar/a`]: 'earlier' });
    const { top } = await browse(context);
    const script = `chmod u+w . a d; echo -n new > a; touch -d 2001-01-01 a; mv "$1/older" .
      echo -n renamed > d/tmp; mv d/tmp d/$'b\\xff'`;
    await shell(top.get_path(), script, context.dir);
    await archives.remove();
    const folder = await takeSavedWorkNotice();
    equal(pathBelow(fileIn(HOME, SAVED), folder), '\\xc3\\xa9.tar (2)');
    equal(treeOf(folder), {
      a: 'new',
      'd/': '',
      'd/b\\xff': 'renamed',
      'older/': '',
      'older/c': 'moved in',
    });
    equal(treeOf(fileIn(HOME, `${SAVED}/é.tar`)), { a: 'earlier' });
    equal([await cached(), await takeSavedWorkNotice()], ['', null]);
  });
}

test('while Home is full the saved file waits, and the others go', async (context) => {
  const { ops, top } = await browse(context);
  await shell(top.get_path(), 'chmod u+w a; head -c 100k /dev/zero > a');
  await shell(HOME, 'mkdir "$1"; mount -t tmpfs -o size=8k tmpfs "$1"', SAVED);
  await archives.remove();
  const whileFull = saved();
  await shell(HOME, 'umount "$1"', SAVED);
  equal([whileFull, await cached()], [{}, 'a\nstamp\n']);
  equal(await shell((await takeSavedWorkNotice()).get_path(), 'wc -c < é.tar/a'), '102400\n');
  await ops.sweep();
  equal([await shell(HOME, 'wc -c < "$1/é.tar/a"', SAVED), await cached()], ['102400\n', '']);
});

test('of a copy that an earlier release left behind, only the saved file is kept', async (context) => {
  const { ops } = start(context);
  const stage = `${CACHE}/${STAGE}`;
  const note = { version: 1, uri: fileIn(HOME, stage).get_uri(), owner: '1 0' };
  makeFiles(HOME, {
    [`.local/state/file-tree/unfinished/${STAGE.slice(1)}.json`]: JSON.stringify(note),
  });
  const script = `sleep .02; mkdir -p "$1/shown/a.zip"; cd "$1"; echo | tee shown/a.zip/{a,b}
    touch stamp; sleep .02; echo -n edited > shown/a.zip/b`;
  await shell(HOME, script, stage);
  await ops.sweep();
  equal([saved(), await cached()], [{ 'a.zip/': '', 'a.zip/b': 'edited' }, '']);
});

test('with work saved in two archives, the notice names the folder that holds both', async (context) => {
  const { ops } = start(context);
  makeFiles(`${HOME}/${CACHE}`, [
    `${STAGE}/shown/a.zip/a`,
    `${STAGE.replace('0', 'f')}/shown/b.zip/b`,
  ]);
  await ops.sweep();
  equal(Object.keys(treeOf(await takeSavedWorkNotice())), [
    'a.zip/',
    'a.zip/a',
    'b.zip/',
    'b.zip/b',
  ]);
});

test('a file is kept that an editor saved, with its folders, after all was removed', async (context) => {
  const { ops } = start(context);
  makeFiles(HOME, { [`${CACHE}/${STAGE}/shown/a.zip/b`]: 'late' });
  await ops.sweep();
  equal([saved(), await cached()], [{ 'a.zip/': '', 'a.zip/b': 'late' }, '']);
});
