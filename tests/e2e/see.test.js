import GLib from 'gi://GLib';

import { launch, xdotool } from '../support/app.js';
import { exists, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, ok, sleep, test } from '../support/harness.js';
import { formatSize } from '../../src/files/format.js';
import { gitShell } from '../git/repositories.js';
import { MEDIA } from '../samples/media.js';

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

test('a deleted file has a marked row among the changed files, and commands refuse it', async (context) => {
  const { dir } = context;
  await gitShell(
    dir,
    `repo lib f; repo r edited gone old/f; cd r; git submodule -q add ../lib lib; commit
     (cd lib; touch g; commit); rm -r gone old; echo >> edited`,
  );
  const app = await launch(context, ['r'], { settings: ['show-preview=true'] });
  await app.sees('Branch main');
  await app.press('ctrl+shift+g');
  await app.shows(['lib/', 'old/', '  f', 'edited', 'gone']);
  await app.sees('4 changed files · 2 deleted');
  equal((await app.row('gone')).notes, 'Deleted, Git: deleted');
  await app.press('End');
  await app.selects('gone');
  await eventually(async () => matches(await app.previewText(), /^-text of gone$/m));
  await app.screenshot('git-deleted');
  await app.press('ctrl+a', 'Delete');
  await app.sees(/^Nothing was done, because “(gone|old)” has been deleted$/);
  equal(exists(dir, 'r/edited'), true);

  await gitShell(dir, 'cd r; git checkout -q gone old; rm edited lib/f');
  await app.shows(['lib/', '  f', 'edited']);
  await becomes(async () => (await app.row('edited')).notes, 'Deleted, Git: deleted');
});

test('dimensions and durations are columns and orders', async (context) => {
  const names = ['sound.opus', 'upright.mp4', 'odd.heic', 'wide.mkv'];
  makeFiles(context.dir, Object.fromEntries(names.map((name) => [name, MEDIA[name]])));
  makeFiles(context.dir, { 'bad.jpg': 'words' });
  const app = await launch(context, ['.'], { settings: ["columns=['dimensions', 'duration']"] });
  const cells = async (name) => (await app.cells(name)).filter((text) => /\d[ :]/.test(text));
  await becomes(() => cells('upright.mp4'), ['32 × 64', '0:03']);
  await becomes(() => cells('sound.opus'), ['0:03']);
  equal(await cells('bad.jpg'), []);
  await app.click(await app.header('Dimensions'));
  await app.shows(['wide.mkv', 'odd.heic', 'upright.mp4', 'bad.jpg', 'sound.opus']);
  await app.screenshot('media-columns');
});

test('the Trash says when and from where, with the newest first', async (context) => {
  // The Trash is served by GVfs, which has the desktop's home.
  const home = GLib.get_home_dir();
  // In this time zone it is about noon.
  const env = { TZ: `TEST${new Date().getUTCHours() - 12}` };
  await shell(
    home,
    `export TZ=$1; mkdir -p .local/share/Trash/{files,info}; cd .local/share/Trash
     put() { printf '[Trash Info]\\nPath=%s\\nDeletionDate=%s\\n' "$2/$1" "$(date -d "$3" +%FT%T)" > info/$1.trashinfo; touch files/$1; }
     put a /mnt/stick 2019-03-05; put b "$HOME/Papers" 'today 09:05'; put c /media 'yesterday 14:02'`,
    env.TZ,
  );
  context.defer(() => shell(home, 'rm .local/share/Trash/*/*'));
  const app = await launch(context, ['trash:///'], { home, env });
  await app.shows(['b', 'c', 'a']);
  await becomes(async () => (await app.cells('b')).slice(0, 3), ['b', 'Today 09:05', '~/Papers']);
  matches((await app.cells('c'))[1], /^Yesterday( 14:02)?$/);
  await app.screenshot('trash-columns');
  await app.click(await app.header('Original Location'));
  await app.shows(['c', 'a', 'b']);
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
