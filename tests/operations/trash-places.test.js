// needs: mounts
// What we call moved to the Trash must show in GVfs's Trash, which is the oracle here.
import { knowsTrashOption } from '../../src/platform/versions.js';
import { exists, makeFiles, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal, eventually, matches, test } from '../support/harness.js';
import { answers, done, engineIn, mountExfat, NEVER, treeOf } from './support.js';

/** GVfs must start inside this test's mounts, and after them. */
const desktopTrash = () => shell('/', 'dbus-run-session -- gio trash --list 2>&-');

let isRunOurs;

async function bind({ dir, defer }, from, name, options = 'rw') {
  // mount keeps the options for other programs in /run, which must not be the machine's.
  await (isRunOurs ??= shell('/', 'mount -n -t tmpfs run /run'));
  await shell(dir, 'mkdir -p "$1" "$2"; mount --bind -o "$3" "$1" "$2"', from, name, options);
  defer(() => shell(dir, 'umount -l "$1"', name));
}

/** Trashes a new file in the folder, and checks that it either shows and comes back, or stays. */
async function isTrashedIn({ dir }, folder, name = 'file') {
  const path = `${folder}/${name}`;
  makeFiles(dir, { [path]: 'F' });
  const { ops, all } = engineIn(dir);
  const user = answers('skip');
  await done(ops.trash(all(path), user));
  const isTrashed = user.asked.length === 0;
  equal(exists(dir, path), !isTrashed);
  if (!isTrashed) return false;
  await eventually(async () =>
    matches(await desktopTrash(), new RegExp(`\\t${dir}/${path}$`, 'm')),
  );
  await done(ops.undo(NEVER));
  equal(exists(dir, path), true);
  return true;
}

test("a bind mount of Home's device has no Trash, unless its options say so", async (context) => {
  await bind(context, 'a', 'plain');
  await bind(context, 'b', 'asked', 'x-gvfs-trash');
  equal(await isTrashedIn(context, 'plain'), false);
  equal(Object.keys(treeOf(engineIn(context.dir).at('plain'))), ['file']);
  equal(await isTrashedIn(context, 'asked'), knowsTrashOption);
});

test('a drive has a Trash, but not as a bind mount or with x-gvfs-notrash', async (context) => {
  await mountFaulty(context, 'drive');
  await bind(context, 'drive/part', 'part');
  await bind(context, 'drive/other', 'asked', 'x-gvfs-trash');
  await mountFaulty(context, 'second');
  await bind(context, 'second', 'refused', 'x-gvfs-notrash');
  const found = [];
  for (const folder of ['drive', 'part', 'asked', 'refused'])
    found.push(await isTrashedIn(context, folder));
  equal(found, [true, false, knowsTrashOption, false]);
});

test('on a drive that gives every file to another user, all deletions are asked about', async (context) => {
  await mountExfat(context, 'stick', 'uid=1234,umask=0');
  equal([await isTrashedIn(context, 'stick'), await isTrashedIn(context, 'stick')], [false, false]);
  equal(Object.keys(treeOf(engineIn(context.dir).at('stick'))), ['file']);
});

test('a name as long as the drive allows still gets its note', async (context) => {
  await mountFaulty(context, 'drive', { cut: 40 });
  equal(await isTrashedIn(context, 'drive', 'n'.repeat(40)), true);
});

test('emptying the Trash leaves a Trash folder that the desktop does not show', async (context) => {
  await mountFaulty(context, 'drive');
  await bind(context, 'a', 'plain');
  makeFiles(context.dir, ['drive/.Trash-0/files/shown', 'plain/.Trash-0/files/unseen']);
  await done(engineIn(context.dir).ops.emptyTrash(NEVER));
  const left = ['drive/.Trash-0/files/shown', 'plain/.Trash-0/files/unseen'];
  equal(
    left.map((path) => exists(context.dir, path)),
    [false, true],
  );
});
