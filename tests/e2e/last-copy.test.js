// needs: mounts
// The ways in which people reach the proof that another copy stays.
import { mountShare, mountTmpfs, treeOf } from '../operations/support.js';
import { launch } from '../support/app.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { answer, drag, placeOfRow } from '../support/operations.js';
import { atRest } from '../support/rest.js';

async function dismiss(app, text) {
  await app.seesAtRest(text);
  await app.press('Escape');
  await app.stopsSeeing(text);
}

test('duplicates that are dragged to the Trash are checked as for the key', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'Pictures/Album/a.jpg': 'photo', 'Pictures/Album/b.jpg': 'picture' });
  await shell(dir, 'mkdir Backup; cp -a Pictures/Album Backup');
  const app = await launch(context, ['--filter', 'is:duplicate', '.'], {
    settings: ['show-sidebar=true'],
  });
  await app.sees(/^2 groups/);
  const dragToTrash = async () => {
    await atRest(app.pid);
    const row = (await app.rows()).find(({ selected }) => selected);
    await drag(
      await app.placeOf(row.node, 100),
      await app.placeOf(await app.seesAtRest('Trash', /list item/)),
    );
  };
  await app.clickRow('a.jpg');
  await app.press('ctrl+a');
  await dragToTrash();
  await app.sees('In 2 groups of duplicates, no copy would be left.');
  await dismiss(app, /no copy would be left/);

  await app.press('ctrl+alt+o');
  await app.sees(/^Dates are equal in 2 groups/);
  await app.screenshot('duplicates-tied');
  makeFiles(dir, { 'Pictures/Album/a.jpg': 'PHOTO' });
  await dragToTrash();
  await app.sees(/^It stays, because it now differs/);
  await dismiss(app, /^It (stays|was kept)/);
  equal(treeOf(fileIn(dir, 'Backup/Album')), { 'a.jpg': 'photo' });
  equal(treeOf(fileIn(dir, 'Pictures/Album')), { 'a.jpg': 'PHOTO', 'b.jpg': 'picture' });
});

test('a copy in a Trash is not the one to keep, though it is the oldest', async (context) => {
  makeFiles(context.dir, { '.Trash-1000/files/old': 'same', live: 'same' });
  await shell(context.dir, 'touch -d 2001-01-01 .Trash-1000/files/old');
  const settings = ['show-hidden=true'];
  const app = await launch(context, ['--filter', 'is:duplicate', '.'], { settings });
  await app.sees(/^1 group/);
  await app.press('ctrl+alt+o');
  await app.selects('old');
  await app.clickRow('live');
  await app.press('Delete');
  await app.sees('In 1 group of duplicates, no copy would be left.');
  await dismiss(app, /no copy would be left/);
});

test('a file that a share shows twice survives Keep Oldest and Delete', async (context) => {
  makeFiles(context.dir, { 'server/photos/only.bin': 'only', 'server/alias': { link: 'photos' } });
  await mountShare(context, 'server', 'share');
  const app = await launch(context, ['--filter', 'is:duplicate', 'share']);
  await app.sees(/^1 group/);
  await app.press('ctrl+alt+o');
  await app.selects('only.bin');
  await app.press('Delete');
  await answer(app, 'Delete');
  await app.sees(/^It stays, because it is the only copy/);
  await app.screenshot('only-copy');
  await dismiss(app, /^It (stays|was kept)/);
  equal(treeOf(fileIn(context.dir, 'server/photos')), { 'only.bin': 'only' });
});

test('undoing a copy whose original is gone says so before it deletes', async (context) => {
  const { dir } = context;
  await mountTmpfs(context, 'far');
  makeFiles(dir, { 'thesis.txt': 'years' });
  const app = await launch(context, ['.']);
  await placeOfRow(app, 'thesis.txt');
  await app.press('End', 'ctrl+c', 'Home', 'ctrl+v');
  await app.sees('Copied “thesis.txt” to “far”');
  await shell(dir, 'rm thesis.txt');
  await app.press('ctrl+z');
  await app.sees(/^It may be the only copy/);
  await app.screenshot('undo-only-copy');
  await app.press('Return');
  await app.sees(/^It was kept/);
  await dismiss(app, /^It (stays|was kept)/);
  await becomes(() => exists(dir, 'far/thesis.txt') && readText(dir, 'far/thesis.txt'), 'years');
});
