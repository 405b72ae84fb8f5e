import { launch, xdotool } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, ok, sleep, test } from '../support/harness.js';
import { formatSize } from '../../src/files/format.js';

const sizeCell = async (app, name) =>
  (await app.cells(name)).find((text) => /items?$|B$|bytes$/.test(text));

test('open folders above stay pinned, take clicks, and never cover the cursor', async (context) => {
  await shell(context.dir, 'mkdir -p outer/inner; cd outer/inner; seq 100 300 | xargs touch');
  const app = await launch(context, ['--select', 'outer/inner/200', '.']);
  await app.selects('200');
  const [outer, inner] = [await app.sees('outer', /label/), await app.sees('inner', /label/)];
  const middleOf = async (node) => (await app.placeOf(node))[1];
  ok((await middleOf(outer)) < (await middleOf(inner)));
  await app.screenshot('pinned');

  await app.press(...Array(15).fill('Up'));
  await app.selects('185');
  await eventually(async () => {
    const row = await app.row('185');
    equal(
      Math.round(((await middleOf(row.node)) - (await middleOf(inner))) / row.bounds.height),
      1,
    );
  });
  await app.click(inner);
  await app.selects('inner');
  await eventually(async () => equal((await app.rows())[0].name, 'outer'));
});

test('folders show counts, then sizes that agree with du, sort, and follow changes', async (context) => {
  const fill = (path, kilobytes) =>
    shell(context.dir, 'head -c "$2"K /dev/urandom > "$1"', path, String(kilobytes));
  makeFiles(context.dir, ['a/x', 'a/y', 'a/.z', 'b/deep/', 'closed/']);
  await Promise.all([
    fill('a/x', 100),
    fill('b/deep/big', 900),
    fill('b/small', 20),
    shell(context.dir, 'chmod 0 closed'),
  ]);
  const du = async (path) => formatSize(parseInt(await shell(context.dir, 'du -sxB1 "$1"', path)));
  const app = await launch(context, ['.']);
  await becomes(() => sizeCell(app, 'a'), '2 items');
  await app.press('ctrl+shift+s');
  await becomes(() => sizeCell(app, 'b'), await du('b'));
  matches(await sizeCell(app, 'closed'), /^≥ /);
  await app.sees(/^≥ .* on disk · 1 unreadable folder$/);

  await app.shows(['b/', 'a/', 'closed/']);
  await app.press('Right', 'Home', 'Right');
  await app.shows(['b/', '  deep/', '  small', 'a/', '  x', '  y', 'closed/']);
  await app.screenshot('sizes');
  await fill('a/y', 2000);
  await app.shows(['a/', '  y', '  x', 'b/', '  deep/', '  small', 'closed/']);
  await becomes(() => sizeCell(app, 'a'), await du('a'));
  await app.quit();

  const again = await launch(context, ['--sizes', 'b']);
  await again.sees(`${await du('b')} on disk`);
});

test('git badges, the branch and Changed Files Only follow edits and commits', async (context) => {
  makeFiles(context.dir, {
    '.gitignore': 'out\n',
    'src/deep/a.c': '1',
    'src/b.c': '1',
    'out/x': '',
    readme: '',
  });
  const git = (script) =>
    shell(
      context.dir,
      `git() { command git -c user.name=T -c user.email=t@example.org "$@"; }; ${script}`,
    );
  await git('git init -qb trunk; git add .; git commit -qm one; echo 2 > src/deep/a.c; touch new');
  const app = await launch(context, ['.']);
  const notes = async () => (await app.rows()).map((row) => `${row.name}:${row.notes}`);
  await becomes(notes, ['out:Git: ignored', 'src:Git: modified', 'new:Git: untracked', 'readme:']);
  await app.sees('Branch trunk');
  await app.screenshot('git');

  await app.press('ctrl+shift+g');
  await app.shows(['src/', '  deep/', '    a.c', 'new']);
  await app.sees('2 changed files');
  await git('git checkout -qb work; git commit -qam two');
  await app.shows(['new']);
  await app.sees('Branch work');
  await app.press('Escape');
  await becomes(notes, ['out:Git: ignored', 'src:', 'new:Git: untracked', 'readme:']);
});

test('Space shows a preview that follows the cursor, the disk and a search', async (context) => {
  const lines = Array.from({ length: 300 }, (_none, at) => `int line${at + 1};\n`).join('');
  makeFiles(context.dir, { 'a.txt': 'first file', 'b.c': lines });
  await shell(context.dir, 'mkfifo notes.txt');
  const app = await launch(context, ['.']);
  await app.row('a.txt');
  await app.press('space');
  await becomes(() => app.previewText(), 'first file');
  await shell(context.dir, 'printf ", longer" >> a.txt');
  await becomes(() => app.previewText(), 'first file, longer');
  await app.press('End');
  await app.sees('notes.txt', /label/);

  await app.press('ctrl+shift+f');
  await app.type('line250');
  await eventually(async () => matches(await app.previewText(), /line250/));
  await app.screenshot('preview');
  await xdotool('key', 'Escape', 'space');
  await app.stopsSeeing('Preview');
});

test('folder sizes get their column in a narrow window, even if it is switched off', async (context) => {
  makeFiles(context.dir, { 'd/f': 'x' });
  const settings = ['window-size=(360, 500)', "columns=['modified']"];
  const app = await launch(context, ['--sizes', '.'], { settings });
  await eventually(async () => matches((await app.cells('d')).join('|'), /\d\skB/));
  await app.press('ctrl+shift+s');
  await becomes(() => app.header('Size'), undefined);
});

test('stepping through photos leaves nothing in the temporary folder', async (context) => {
  await shell(
    context.dir,
    'mkdir tmp photos; cd photos; convert -size 3000x2000 xc: +noise Random 1.jpg; for n in {2..8}; do cp 1.jpg $n.jpg; done',
  );
  const env = { TMPDIR: `${context.dir}/tmp` };
  const app = await launch(context, ['photos'], { env, settings: ['show-preview=true'] });
  await app.sees(/3000 × 2000/);
  for (let step = 1; step < 8; step++) {
    await app.press('Down');
    // Long enough for a decoder to start, and seldom for it to end.
    await sleep(150 + 25 * step);
  }
  await app.quit();
  await becomes(() => shell(context.dir, 'ls -A tmp'), '');
});
