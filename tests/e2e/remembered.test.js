// What is remembered of the disk, in a real window.
import GLib from 'gi://GLib';

import Gio, { callAsync } from '../../src/platform/gio.js';
import { App, launch, LAUNCHER, newHome } from '../support/app.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';
import { atRest, colourAt } from '../support/rest.js';

const stored = (home) => shell(home, 'ls .cache/file-tree-index 2>/dev/null || true');

/** Patterns for the arguments of `find`. */
const CHECKS = '*"%i/"*';
const WALKS_AND_CHECKS = `*-mindepth* | ${CHECKS} | *-links*`;

/** Gives the variables for a `find` that holds back such calls while `gate` exists. */
async function gatedFind(dir, calls = WALKS_AND_CHECKS) {
  const script = `#!/bin/sh
    case "$*" in ${calls}) while [ -e ${dir}/gate ]; do sleep 0.05; done ;; esac
    exec /usr/bin/find "$@"`;
  makeFiles(dir, { 'bin/find': script, gate: '' });
  await shell(dir, 'chmod +x bin/find');
  return { PATH: `${dir}/bin:${GLib.getenv('PATH')}` };
}

async function runOnce(context, home, args, sentence) {
  const app = await launch(context, args, { home });
  await app.sees(sentence);
  await app.quit();
}

test('remembered rows come at once, nothing acts on them unchecked, and changes arrive in place', async (context) => {
  const { dir } = context;
  const home = newHome();
  const large = 'x'.repeat(2000);
  makeFiles(dir, {
    'top/a/gone': large,
    'top/a/stays': large,
    'top/b/emptied': large,
    'top/grown': '',
  });
  await runOnce(context, home, ['--filter', 'size:>1k', 'top'], /^3 matches · 6\.0\skB$/);
  await shell(dir, 'cd top; mv a/gone grown; : > b/emptied');

  const app = await launch(context, ['--filter', 'size:>1k', 'top'], {
    home,
    env: await gatedFind(dir),
  });
  await app.shows(['a/', '  gone', '  stays', 'b/', '  emptied']);
  await app.sees('3 matches · Checking for changes…');
  await app.screenshot('checking');
  await app.press('Tab', 'ctrl+a');
  await app.sees('These are the results so far. The disk is still being read.');
  await app.press('Delete');
  await app.sees('Nothing was done, because 2 items no longer match');
  await app.shows(['a/', '  stays']);
  await app.clickRow('stays');
  await app.selects('stays');
  await shell(dir, 'rm gate');
  await app.shows(['a/', '  stays', 'grown']);
  await app.sees(/^2 matches · 4\.0\skB$/);
  await app.selects('stays');
  ok(exists(dir, 'top/a/stays') && exists(dir, 'top/b/emptied'));

  // An answer that was checked can grow old too.
  await shell(dir, ': > top/a/stays');
  await app.press('shift+Delete');
  await app.sees('This cannot be undone.');
  await app.press('alt+d');
  await app.sees('Nothing was done, because 1 item no longer matches');
  await app.shows(['grown']);
  await app.press('ctrl+a', 'Delete');
  await becomes(() => shell(dir, 'cd top; find . -type f | sort'), './a/stays\n./b/emptied\n');
});

test('a better match that the check finds leaves the cursor where it is', async (context) => {
  const { dir } = context;
  const home = newHome();
  makeFiles(dir, { 'top/deep/my report': '', 'top/deep/old reports': { link: '../../away' } });
  await runOnce(context, home, ['--filter', 'report', 'top'], /^2 matches · 0\sbytes$/);
  makeFiles(dir, ['top/report', 'away/']);
  const app = await launch(context, ['--filter', 'report', 'top'], {
    home,
    env: await gatedFind(dir),
  });
  await app.selects('my report');
  await shell(dir, 'rm gate');
  await app.shows(['deep/', '  old reports/', '  my report', 'report']);
  await app.selects('my report');
});

test('a result that is renamed or duplicated during the check has its row and the cursor', async (context) => {
  const { dir } = context;
  const home = newHome();
  makeFiles(dir, ['top/a/note', 'top/b/notes']);
  await runOnce(context, home, ['--filter', 'note', 'top'], /^2 matches · 0\sbytes$/);
  makeFiles(dir, ['top/c/noted']);
  const app = await launch(context, ['--filter', 'note', 'top'], {
    home,
    env: await gatedFind(dir, CHECKS),
  });
  await app.selects('note');
  await app.press('Tab', 'F2');
  await app.type('note-2\n');
  await app.selects('note-2');
  await app.press('ctrl+u');
  await app.selects('note-2 (2)');
  await app.sees('3 matches · Checking for changes…');
  await app.press('Up', 'Delete');
  await app.shows(['a/', '  note-2 (2)', 'b/', '  notes']);
  await app.sees('2 matches · Checking for changes…');
  await app.clickRow('note-2 (2)');
  await shell(dir, 'rm gate');
  await app.shows(['a/', '  note-2 (2)', 'b/', '  notes', 'c/', '  noted']);
  await app.selects('note-2 (2)');
});

test('sizes are there at once, and then tell what has changed since an earlier time', async (context) => {
  const { dir } = context;
  const home = newHome();
  const fill = (path, size) =>
    shell(dir, 'mkdir -p "top/${1%/*}"; head -c $2 /dev/zero > "top/$1"', path, size);
  await fill('Videos/trip.mp4', '9M');
  await fill('Downloads/old.iso', '6M');
  await fill('Music/song.ogg', '3M');
  await runOnce(context, home, ['--sizes', 'top'], /^18\.9\sMB on disk$/);
  // The list of measurements tells them apart by the second.
  await shell(dir, 'sleep 1');
  await fill('Music/second.ogg', '1M');
  await runOnce(context, home, ['--sizes', 'top'], /^19\.9\sMB on disk · \+1\.0\sMB since /);
  await fill('Downloads/old.iso', '1M');
  await fill('Music/album.zip', '8M');

  const app = await launch(context, ['--sizes', 'top'], { home, env: await gatedFind(dir) });
  await app.sees(/^Checking the sizes of .*…$/);
  await app.shows(['Videos/', 'Downloads/', 'Music/']);
  await shell(dir, 'rm gate');
  await app.sees(/^23\.1\sMB on disk · \+3\.1\sMB since /);
  const changes = async () =>
    (await app.rows()).map(({ name, notes }) => `${name} ${/[+−]\S+/.exec(notes) ?? ''}`);
  await becomes(changes, ['Music +8.4', 'Videos ', 'Downloads −5.2']);
  await app.clickButton('Changes');
  // The tile of the new file, in the map's upper left.
  const [x, y] = await app.placeOf(await app.sees('Map'), 60);
  await becomes(() => colourAt([x, y - 150]), 'FF7800');
  await app.screenshot('changes');

  await app.click(await app.header('Change'));
  await atRest(app.pid);
  await app.click(await app.header('Change'));
  await app.shows(['Downloads/', 'Videos/', 'Music/']);
  await app.press('ctrl+f');
  await app.type('is:new');
  await app.shows(['Music/', '  album.zip']);
  await app.press('ctrl+shift+p');
  await app.sees(/command/i);
  await app.type('changes since\n');
  await app.sees('An earlier measurement');
  await app.press('Down', 'Return');
  await app.shows(['Music/', '  second.ogg', '  album.zip']);
});

test('Preferences tells how much is remembered, and forgets it', async (context) => {
  makeFiles(context.dir, ['hit']);
  const app = await launch(context, ['--filter', 'hit', '.']);
  await eventually(async () => ok((await stored(app.home)).endsWith('.names\n')));
  await app.press('Escape', 'ctrl+comma');
  await app.sees(/^\d+\sbytes$/);
  await app.stepTo(await app.sees(/Forget$/, /button/), 'Tab');
  await app.screenshot('preferences-index');
  await app.press('space');
  await app.sees('Nothing');
  equal(await stored(app.home), '');
  await app.press('Escape');
});

test('a kill while the index is written leaves the old one or the new', async (context) => {
  const { dir } = context;
  const home = newHome();
  const cache = `${home}/.cache/file-tree-index`;
  await shell(
    dir,
    `mkdir top; cd top; seq -f "$(printf %0200d 0)%g" 20000 | xargs touch; touch hit`,
  );
  await runOnce(context, home, ['--filter', 'hit', 'top'], /^1 match · 0\sbytes$/);
  let drafts = 0;
  for (const round of [1, 2, 3]) {
    await shell(dir, `rm -f "$1"/*.part; cd top; seq -f ${round}-%g 500 | xargs touch`, cache);
    const watch = `"$1" --filter hit top & until compgen -G "$2/*.part" || ((SECONDS > 20)); do :; done
      kill -KILL $!; compgen -G "$2/*.part" | wc -l`;
    drafts += Number(
      (await shell(dir, `export HOME=${home}; ${watch}`, LAUNCHER, cache))
        .trim()
        .split('\n')
        .at(-1),
    );
  }
  ok(drafts > 0, 'no kill came during a write');
  makeFiles(dir, ['top/hit2']);
  const app = await launch(context, ['--filter', 'hit', 'top'], {
    home,
    env: await gatedFind(dir),
  });
  await app.shows(['hit']);
  await shell(dir, 'rm gate');
  await app.shows(['hit', 'hit2']);
});

test('Ctrl+P finds files, and offers none that is gone', async (context) => {
  const { dir } = context;
  const home = newHome();
  makeFiles(dir, ['top/a/b/Überweisung 2.pdf', 'top/Überweisung.pdf']);
  await runOnce(context, home, ['--filter', 'pdf', 'top'], /^2 matches · 0\sbytes$/);
  await shell(dir, 'rm top/*.pdf');
  const app = await launch(context, ['top'], { home, env: await gatedFind(dir) });
  await app.press('ctrl+p');
  await app.sees('A few letters of its name');
  await app.type('uberw');
  await app.sees('Überweisung 2.pdf', /list item/);
  await app.press('Return');
  await app.shows(['a/', '  b/', '    Überweisung 2.pdf']);
  await app.selects('Überweisung 2.pdf');
});

test('GNOME Shell’s search gets our results with no window, and can show one', async (context) => {
  const home = newHome();
  makeFiles(home, ['Taxes/2024/receipt <1>.pdf', 'Taxes/rare concept.txt']);
  const ini = new GLib.KeyFile();
  const path = `${LAUNCHER}/../../share/gnome-shell/search-providers/com.example.FileTree.search-provider.ini`;
  ini.load_from_file(GLib.canonicalize_filename(path, null), 0);
  const [name, object] = ['BusName', 'ObjectPath'].map((key) =>
    ini.get_string('Shell Search Provider', key),
  );
  async function call(method, type, ...args) {
    const bus = Gio.DBus.session;
    const parameters = new GLib.Variant(`(${type})`, args);
    const flags = Gio.DBusCallFlags.NO_AUTO_START;
    const reply = await callAsync(
      (done) =>
        bus.call(
          name,
          object,
          'org.gnome.Shell.SearchProvider2',
          method,
          parameters,
          null,
          flags,
          -1,
          null,
          done,
        ),
      (result) => bus.call_finish(result),
    );
    return reply.recursiveUnpack()[0];
  }
  const app = new App(['--gapplication-service'], { cwd: '/', home });
  context.defer((outcome) => app.finish(outcome));
  const uri = fileIn(home, 'Taxes/2024/receipt <1>.pdf').get_uri();
  await becomes(() => call('GetInitialResultSet', 'as', ['recei']), [uri]);
  await becomes(() => call('GetSubsearchResultSet', 'asas', [uri], ['taxes', 'receipt']), [uri]);
  equal(await call('GetInitialResultSet', 'as', ['size:']), []);
  const [meta] = await call('GetResultMetas', 'as', [uri]);
  equal([meta.id, meta.name, meta.description], [uri, 'receipt <1>.pdf', '~/Taxes/2024']);
  equal(await app.windows(), []);
  await call('ActivateResult', 'sasu', uri, ['recei'], 0);
  await app.selects('receipt <1>.pdf');
  await call('LaunchSearch', 'asu', ['rare', 'txt'], 0);
  await app.shows(['Taxes/', '  rare concept.txt']);
});
