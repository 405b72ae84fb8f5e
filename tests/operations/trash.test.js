import GLib from 'gi://GLib';

import { parseMounts } from '../../src/files/mounts.js';
import { drivesOf } from '../../src/operations/drives/drives.js';
import { originalLocation } from '../../src/operations/removal/trash.js';
import Gio from '../../src/platform/gio.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { equal, eventually, matches, ok, test } from '../support/harness.js';
import { answers, causes, done, engineIn, NEVER, treeOf } from './support.js';

const TRASH = `${GLib.get_user_data_dir()}/Trash`;
const EMPTY = { 'files/': '', 'info/': '' };

async function emptied(dir) {
  const engine = engineIn(dir);
  await done(engine.ops.emptyTrash(NEVER));
  return engine;
}

/** The item in `trash:///` that GVfs lists as coming from `path`. */
function listed(path) {
  return eventually(() => {
    const top = Gio.File.new_for_uri('trash:///');
    const children = top.enumerate_children('standard::name,trash::orig-path', 0, null);
    for (let info; (info = children.next_file(null));)
      if (info.get_attribute_as_string('trash::orig-path') === path)
        return children.get_child(info);
    throw new Error(`${path} is not in the Trash`);
  });
}

test('GVfs sees what is trashed, and its items can be restored and deleted', async ({ dir }) => {
  makeFiles(dir, { 'p/d \\xff%41/in': 'I', 'p/d \\xff%41/out': 'O', f: 'F', g: { link: 'none' } });
  const { ops, at, all, paths } = await emptied(dir);
  const { summary, removed } = await done(ops.trash(all('p/d \\xff%41', 'f', 'g'), NEVER));
  equal([summary, removed.length], ['Moved 3 items to the Trash', 3]);
  await done(ops.delete(all('p'), NEVER));

  const folder = await listed(`${dir}/p/d \\xff%41`);
  equal(paths([await originalLocation(folder.get_child('in'))]), ['p/d \\xff%41/in']);
  await done(ops.delete([await listed(`${dir}/f`), folder.get_child('out')], NEVER));
  const { created } = await done(ops.restore([folder, await listed(`${dir}/g`)], NEVER));
  equal(paths(created), ['p/d \\xff%41', 'g']);
  const back = { g: { link: 'none' }, 'p/': '', 'p/d \\xff%41/': '', 'p/d \\xff%41/in': 'I' };
  equal([treeOf(at()), treeOf(fileIn(TRASH))], [back, EMPTY]);
  await done(ops.undo(NEVER));
  equal(treeOf(at()), {});
  await listed(`${dir}/g`);
});

test('what GIO trashed is restored, with a question if its name is taken', async ({ dir }) => {
  const { ops, at } = await emptied(dir);
  makeFiles(dir, { 'é f': 'old' });
  at('é f').trash(null);
  makeFiles(dir, { 'é f': 'new' });
  await done(ops.restore([fileIn(TRASH, 'files/é f')], answers('keep-both')));
  equal([readText(dir, 'é f'), readText(dir, 'é f (2)')], ['new', 'old']);
  equal(treeOf(fileIn(TRASH)), EMPTY);
});

test('an item dragged out of the Trash gets its own name back', async ({ dir }) => {
  makeFiles(dir, { 'x/f': 'X', 'y/f': 'Y', 'z/': '' });
  const { ops, at, all } = await emptied(dir);
  await done(ops.trash(all('x/f'), NEVER));
  await done(ops.move(all('y/f'), Gio.File.new_for_uri('trash:///'), NEVER));
  await done(ops.move([await listed(`${dir}/y/f`)], at('z'), NEVER));
  equal(treeOf(at('z')), { f: 'Y' });
  equal(await shell(TRASH, 'ls files info'), 'files:\nf\n\ninfo:\nf.trashinfo\n');
});

test('after emptying the Trash, undo does not take a namesake for its item', async ({ dir }) => {
  makeFiles(dir, { 'x/d/ro/f': 'X', 'y/d/f': 'Y' });
  await shell(dir, 'chmod 555 x/d/ro x/d');
  const { ops, all } = await emptied(dir);
  const { step } = await done(ops.trash(all('x/d'), NEVER));
  equal((await done(ops.emptyTrash(NEVER))).summary, 'Emptied the Trash');
  equal(treeOf(fileIn(TRASH)), EMPTY);
  await done(ops.trash(all('y/d'), NEVER));
  const result = await ops.undo(answers('skip'), step).result;
  equal([causes(result), exists(dir, 'x/d')], [['It is no longer in the Trash.'], false]);
});

test('a Trash that cannot be written to leads to a question', async ({ dir, defer }) => {
  makeFiles(dir, ['f']);
  const { ops, all } = await emptied(dir);
  await shell(dir, 'mkdir -p "$1/info"; chmod 500 "$1/info"', TRASH);
  defer(() => shell(dir, 'chmod 700 "$1/info"', TRASH));
  const user = answers('skip');
  await done(ops.trash(all('f'), user));
  equal([user.asked[0].kind, exists(dir, 'f')], ['trash', true]);
});

test('an item with no note, and a folder that holds the Trash, stay put', async ({ dir }) => {
  const { ops } = await emptied(dir);
  makeFiles(TRASH, ['files/orphan']);
  const orphan = await ops.restore([fileIn(TRASH, 'files/orphan')], answers('skip')).result;
  matches(orphan.summary, /original location is not known/);
  const holder = await ops.trash([fileIn(TRASH).get_parent()], answers('skip')).result;
  matches(holder.summary, /Trash itself is inside it/);
  ok(exists(TRASH, 'files/orphan'));
});

test('only a whole file system in an ordinary place is an ordinary drive', () => {
  const table = [
    '30 1 8:1 /data /data rw master:1 - ext4 /dev/sda1 rw',
    '31 1 8:17 / /media/my\\040stick rw - vfat /dev/sdb1 rw',
    '32 1 0:40 /@photos /mnt/photos rw - btrfs /dev/sdc1 rw',
    '33 1 0:41 / /mnt/scratch rw - tmpfs tmpfs rw',
    '34 1 8:2 / /boot ro - ext4 /dev/sda2 ro',
  ].join('\n');
  const ordinary = drivesOf(parseMounts(table)).filter(({ isOrdinary }) => isOrdinary);
  equal(
    ordinary.map(({ top, type }) => [top.get_path(), type]),
    [['/media/my stick', 'vfat']],
  );
});
