// needs: mounts, time
import GLib from 'gi://GLib';

import { childOf, pathBelow } from '../../src/files/identity.js';
import { BrowsedArchives } from '../../src/operations/archives/browsing.js';
import { compress, extract } from '../../src/operations/archives/jobs.js';
import { takeSavedWorkNotice } from '../../src/operations/archives/saved-work.js';
import * as tidying from '../../src/operations/tidying.js';
import Gio from '../../src/platform/gio.js';
import { realFiles, requireOnDisk } from '../../src/platform/virtual-folders.js';
import { loadPreview } from '../../src/preview/load.js';
import { Inventory } from '../../src/operations/disk/inventory.js';
import { countItems } from '../../src/sizes/count-items.js';
import { Measurement } from '../../src/sizes/measurement.js';
import { check } from '../search/copy-support.js';
import { SEVEN_ZIP } from '../support/archives.js';
import { searcher } from '../support/search.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, matches, test } from '../support/harness.js';
import {
  answers,
  causes,
  done,
  engineIn,
  exactTreeOf,
  mountTmpfs,
  NEVER,
  treeOf,
} from './support.js';

const HOME = GLib.get_home_dir();
const CACHE = '.cache/file-tree';
const SAVED = 'Saved from Archives';
const STAGE = '.file-tree-0123456789ab.part';

function start({ dir, defer }) {
  defer(() => shell(HOME, 'rm -rf "$1" .local/state/file-tree', SAVED));
  return engineIn(dir);
}

async function browse(context, { isUnpacked = true } = {}) {
  const engine = start(context);
  const { dir } = context;
  makeFiles(dir, { 'in/a': 'A', 'in/d/b\\xff': 'B', 'in/link': { link: `${dir}/kept` }, kept: '' });
  await shell(dir, 'chmod 444 kept; chmod 755 in/a; bsdtar -cf é.tar -C in . 2>&1; mkdir out');
  const opened = await open(context, engine, 'é.tar');
  if (isUnpacked) await requireOnDisk(opened.top, new Gio.Cancellable());
  return opened;
}

async function open(context, engine, name, user = NEVER) {
  const archives = new BrowsedArchives(engine.ops);
  await done(archives.open(engine.at(name), user));
  context.defer(() => archives.remove());
  const top = await archives.folderFor(engine.at(name));
  return { ...engine, archives, top, inside: (path) => childOf(top, path) };
}

const saved = () => (exists(HOME, SAVED) ? treeOf(fileIn(HOME, SAVED)) : null);
const cached = () =>
  shell(HOME, 'mkdir -p "$1"; find "$1" -mindepth 1 ! -type d -printf "%f\\n" | sort', CACHE);

for (const isUnpacked of [false, true])
  test(`the engine changes nothing in an archive that is ${isUnpacked ? 'unpacked' : 'listed'}`, async (context) => {
    const { ops, at, top, inside } = await browse(context, { isUnpacked });
    const state = () => [isUnpacked && exactTreeOf(top), exactTreeOf(at())];
    const before = state();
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
    equal(state(), before);
  });

test('its files are read-only, and their copies are as they were packed', async (context) => {
  const { ops, at, top, inside, archives } = await browse(context);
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
    const { top, archives } = await browse(context);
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
  const { ops, top, archives } = await browse(context);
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

const CONTENTS = {
  'top/a.txt': 'alpha',
  'top/d/b.txt': 'beta',
  'top/d/e/': '',
  'top/way': { link: 'd' },
};
const MAKERS = {
  'a.zip': 'zip -qry a.zip top',
  'a.tar.gz': 'tar -czf a.tar.gz top',
  'a.7z': `${SEVEN_ZIP} a -snl a.7z top`,
  'locked.zip': `${SEVEN_ZIP} a -snl -pright -mem=AES256 locked.zip top`,
  'locked.7z': `${SEVEN_ZIP} a -snl -pright locked.7z top`,
};

for (const [name, script] of Object.entries(MAKERS)) {
  test(`${name} is listed without being unpacked, and gives just what is needed`, async (context) => {
    const { dir } = context;
    const cancellable = new Gio.Cancellable();
    makeFiles(dir, { ...CONTENTS, 'out/': '' });
    await shell(dir, script);
    const user = name.startsWith('locked') ? answers('wrong', 'right') : NEVER;
    const { ops, at, top, inside } = await open(context, start(context), name, user);
    const search = searcher({ ...context, dir: top.get_path() });
    const inventory = new Inventory(cancellable);
    await inventory.add([inside('top/d')]);
    equal([inventory.files, inventory.bytes], [1, 4]);
    equal(await countItems(inside('top'), true, cancellable), { items: 3, more: false });
    equal((await search('.txt size:>4')).sorted, ['top/a.txt']);
    equal(await cached(), '');

    equal((await loadPreview(inside('top/a.txt'), cancellable)).content.text, 'alpha');
    equal(await cached(), 'a.txt\nstamp\n');
    await done(ops.copy([inside('top/d'), inside('top/way')], at('out'), NEVER));
    equal(treeOf(at('out')), { 'd/': '', 'd/b.txt': 'beta', 'd/e/': '', way: { link: 'd' } });

    equal((await search('text:beta')).sorted, ['top/d/b.txt']);
    equal(treeOf(inside('top')), treeOf(at('top')));
  });
}

test('links lead within a listed archive, and hard links bring their data', async (context) => {
  const { dir } = context;
  makeFiles(dir, { ...CONTENTS, 'top/loop': { link: 'loop' } });
  await shell(
    dir,
    'ln top/a.txt top/z.txt; tar --sort=name -cf a.tar top; bsdtar --format newc -cf a.cpio top',
  );
  for (const name of ['a.tar', 'a.cpio']) {
    const { inside, top } = await open(context, start(context), name);
    const shown = async (path) => (await loadPreview(inside(path), new Gio.Cancellable())).content;
    for (const [path, text] of [
      ['way/b.txt', 'beta'],
      ['z.txt', 'alpha'],
      ['a.txt', 'alpha'],
    ])
      equal((await shown(`top/${path}`)).text, text, `${name} ${path}`);
    matches((await shown('top/loop')).note, /target of this link is missing/);
    const measurement = new Measurement(top);
    await measurement.finished;
    equal([measurement.state, measurement.total.partial], ['done', false]);
    measurement.stop();
  }
});

test('an entry that is damaged, or whose archive has changed, is refused', async (context) => {
  const { dir } = context;
  makeFiles(dir, { a: 'sound', b: 'spoilt', 'out/': '' });
  await shell(dir, 'zip -q0 a.zip a b; sed -i s/spoilt/SPOILT/ a.zip');
  const { ops, at, inside } = await open(context, start(context), 'a.zip');
  const copy = async (name) =>
    causes(await ops.copy([inside(name)], at('out'), NEVER).result).join();
  matches(await copy('b'), /^It is damaged/);
  const [kept] = await realFiles([inside('a')], new Gio.Cancellable());
  await shell(dir, 'zip -q0 a.zip b');
  matches(await copy('b'), /has changed since it was opened/);
  equal([treeOf(at('out')), treeOf(kept.get_parent())], [{}, { a: 'sound' }]);
});

test('a browsed archive can be checked for copies, but holds none', async (context) => {
  const { top: folder } = await browse(context, { isUnpacked: false });
  await shell(context.dir, 'rm in/a');
  equal((await check(context, folder, `!copy-in:${context.dir}`)).rows, ['a']);
  const { error } = await check(context, 'in', `copy-in:${folder.get_uri()}`);
  matches(error.message, /will not last/);
});
