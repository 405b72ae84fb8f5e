// Check for Copies, as people reach it.
// needs: time
import { launch, newHome } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { answer } from '../support/operations.js';

const filesIn = (dir) => shell(dir, 'find . -type f -printf "%P\\n" | LC_ALL=C sort | xargs');

function prepare({ dir }) {
  const home = newHome();
  makeFiles(dir, {
    'DCIM/1.jpg': 'one',
    'DCIM/2.jpg': 'two',
    'DCIM/3.jpg': 'three',
    '.note': 'four',
  });
  makeFiles(home, { 'Pictures/beach.jpg': 'one', 'Pictures/hill.jpg': 'two' });
  return home;
}

test('a card is checked, its missing files are copied over, and the rest is trashed', async (context) => {
  const home = prepare(context);
  const app = await launch(context, ['.'], { home });
  await app.row('DCIM');
  await app.press('F10');
  await app.choose('Tools', 'Check for Copies…');
  await app.sees(/^Files are matched by their contents/);
  await app.screenshot('copies-places');
  await app.press('Return');
  await app.sees(/^2 of 4 files are in Home; 2 \(9\sbytes\) are only here$/);
  await app.shows(['DCIM/', '  3.jpg', '.note']);
  await app.screenshot('copies-missing');

  await app.clickButton('Copy the Missing…');
  await app.sees('Copy 2 Missing Files To');
  await app.type('~/Pictures');
  await app.sees('~/Pictures');
  await app.press('Return');
  await app.sees('All 4 files are in Home');
  await app.sees('Nothing Is Only Here');
  await app.sees('The copies are all in ~/Pictures');
  await app.sees('Trash the Copied…');
  await app.screenshot('copies-safe');
  equal(await filesIn(`${home}/Pictures`), '.note DCIM/3.jpg beach.jpg hill.jpg\n');

  await app.clickButton('Show the Copied');
  await app.shows(['DCIM/', '  1.jpg', '  2.jpg', '  3.jpg', '.note']);
  await app.screenshot('copies-copied');
  await app.clickButton('Trash the Copied…');
  await app.sees('Move 4 Files to the Trash?');
  makeFiles(home, { 'Pictures/hill.jpg': 'TWO' });
  await answer(app, 'Move to Trash');
  await app.sees(/^It stays, because it now differs/);
  await answer(app, 'Close');
  equal(await filesIn(context.dir), 'DCIM/2.jpg\n');
  await app.sees(/^0 of 1 file is in Home; 1 \(3\sbytes\) is only here$/);
});

test('the filter works from the command line, and a folder with a last copy in it asks', async (context) => {
  const home = prepare(context);
  const app = await launch(context, ['--filter', 'copy-in:~/Pictures', '.'], { home });
  await app.shows(['DCIM/', '  1.jpg', '  2.jpg']);
  await app.sees(/^2 of 4 files are in Pictures/);
  await app.clickRow('DCIM');
  await app.selects('DCIM');
  await app.press('Delete');
  await app.sees('1 file in there has no copy in Pictures.');
  await answer(app, 'Cancel');
  await app.clickRow('1.jpg');
  await app.selects('1.jpg');
  await app.press('Delete');
  await app.sees(/^1 of 3 files are in Pictures/);
  await app.press('ctrl+z');
  await app.sees(/^2 of 4 files are in Pictures/);
  await becomes(() => filesIn(context.dir), '.note DCIM/1.jpg DCIM/2.jpg DCIM/3.jpg\n');
});

test('a folder that was all copied stays if a file has come into it since', async (context) => {
  const home = prepare(context);
  await shell(context.dir, 'rm DCIM/3.jpg');
  const app = await launch(context, ['--filter', 'copy-in:~', '.'], { home });
  await app.sees(/^2 of 3 files are in Home/);
  makeFiles(context.dir, { 'DCIM/new.jpg': 'new' });
  await app.clickRow('DCIM');
  await app.selects('DCIM');
  await app.press('shift+Delete');
  await answer(app, 'Delete');
  await app.sees(/^It stays, because it holds something that the search did not see/);
  equal(await filesIn(context.dir), '.note DCIM/1.jpg DCIM/2.jpg DCIM/new.jpg\n');
  await answer(app, 'Close');
});

test('a selected folder is gone into, and selected files are checked by themselves', async (context) => {
  const home = newHome();
  makeFiles(home, { 'w/Old/a': '1', 'w/Old/b': '1', 'w/x': '22', 'w/y': '333', z: '22' });
  const app = await launch(context, [`${home}/w`], { home });
  const checkSelection = async (heading) => {
    await app.press('Menu');
    await app.choose('Organize', 'Check for Copies…');
    await app.sees(heading);
    await app.press('Return');
  };
  await app.selects('Old');
  await app.press('Down', 'shift+Down');
  await app.selects('x', 'y');
  await checkSelection('Check 2 Items for Copies');
  await app.sees(/^1 of 2 files are in Home/);
  await app.sees('Only the selected items were checked');
  await app.shows(['y']);
  await app.press('Escape');
  await app.shows(['Old/', 'x', 'y']);
  await app.press('Home');
  await app.selects('Old');
  await checkSelection('Check “Old” for Copies');
  await app.sees(/^0 of 2 files are in Home/);
  await app.shows(['a', 'b']);
});
