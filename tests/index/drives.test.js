// needs: mounts
import { CACHE_LIMITS } from '../../src/index/cache-folder.js';
import { isPlainInternalDisk } from '../../src/index/drives.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { newSettings } from '../support/settings.js';
import { filesIn, letStampsSettle, start } from './support.js';

async function mount({ dir, defer }, path, options = 'size=1m') {
  await shell(dir, 'mkdir -p "$1"; mount -t tmpfs -o "$2" drive "$1"', path, options);
  defer(() => shell(dir, 'umount -l "$1" || true', path));
}

test('another drive’s names are stored only while that is asked for', async (context) => {
  const { dir } = context;
  await mount(context, 'top/stick');
  makeFiles(dir, ['top/stick/secret', 'top/own']);
  const settings = newSettings();
  const run = start(context, { settings });
  const holders = () => shell(dir, 'grep -rl secret cache | wc -l');
  await run.search('top', 'e');
  await run.measure('top');
  await run.search('top/stick', 'secret');
  await run.measure('top/stick');
  const own = await filesIn(dir);
  equal([own.length, await holders()], [3, '0\n']);

  settings.set_boolean('remember-other-drives', true);
  await run.search('top/stick', 'secret');
  equal(await holders(), '1\n');
  equal((await start(context, { settings }).search('top/stick', 'secret')).remembered, ['secret']);
  settings.set_boolean('remember-other-drives', false);
  await becomes(() => filesIn(dir), own);
});

test('a drive that comes over a folder hides it, until it goes', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['top/a/under']);
  const names = async () => {
    await letStampsSettle();
    return (await start(context).search('top', '*')).sorted;
  };
  equal(await names(), ['a', 'a/under']);
  await mount(context, 'top/a');
  makeFiles(dir, ['top/a/over', 'top/b']);
  equal(
    [await names(), await names()],
    [
      ['a', 'b'],
      ['a', 'b'],
    ],
  );
  await shell(dir, 'umount top/a');
  equal(await names(), ['a', 'a/under', 'b']);
});

test('on a full disk nothing is left behind, and the search is right', async (context) => {
  const { dir } = context;
  await mount(context, 'small');
  makeFiles(dir, ['small/top/hit']);
  await start(context, { cache: 'small/cache' }).search('small/top', 'hit');
  equal(await filesIn(dir, 'small/cache'), []);

  // As if it filled up after the free space was asked for.
  const options = { cache: 'small/cache', limits: { ...CACHE_LIMITS, freeBytes: -Infinity } };
  await start(context, options).search('small/top', 'hit');
  const stored = await filesIn(dir, 'small/cache');
  await shell(dir, 'touch small/top/hit2; cat /dev/zero > small/filler 2>/dev/null || true');
  for (let round = 0; round < 2; round++) {
    const { remembered, sorted } = await start(context, options).search('small/top', 'hit');
    equal(
      [remembered, sorted, await filesIn(dir, 'small/cache')],
      [['hit'], ['hit', 'hit2'], stored],
    );
  }
});

test('only a plain partition of a built-in disk counts as one', async ({ dir }) => {
  const disks = { sda: 'ata1', sdb: 'usb2', sdc: 'ata2', nvme0n1: 'nvme' };
  for (const [name, bus] of Object.entries(disks)) {
    makeFiles(dir, {
      [`devices/${bus}/${name}/removable`]: name === 'sdc' ? '1\n' : '0\n',
      [`block/${name}`]: { link: `../devices/${bus}/${name}` },
    });
  }
  const sources = [
    '/dev/sda2',
    '/dev/nvme0n1p3',
    '/dev/sdb1',
    '/dev/sdc1',
    '/dev/sdd1',
    '/dev/mapper/vault',
    'host:/dev/sda',
  ];
  const answers = await Promise.all(
    sources.map((source) => isPlainInternalDisk({ source }, `${dir}/block`)),
  );
  equal(answers, [true, true, false, false, false, false, false]);
});
