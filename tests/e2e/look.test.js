// Thumbnails, row sizes, playing, changes and the map, in the window.
import { clickAt, launch } from '../support/app.js';
import { makeImage, makeVideo } from '../preview/samples.js';
import { exists, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, ok, test } from '../support/harness.js';
import { colourAt } from '../support/rest.js';

const thumbnailCount = async (app) =>
  Number(await shell(app.home, 'find . -path "./.cache/thumbnails/*" -name "*.png" | wc -l'));

async function iconColour(app, name) {
  const { node, bounds } = await app.row(name);
  return colourAt(await app.placeOf(node, 32 + Math.max(16, bounds.height - 8) / 2));
}

/** The screen's point at these shares of the map's width and height. */
async function placeInMap(app, across, down) {
  const map = await app.seesAtRest('Map');
  const { width, height } = await map.bounds();
  const [x, y] = await app.placeOf(map, width * across);
  return [x, Math.round(y + height * (down - 0.5))];
}

const clickMap = async (app, place, options) => clickAt(await placeInMap(app, ...place), options);

test('rows in view get thumbnails, grow and shrink, and follow an edit', async (context) => {
  const { dir } = context;
  await makeImage(dir, '100.png', '300x300', 'xc:#ff0000');
  await shell(dir, 'for n in $(seq 101 299); do cp 100.png $n.png; done');
  const app = await launch(context, ['.']);
  await becomes(() => iconColour(app, '110.png'), 'FF0000');
  ok((await thumbnailCount(app)) < 30, 'only those in view');

  const heightOf = async (name) => (await app.row(name)).bounds.height;
  const usual = await heightOf('100.png');
  await app.press('End', 'ctrl+plus', 'ctrl+plus', 'ctrl+plus');
  await becomes(() => heightOf('299.png'), 104);
  await becomes(() => iconColour(app, '298.png'), 'FF0000');
  await makeImage(dir, '298.png', '310x310', 'xc:#0000ff');
  await becomes(() => iconColour(app, '298.png'), '0000FF');
  await app.screenshot('thumbnails');
  await app.click((await app.row('299.png')).node, { button: 5, holding: 'ctrl' });
  await becomes(() => heightOf('299.png'), 64);
  await app.press('ctrl+0');
  await becomes(() => heightOf('299.png'), usual);
  await app.press('ctrl+minus');
  await eventually(async () => ok((await heightOf('299.png')) < usual));

  await app.press('ctrl+0', 'ctrl+f');
  await app.paste('150');
  await becomes(() => iconColour(app, '150.png'), 'FF0000');
});

test('a video plays only when asked, and stops when the cursor leaves', async (context) => {
  await makeVideo(context.dir, 'a.webm');
  makeFiles(context.dir, { 'b.txt': 'text' });
  const app = await launch(context, ['.'], { settings: ['show-preview=true'] });
  const players = () => shell('/', 'pgrep -f "[p]layer.helper.js .*$1/" || true', context.dir);
  await app.sees('0:00 / 0:03');
  equal(await players(), '');
  await app.clickButton('Play');
  await app.sees(/^0:0[123] \/ 0:03$/);
  await app.screenshot('playing');
  await app.sees('Play');
  await app.press('ctrl+shift+space');
  await app.sees('Pause');
  await app.press('Down');
  await app.sees('b.txt');
  await becomes(players, '');
});

test('the preview offers the changes of a modified file, and keeps to them', async (context) => {
  await shell(
    context.dir,
    `git init -q; echo old | tee a.txt b.txt > c.txt; git add .
     git -c user.name=T -c user.email=t@example.com commit -qm One; echo first > a.txt; echo second > b.txt`,
  );
  const app = await launch(context, ['.'], { settings: ['show-preview=true'] });
  const text = async () => (await app.sees('File contents')).text();
  await app.clickButton('Changes');
  await becomes(text, '@@ -1 +1 @@\n-old\n+first');
  await app.screenshot('changes');
  await app.press('Down');
  await becomes(text, '@@ -1 +1 @@\n-old\n+second');
  await app.press('Down');
  await becomes(text, 'old');
});

test('the map shares the cursor and the menu, goes in, and shrinks with what is trashed', async (context) => {
  const { dir } = context;
  await shell(
    dir,
    `mkdir -p albums films/old; fill() { head -c $1 /dev/urandom > $2; }
     fill 30M films/old/big.mkv; fill 4M albums/song.ogg; fill 2M notes.pdf`,
  );
  const app = await launch(context, ['.']);
  await app.shows(['albums/', 'films/', 'notes.pdf']);
  await app.press('ctrl+shift+s');
  await app.shows(['films/', 'albums/', 'notes.pdf']);
  await becomes(async () => (await app.row('films')).notes, '83% of its folder');
  const size = (await (await app.row('films')).node.descendants()).find(({ name }) =>
    /MB$/.test(name),
  );
  ok((await size.node.bounds()).width > 55, 'the size has room beside its share');
  await app.sees(/ free of /);
  await app.sees('Trash is empty');
  const middle = [0.4, 0.35];
  const colour = async () => colourAt(await placeInMap(app, ...middle));
  await becomes(colour, 'DC8ADD');
  await clickMap(app, middle);
  await app.selects('big.mkv');
  await app.screenshot('map');

  await app.press('End');
  await clickMap(app, middle, { button: 3 });
  await app.selects('big.mkv');
  await app.choose('Move to Trash');
  await becomes(colour, 'FFA348');
  equal([exists(dir, 'films/old/big.mkv'), exists(dir, 'notes.pdf')], [false, true]);
  await app.sees(/^Trash holds 31\.\d\sMB$/);
  await app.press('ctrl+z');
  await becomes(colour, 'DC8ADD');

  await clickMap(app, middle, { times: 2 });
  await app.shows(['big.mkv']);
  matches(await app.title(), /^old$/);
  await app.press('alt+Left', 'ctrl+shift+s');
  await app.stopsSeeing('Map');
  await eventually(async () => equal((await app.rows())[0].name, 'albums'));
});
