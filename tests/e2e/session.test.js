import { launch, newHome, xdotool } from '../support/app.js';
import { exists, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, sleep, test } from '../support/harness.js';

const SESSION = '.local/state/file-tree/session.json';
const view = async (app) =>
  (await app.rows()).slice(0, 12).map(({ name, selected }) => (selected ? `[${name}]` : name));
const savedTabs = (home) => JSON.parse(readText(home, SESSION)).windows.flatMap(({ tabs }) => tabs);

test('tabs, expanded folders, cursor and scroll position come back after a crash', async (context) => {
  await shell(
    context.dir,
    'mkdir -p one/d two/e gone; touch two/e/f; cd one/d; seq 100 400 | xargs touch',
  );
  const home = newHome();
  const app = await launch(context, ['gone', 'two', 'one'], { home });
  await app.row('d');
  await app.press('Right');
  await app.row('100');
  await app.type('300');
  await app.press('Up', 'Up', 'Up');
  await app.selects('297');
  await eventually(() => matches(savedTabs(home)[2].cursor, /297$/));
  const before = await view(app);
  await app.kill();
  await shell(context.dir, 'rmdir gone');

  const again = await launch(context, [], { home });
  await becomes(() => view(again), before);
  await again.press('ctrl+Page_Up');
  await again.shows(['e/']);
  await again.press('Right');
  await again.shows(['e/', '  f']);
  await again.press('alt+1');
  await again.sees('Folder Not Found');
});

test('a root that is opened again gets its expanded folders back, until the preference is off', async (context) => {
  makeFiles(context.dir, ['one/d/f', 'one/z', 'two/']);
  const home = newHome();
  const app = await launch(context, ['one'], { home });
  await app.row('d');
  await app.press('Right', 'ctrl+l');
  await app.type('../two\n');
  await app.sees('Folder Is Empty');
  await app.quit();

  const again = await launch(context, ['one'], { home });
  await again.shows(['d/', '  f', 'z']);
  await again.press('ctrl+comma');
  await again.screenshot('preferences');
  await again.clickButton('Restore the Session');
  await becomes(() => exists(home, SESSION), false);
  await again.press('Escape');
  await again.row('d');
  await again.quit();
  equal(exists(home, SESSION), false);
  equal(await (await launch(context, [], { home })).title(), 'Home');
});

test('a damaged session is kept aside and does not stop the start', async (context) => {
  const home = newHome();
  makeFiles(home, { [SESSION]: '{"version":1,"wind', mine: '' });
  const app = await launch(context, [], { home });
  await app.shows(['mine']);
  await app.sees(/^The last session could not be read/);
  equal(await shell(home, 'cat .local/state/file-tree/session.damaged-*'), '{"version":1,"wind');
});

test('tabs open, close, come back and move', async (context) => {
  makeFiles(context.dir, ['top/a/in-a', 'top/b/in-b']);
  const home = newHome();
  const app = await launch(context, ['top'], { home });
  const roots = () => savedTabs(home).map(({ root }) => root.split('/').at(-1));
  await app.clickRow('b', { button: 2 });
  await app.press('ctrl+t');
  await becomes(roots, ['top', 'b', 'top']);
  await app.press('alt+Down');
  await app.shows(['in-a']);
  await app.screenshot('tabs');
  await app.press('ctrl+w');
  await app.shows(['in-b']);
  await app.press('ctrl+shift+t');
  await app.shows(['in-a']);
  await app.press('ctrl+shift+Page_Up');
  await becomes(roots, ['top', 'a', 'b']);

  await app.press('ctrl+n');
  await becomes(async () => (await app.windows()).length, 2);
  await app.row('in-a');
  await sleep(100);
  await xdotool('key', 'ctrl+q');
  await becomes(() => app.running, false);
  equal(roots(), ['top', 'a', 'b', 'a']);
});

test('a tab that is dragged off the bar comes back alive', async (context) => {
  makeFiles(context.dir, ['one/a', 'two/b/c']);
  const app = await launch(context, ['one', 'two']);
  await app.shows(['b/']);
  const [, tab] = (await app.controls()).filter(
    ({ name, role }) => name === 'two' && role === 'label',
  );
  const [x, y] = await app.placeOf(tab.node);
  await xdotool('mousemove', x, y, 'mousedown', 1);
  for (const place of [
    [x, y + 20],
    [x, y + 150],
    [x, y + 300],
    [x, y + 310],
  ]) {
    await sleep(250);
    await xdotool('mousemove', ...place);
  }
  await becomes(() => app.title(), 'one');
  await xdotool('mouseup', 1);
  await app.shows(['b/']);
  await app.clickRow('b', { times: 2 });
  await app.shows(['b/', '  c']);
});

test('quitting while a tab still slides away does not crash', async (context) => {
  makeFiles(context.dir, ['a/1', 'b/2', 'c/3']);
  const app = await launch(context, ['a', 'b', 'c']);
  await app.shows(['3']);
  await app.press('ctrl+w', 'ctrl+q');
  await becomes(() => app.running, false);
  equal(app.process.get_successful(), true, 'it crashed');
});
