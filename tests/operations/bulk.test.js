// needs: mounts, time
// Jobs of so many items that a helper process does them.
import GLib from 'gi://GLib';

import { FileList } from '../../src/files/file-list.js';
import { idOf } from '../../src/files/identity.js';
import { MIN_BULK } from '../../src/operations/bulk/batches.js';
import { originalLocation } from '../../src/operations/removal/trash.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal, eventually, ok, sleep, test } from '../support/harness.js';
import { answers, causes, done, engineIn, exactTreeOf, mountTmpfs } from './support.js';
import { NEVER, SKIP_ALL, treeOf } from './support.js';

const TRASH = `${GLib.get_user_data_dir()}/Trash`;
const EMPTY = { 'files/': '', 'info/': '' };
const COUNT = MIN_BULK + 10;

const counts = ({ outcomes }) => Object.values(outcomes).map(({ length }) => length);

/** Makes numbered files in the folder, and the `others`. All of them are in `list`. */
function start({ dir, defer }, folder = 'd', others = {}) {
  const files = {};
  for (let number = 0; number < COUNT; number++) files[`${folder}/${number}`] = `text ${number}`;
  Object.assign(files, others);
  makeFiles(dir, files);
  defer(() => shell('/', 'rm -rf "$1"', TRASH));
  const engine = engineIn(dir);
  const list = new FileList(Object.keys(files).map((path) => engine.at(path).get_uri()));
  return { ...engine, list };
}

/** Fails unless each item has its note, and each note its item. Gives where the items came from. */
async function originsIn(trash) {
  const namesIn = (part) =>
    Object.keys(treeOf(fileIn(trash, part))).filter((path) => !/\/./.test(path));
  const names = namesIn('files').map((name) => name.replace(/\/$/, ''));
  equal(namesIn('info').sort(), names.map((name) => `${name}.trashinfo`).sort());
  const origins = names.map((name) => originalLocation(fileIn(trash, `files/${name}`)));
  return (await Promise.all(origins)).map((file) => file.get_uri()).sort();
}

test('many items of any kind and name go to the Trash, come back, and go again', async (context) => {
  const { ops, at, list } = start(context, 'd', {
    'd/é \\xff%41;\\x0a\\x5c': 'odd',
    [`d/${'long'.repeat(63)}`]: 'long',
    'd/link': { link: '0' },
    'd/locked/': '',
    'other/0': 'namesake',
  });
  await shell(context.dir, 'chmod 555 d/locked');
  makeFiles(TRASH, { 'files/1': 'it has no note' });
  const before = exactTreeOf(at());
  for (const job of [() => ops.trash(list, NEVER), () => ops.redo(NEVER)]) {
    equal(counts(await done(job())), [list.length, 0, 0, 0]);
    equal(treeOf(at()), { 'd/': '', 'other/': '' });
    equal(await shell(TRASH, 'cat files/1; mv files/1 orphan'), 'it has no note');
    equal(await originsIn(TRASH), [...list.uris].sort());
    equal(counts(await done(ops.undo(NEVER))), [list.length, 0, 0, 0]);
    equal([exactTreeOf(at()), await originsIn(TRASH)], [before, []]);
    await shell(TRASH, 'mv orphan files/1');
  }
});

test('undo overwrites nothing and takes no namesake, and redo takes no other file', async (context) => {
  const { ops, list } = start(context);
  const { dir } = context;
  await done(ops.trash(list, NEVER));
  makeFiles(dir, { 'd/1': 'new' });
  makeFiles(TRASH, { 'info/2.trashinfo': '[Trash Info]\nPath=/elsewhere\n' });
  const undone = await ops.undo(answers(SKIP_ALL)).result;
  equal(causes(undone).sort(), ['Another item now has its name.', 'It is no longer in the Trash.']);
  equal(counts(undone), [COUNT - 2, 0, 0, 2]);
  equal(
    [readText(dir, 'd/1'), exists(dir, 'd/2'), readText(TRASH, 'files/1')],
    ['new', false, 'text 1'],
  );

  await shell(dir, 'echo -n another > new; mv new d/3');
  const redone = await ops.redo(answers(SKIP_ALL)).result;
  equal(causes(redone), ['It has since been replaced by another item.']);
  equal(treeOf(fileIn(dir, 'd')), { 1: 'new', 3: 'another' });
});

test('undo makes their folder again', async (context) => {
  const { ops, at, list } = start(context);
  const before = treeOf(at());
  await done(ops.trash(list, NEVER));
  await shell(context.dir, 'rmdir d');
  await done(ops.undo(NEVER));
  equal(treeOf(at()), before);
});

test('an item that cannot go is named with its cause, and leaves no note', async (context) => {
  const { ops, at, list } = start(context);
  await shell(context.dir, 'rm d/7');
  const holder = fileIn(TRASH).get_parent();
  const result = await ops.trash([...list, holder], answers(SKIP_ALL)).result;
  equal(result.failures.map(({ file, cause }) => `${idOf(file)}: ${cause}`).sort(), [
    '7: No such file or directory',
    'share: The Trash itself is inside it.',
  ]);
  equal([treeOf(at('d')), (await originsIn(TRASH)).length], [{}, COUNT - 1]);
});

test('without a Trash, none of many items is deleted unasked', async (context) => {
  await mountTmpfs(context, 'far');
  const { ops, at, list } = start(context, 'far');
  const before = treeOf(at());
  equal(counts(await done(ops.trash(list, answers(SKIP_ALL)))), [0, 0, COUNT, 0]);
  equal(treeOf(at()), before);
});

test('many items are deleted with no link followed, and the Trash is emptied of its notes', async (context) => {
  const { ops, at, list } = start(context, 'd', { 'd/link': { link: '../kept' }, 'd/full/': '' });
  makeFiles(context.dir, ['kept/a', 'd/full/b']);
  equal(counts(await done(ops.delete(list, NEVER))), [list.length, 0, 0, 0]);
  equal(treeOf(at()), { 'd/': '', 'kept/': '', 'kept/a': '' });
  await done(ops.trash(start(context).list, NEVER));
  equal(counts(await done(ops.emptyTrash(NEVER))), [COUNT, 0, 0, 0]);
  equal(treeOf(fileIn(TRASH)), EMPTY);
});

const DRIVE_TRASH = 'far/.Trash-0';

for (const fault of ['create', 'write', 'rename']) {
  test(`a drive whose ${fault} fails halfway loses nothing, and the report is true`, async (context) => {
    const drive = await mountFaulty(context, 'far');
    const { ops, at, list } = start(context, 'far/d');
    const before = treeOf(at('far/d'));
    drive.set({ at: fault, after: 20 });
    const { outcomes } = await ops.trash(list, answers(SKIP_ALL)).result;
    drive.set();
    ok(outcomes.done.length > 0 && outcomes.done.length < COUNT, `${outcomes.done.length} went`);
    equal(await originsIn(`${context.dir}/${DRIVE_TRASH}`), [...outcomes.done.uris].sort());
    equal(Object.keys(treeOf(at('far/d'))).length, COUNT - outcomes.done.length);
    await done(ops.undo(NEVER));
    equal(treeOf(at('far/d')), before);
  });
}

test('a note that fails as it is closed is not used', async (context) => {
  const drive = await mountFaulty(context, 'far');
  const { ops, list } = start(context, 'far/d');
  // A second fault could strike the retry, if the helper's turn ends at the first.
  drive.set({ at: 'close', after: 20, times: 1 });
  await done(ops.trash(list, NEVER));
  equal(drive.struck, 1);
  equal(await originsIn(`${context.dir}/${DRIVE_TRASH}`), [...list.uris].sort());
});

test('after Cancel, what went is on record, for trashing and for its undo', async (context) => {
  const drive = await mountFaulty(context, 'far', { 'no-rename-flags': true });
  const { ops, at, list } = start(context, 'far/d');
  const before = treeOf(at('far/d'));
  async function cancelled(startJob) {
    drive.set({ hold: 'rename', 'no-rename-flags': true });
    const job = startJob();
    await eventually(() => ok(drive.struck > 0));
    job.cancel();
    // The helper answers early once it has waited for longer than its turn.
    await sleep(600);
    drive.set({ 'no-rename-flags': true });
    return job.result;
  }
  const first = await cancelled(() => ops.trash(list, NEVER));
  const went = first.outcomes.done.length;
  equal([first.cancelled, counts(first)], [true, [went, 0, COUNT - went, 0]]);
  equal(await originsIn(`${context.dir}/${DRIVE_TRASH}`), [...first.outcomes.done.uris].sort());
  await done(ops.undo(NEVER));
  equal(treeOf(at('far/d')), before);

  await done(ops.trash(list, NEVER));
  const second = await cancelled(() => ops.undo(NEVER));
  const back = Object.keys(treeOf(at('far/d'))).length;
  equal([second.cancelled, counts(second)], [true, [back, 0, COUNT - back, 0]]);
  await done(ops.undo(NEVER));
  equal(treeOf(at('far/d')), before);
});
