// needs: mounts, time
// What each user of the walker makes of failing folders, silent mounts, depth and subvolumes.
import { Coverage } from '../../src/files/walk/coverage.js';
import { MAX_DEPTH } from '../../src/files/walk/policy.js';
import { isSilent } from '../../src/files/walk/responding.js';
import { Walker } from '../../src/files/walk/walker.js';
import { compress } from '../../src/operations/archives/jobs.js';
import { Inventory } from '../../src/operations/disk/inventory.js';
import { causeOf } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { Scope } from '../../src/platform/scope.js';
import { loadPreview } from '../../src/preview/load.js';
import { countItems } from '../../src/sizes/count-items.js';
import { LargestFiles } from '../../src/sizes/largest-files.js';
import { Measurement } from '../../src/sizes/measurement.js';
import { answers, causes, done, engineIn, mountTmpfs, SKIP_ALL } from '../operations/support.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { becomes, equal, matches, ok, rejection, test } from '../support/harness.js';
import { searcher } from '../support/search.js';
import { mountSilent } from '../support/silent-mount.js';

const IO_ERROR = 'Input/output error';
const SILENT = 'The drive is not responding';

const gapsOf = ({ gaps }) => [...gaps].map(([path, { cause }]) => `${path}: ${cause}`).sort();
const failuresOf = ({ failures }, { paths }) =>
  failures.map(({ file, cause }) => `${paths([file])}: ${cause}`).sort();
const filesIn = async (dir, path) =>
  (await shell(dir, 'cd "$1"; find . -type f -printf "%P\\n" | sort', path)).trimEnd().split('\n');

async function measured({ dir, defer }, path) {
  const measurement = new Measurement(fileIn(dir, path));
  defer(() => measurement.stop());
  await measurement.finished;
  return { measurement, top: measurement.nodeOf(fileIn(dir, path).get_uri()) };
}

async function inventoryOf(...files) {
  const inventory = new Inventory(new Gio.Cancellable());
  await inventory.add(files);
  return inventory;
}

for (const readable of [0, 2]) {
  test(`a folder whose listing fails after ${readable} names is never taken as read`, async (context) => {
    const { dir } = context;
    const drive = await mountFaulty(context, 'drive');
    const bad = "top/it's damaged \\xff";
    makeFiles(drive.store, ['top/ok', ...[1, 2, 3, 4].map((name) => `${bad}/${name}`)]);
    drive.set({ damaged: true, readable });
    const engine = engineIn(dir);
    const { ops, at, all } = engine;
    const gaps = [`${bad}: ${IO_ERROR}`];

    const search = searcher({ ...context, dir: `${dir}/drive` });
    equal(gapsOf((await search('o')).survey.coverage), gaps);
    equal((await search('is:empty type:folder')).sorted, []);
    const { measurement, top } = await measured(context, 'drive');
    equal([measurement.total.partial, gapsOf(top.coverage)], [true, gaps]);
    ok((await inventoryOf(at('drive/top'))).hasGaps);

    const cancellable = new Gio.Cancellable();
    equal(causeOf(await rejection(countItems(at(`drive/${bad}`), true, cancellable))), IO_ERROR);
    matches(JSON.stringify((await loadPreview(at(`drive/${bad}`), cancellable)).content), /Input/);

    const packing = compress(ops, all('drive/top'), at('x.tar.zst'), 'tar.zst', answers('skip'));
    matches(causes(await packing.result).join(), /damaged.*cannot be read/);
    ok(!exists(dir, 'x.tar.zst'));
    const moved = await ops.move(all('drive/top'), at(''), answers('skip')).result;
    equal(failuresOf(moved, engine), [`drive/${gaps}`]);
    equal((await filesIn(drive.store, 'top')).length, 4);

    drive.set();
    measurement.noteChange(at(`drive/${bad}`));
    await becomes(() => measurement.total.partial, false);
  });
}

test('a silent mount is named, and all around it is searched, measured and copied', async (context) => {
  const { dir } = context;
  const odd = 'top/a/[b]*\\xff';
  makeFiles(dir, { 'top/one': '1', 'top/z/two': '22', [`${odd}/three`]: '333', 'out/': '' });
  makeFiles(dir, { [`${odd}/in/four`]: '4444', 'top/.dot/five': '5', link: { link: 'top' } });
  const mounts = ['top/.dot/dead', `${odd}/dead`, 'top/dead'];
  for (const path of mounts) await mountSilent(context, path);
  await mountTmpfs(context, 'top/other');
  await shell(dir, 'ln -s dead/x top/to-dead; touch top/other/six');
  const engine = engineIn(dir);
  const { ops, at, all } = engine;
  const gaps = mounts.map((path) => `${path.slice('top/'.length)}: ${SILENT}`);

  const search = searcher({ ...context, dir: `${dir}/link` });
  const { sorted, survey } = await search('*', { mode: 'glob' });
  const inOdd = ['', '/in', '/in/four', '/three'].map((path) => `a/[b]*\udcff${path}`);
  equal(sorted, ['a', ...inOdd, 'one', 'other', 'to-dead', 'z', 'z/two']);
  equal(gapsOf(survey.coverage), gaps.slice(1));

  const { measurement, top } = await measured(context, 'link');
  equal([top.files, top.finished, measurement.total.partial], [6, true, true]);
  equal([top.children.get('a').length, gapsOf(top.coverage)], [7, gaps]);
  const scope = new Scope();
  context.defer(() => scope.close());
  const largest = new LargestFiles(at('link'), scope);
  const namesIn = (node) => largest.of(node).map(({ name }) => name);
  await becomes(() => [top, top.children.get('z')].map(namesIn), [['one'], ['two']]);
  await shell(dir, 'touch top/new');
  measurement.noteChange(at('link'));
  await becomes(() => [top.files, top.unreadable], [7, 3]);

  const { files, hasGaps } = await inventoryOf(at('top'));
  equal([files, hasGaps], [7, true]);
  const named = mounts.map((path) => `${path}: ${SILENT}`);
  const copied = await ops.copy(all('top'), at('out'), answers(SKIP_ALL)).result;
  equal(failuresOf(copied, engine), named);
  equal((await filesIn(dir, 'out/top')).length, 7);
  const deleted = await ops.delete(all('top'), answers(SKIP_ALL)).result;
  equal(causes(deleted), Array(4).fill('Another drive is mounted there.'));
  equal([exists(dir, 'top/one'), exists(dir, 'top/other/six')], [false, true]);
});

test(
  'a silent mount among the items fails by itself, and holds up no other job',
  async (context) => {
    makeFiles(context.dir, ['a', 'b', 'c', 'd', 'out/']);
    await mountSilent(context, 'dead');
    // The table of mounts is kept for a moment.
    await becomes(() => isSilent(fileIn(context.dir, 'dead')), true);
    const engine = engineIn(context.dir);
    const { ops, at, all } = engine;
    const jobs = [
      () => ops.copy(all('dead', 'a'), at('out'), answers('skip')),
      () => ops.move(all('dead', 'b'), at('out'), answers('skip')),
      () => ops.trash(all('dead', 'c'), answers('skip')),
      () => ops.delete(all('dead', 'd'), answers('skip')),
    ];
    for (const start of jobs) equal(failuresOf(await start().result, engine), [`dead: ${SILENT}`]);
    equal(await shell(context.dir, 'ls -U . out | sort | xargs'), '.: a a b dead out out:\n');
    await done(ops.emptyTrash(answers()));
  },
  { limit: 20_000 },
);

test('a walk of what lies in some folders goes around a silent mount right in one', async (context) => {
  makeFiles(context.dir, ['a/one', 'a/in/two', 'b/three']);
  await mountSilent(context, 'a/dead');
  await becomes(() => isSilent(fileIn(context.dir, 'a/dead')), true);
  const walker = await Walker.at(fileIn(context.dir), 'drive', null);
  const coverage = new Coverage();
  let printed = '';
  await walker.find({
    starts: ['a', 'b'],
    skipsStarts: true,
    expression: ['-printf', '%f\\0'],
    coverage,
    onRecords: (records) => void (printed += new TextDecoder().decode(records)),
  });
  equal(printed.split('\0').sort(), ['', 'in', 'one', 'three', 'two']);
  equal(gapsOf(coverage), [`a/dead: ${SILENT}`]);
});

test('a copy takes a mount along once that answers again', async (context) => {
  const drive = await mountFaulty(context, 'top/drive');
  makeFiles(drive.store, ['in/file']);
  makeFiles(context.dir, ['out/']);
  drive.set({ hold: 'stat' });
  const { ops, at, all } = engineIn(context.dir);
  await becomes(() => isSilent(at('top/drive')), true);
  const retry = async () => {
    drive.set();
    await becomes(() => isSilent(at('top/drive')), false);
    return 'retry';
  };
  const user = answers(retry);
  await done(ops.copy(all('top'), at('out'), user));
  equal([user.asked.length, await filesIn(context.dir, 'out')], [1, ['top/drive/in/file']]);
});

test('deleting does not enter a bind mount of its own drive', async (context) => {
  const { dir, defer } = context;
  makeFiles(dir, ['kept/file', 'top/a/bound/', 'top/file']);
  await shell(dir, 'mount --bind kept top/a/bound');
  defer(() => shell(dir, 'umount top/a/bound'));
  const { ops, at, all } = engineIn(dir);
  equal((await inventoryOf(at('top'))).files, 1);
  const result = await ops.delete(all('top'), answers('skip')).result;
  equal(causes(result), ['Another drive is mounted there.']);
  equal([exists(dir, 'kept/file'), exists(dir, 'top/file')], [true, false]);
});

test('what lies too deep is stated by a search and a copy, and is measured and deleted', async (context) => {
  const { dir } = context;
  const depth = MAX_DEPTH + 10;
  makeFiles(dir, [`${'d/'.repeat(depth)}file`, 'out/']);
  const { ops, at, all } = engineIn(dir);
  const { paths, survey } = await searcher(context)('d');
  equal([paths.length, survey.coverage.describe()], [MAX_DEPTH, ['Stopped 128 folders deep']]);
  const { measurement } = await measured(context, 'd');
  equal([measurement.total.files, measurement.total.partial], [1, false]);
  const copied = await ops.copy(all('d'), at('out'), answers('skip')).result;
  equal(causes(copied), ['It lies 128 folders deep, which is the limit']);
  await done(ops.delete(all('d'), answers()));
  ok(!exists(dir, 'd'));
});

test('subvolumes are searched and measured, nested or mounted, and not deleted', async (context) => {
  const { dir, defer, skip } = context;
  await shell(dir, 'mkdir disk; truncate -s 120M disk.img; mkfs.btrfs -q disk.img');
  await shell(dir, 'mount -o loop disk.img disk').catch(() => skip('btrfs cannot be mounted'));
  defer(() => shell(dir, 'umount -lR disk'));
  await shell(
    dir,
    `cd disk; for name in home home/nested apart; do btrfs -q subvolume create $name; done
     mkdir home/mounted home/other; mount -t tmpfs none home/other
     mount -o subvol=apart "$(findmnt -no SOURCE .)" home/mounted
     for name in nested mounted other; do echo text > home/$name/hit; ln home/$name/{hit,link}; done`,
  );
  const { sorted, survey } = await searcher({ ...context, dir: `${dir}/disk/home` })('hit');
  equal([sorted, survey.coverage.isComplete], [['mounted/hit', 'nested/hit'], true]);
  // The two files have one inode number.
  const { top } = await measured(context, 'disk/home');
  equal([top.files, top.length, top.children.get('other').otherDevice], [4, 10, true]);

  const { ops, all } = engineIn(dir);
  const result = await ops.delete(all('disk/home'), answers(SKIP_ALL)).result;
  equal([result.failures.length, (await filesIn(dir, 'disk/home')).length], [3, 6]);
});
