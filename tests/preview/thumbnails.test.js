// needs: time
import GLib from 'gi://GLib';

import { detailsOf, queryDetails } from '../../src/files/details.js';
import { isTurnedOff } from '../../src/preview/thumbnails/desktop-settings.js';
import { Maker } from '../../src/preview/thumbnails/maker.js';
import { Thumbnails } from '../../src/preview/thumbnails/thumbnails.js';
import Gio from '../../src/platform/gio.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { pdfOf } from '../support/documents.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';
import { makeImage, makeVideo, pngClaiming, withExif } from './samples.js';

const CACHE = `${GLib.get_user_cache_dir()}/thumbnails`;

/** As one run of the program. */
function start({ dir, defer }, timeLimit) {
  const thumbnails = new Thumbnails(timeLimit);
  defer(() => thumbnails.close());
  const uriOf = (name) => fileIn(dir, name).get_uri();
  return {
    async want(names, side = 128) {
      const candidates = names.map(async (name) => {
        const details = detailsOf(await queryDetails(fileIn(dir, name), null));
        return { uri: uriOf(name), name, details };
      });
      thumbnails.want(await Promise.all(candidates), side);
    },
    sizeOf(name) {
      const texture = thumbnails.textureOf(uriOf(name));
      return texture && `${texture.width}x${texture.height}`;
    },
    pathOf: (folder, name) =>
      `${folder}/${GLib.compute_checksum_for_string(GLib.ChecksumType.MD5, uriOf(name), -1)}.png`,
  };
}

function installCommand({ defer }, command) {
  const folder = `${GLib.get_user_data_dir()}/thumbnailers`;
  makeFiles(folder, {
    'test.thumbnailer': `[Thumbnailer Entry]\nExec=${command}\nMimeType=application/epub+zip;\n`,
  });
  defer(() => shell(folder, 'rm test.thumbnailer'));
}

/** For a system that forbids sandboxes. It gets the file as $1 and the output as $2, and notes each call. */
async function installThumbnailer(context, script) {
  const { dir, defer } = context;
  makeFiles(dir, {
    calls: '',
    script: `echo "\${1##*/}" >> ${dir}/calls\n${script}`,
    // As on Ubuntu. Only at such words does glycin decode pictures without its own sandbox.
    'bin/bwrap': '#!/bin/sh\necho "bwrap: setting up uid map: Permission denied" >&2; exit 1\n',
  });
  await shell(dir, 'chmod +x bin/bwrap');
  const path = GLib.getenv('PATH');
  GLib.setenv('PATH', `${dir}/bin:${path}`, true);
  defer(() => GLib.setenv('PATH', path, true));
  installCommand(context, `sh ${dir}/script %i %o`);
  return () => readText(dir, 'calls').trim().split('\n').sort();
}

test('images, PDF files and videos get thumbnails that GIO accepts, and are private', async (context) => {
  const { dir } = context;
  await makeImage(dir, 'a b.jpg', '800x400', 'xc:red');
  await shell(dir, `cp 'a b.jpg' sideways.jpg; cp 'a b.jpg' $'\\xff.jpg'`);
  withExif(`${dir}/sideways.jpg`, 6);
  await makeVideo(dir, 'a.webm');
  makeFiles(dir, { 'a.pdf': pdfOf(['One']) });
  const names = ['a b.jpg', '\\xff.jpg', 'sideways.jpg', 'a.pdf', 'a.webm'];
  const { want, sizeOf, pathOf } = start(context);
  await want(names);
  await becomes(() => names.map(sizeOf), ['128x64', '128x64', '64x128', '90x128', '128x96']);
  for (const name of names) {
    const info = fileIn(dir, name).query_info('thumbnail::*', 0, null);
    equal([name, info.get_attribute_boolean('thumbnail::is-valid')], [name, true]);
  }
  equal(await shell(CACHE, 'stat -c %a normal "$1"', pathOf('normal', 'a.pdf')), '700\n600\n');
  await want(['a b.jpg'], 256);
  await becomes(() => sizeOf('a b.jpg'), '256x128');
});

test('that of another app is used, until the photo is edited', async (context) => {
  const { dir } = context;
  await makeImage(dir, 'a.jpg', '800x400', 'xc:red');
  const { want, sizeOf, pathOf } = start(context);
  await shell(
    dir,
    `touch -d @1700000000 a.jpg; mkdir -p "\${1%/*}"
     convert -size 9x9 xc:blue -set Thumb::URI "$2" -set Thumb::MTime 1700000000 "$1"`,
    `${CACHE}/${pathOf('large', 'a.jpg')}`,
    fileIn(dir, 'a.jpg').get_uri(),
  );
  await want(['a.jpg']);
  await becomes(() => sizeOf('a.jpg'), '9x9');
  await makeImage(dir, 'a.jpg', '400x800', 'xc:red');
  await want(['a.jpg']);
  await becomes(() => sizeOf('a.jpg'), '64x128');
});

test('a thumbnailer that hangs or crashes is not asked again until the file changes', async (context) => {
  const { dir } = context;
  const calls = await installThumbnailer(
    context,
    `case $(cat "$1") in hang) exec sleep 600.5 ;; crash) kill -SEGV $$ ;; esac
     convert -size 300x150 xc:red "png:$2"`,
  );
  const odd = '$(touch x) -%o.epub';
  makeFiles(dir, { 'hang.epub': 'hang', 'crash.epub': 'crash', [odd]: 'good', 'new.epub': 'good' });
  // On a busy machine a sound file may need more than the short limit.
  await start(context, 3).want(['hang.epub']);
  const first = start(context);
  await first.want(['crash.epub', odd]);
  await becomes(() => first.sizeOf(odd), '128x64');
  for (const name of ['hang.epub', 'crash.epub'])
    await eventually(() => ok(exists(CACHE, first.pathOf('fail/file-tree', name)), name));
  equal(await shell(dir, 'pgrep -fx "sleep 600.5" || true'), '');

  const { want, sizeOf } = start(context);
  makeFiles(dir, { 'crash.epub': 'mended' });
  await want(['hang.epub', odd, 'crash.epub', 'new.epub']);
  await becomes(() => ['crash.epub', 'new.epub', odd].map(sizeOf), Array(3).fill('128x64'));
  equal(sizeOf('hang.epub'), null);
  equal(calls(), [odd, 'crash.epub', 'crash.epub', 'hang.epub', 'new.epub']);
});

test('in GNOME’s sandbox a thumbnailer sees only its file, and one that hangs is ended', async (context) => {
  const { dir } = context;
  const sandbox = 'bwrap --unshare-all --ro-bind / / --proc /proc true';
  await shell(dir, sandbox).catch(() => context.skip('this system forbids sandboxes'));
  await makeImage(dir, 'a.png', '30x20', 'xc:red');
  await shell(dir, 'cp a.png good.epub; echo hang > hang.epub; touch secret');
  const script = `grep -q hang $0 && exec sleep 600.6; test ! -e ${dir}/secret && cp $0 $1`;
  installCommand(context, `/bin/sh -c '${script}' %i %o`);
  await start(context, 3).want(['hang.epub']);
  const { want, sizeOf, pathOf } = start(context);
  await want(['good.epub']);
  await becomes(() => sizeOf('good.epub'), '30x20');
  await eventually(() => ok(exists(CACHE, pathOf('fail/file-tree', 'hang.epub'))));
  await becomes(() => shell(dir, 'pgrep -fx "sleep 600.6" || true'), '');
});

test('a pipe, code, a bomb and what is out of view get none, and hold nothing up', async (context) => {
  const { dir } = context;
  await makeImage(dir, 'good.png', '8x4', 'xc:red');
  makeFiles(dir, { 'bomb.png': pngClaiming(60_000), 'a.ts': 'let a;', 'empty.png': '' });
  await shell(
    dir,
    'mkfifo pipe.png; cp good.png unseen.png; cp good.png shut.png; chmod 0 shut.png',
  );
  const { want, sizeOf, pathOf } = start(context);
  await want(['pipe.png', 'a.ts', 'empty.png', 'shut.png', 'bomb.png', 'good.png']);
  await becomes(() => sizeOf('good.png'), '8x4');
  await eventually(() => ok(exists(CACHE, pathOf('fail/file-tree', 'bomb.png'))));
  for (const name of ['pipe.png', 'a.ts', 'empty.png', 'shut.png', 'unseen.png'])
    ok(!['normal', 'fail/file-tree'].some((folder) => exists(CACHE, pathOf(folder, name))), name);
});

test('a thumbnail is of the file that has the name now', async (context) => {
  const { dir } = context;
  await shell(
    dir,
    'convert -size 64x32 xc:red a.bmp; convert -size 32x64 xc:red b.bmp; cp a.bmp c.bmp; cp b.bmp d.bmp; touch -d @1700000000 ?.bmp',
  );
  const first = start(context);
  await shell(
    dir,
    'mkdir -p "${1%/*}"; convert -size 9x9 xc:blue -set Thumb::MTime 1700000000 "$1"',
    `${CACHE}/${first.pathOf('normal', 'c.bmp')}`,
  );
  const names = ['a.bmp', 'c.bmp'];
  await first.want(names);
  await becomes(() => names.map(first.sizeOf), ['64x32', '9x9']);
  await shell(dir, 'mv b.bmp a.bmp; mv d.bmp c.bmp');
  await first.want(names);
  equal(names.map(first.sizeOf), [null, null]);
  await becomes(() => names.map(first.sizeOf), ['32x64', '32x64']);
});

test('a picture with no ending gets one by its contents', async (context) => {
  await shell(context.dir, 'convert -size 64x32 xc:red jpeg:scan');
  const { want, sizeOf } = start(context);
  await want(['scan']);
  await becomes(() => sizeOf('scan'), '64x32');
});

test('a video whose codec is installed later gets one then', async (context) => {
  const { dir } = context;
  await shell(
    dir,
    `gst-launch-1.0 -q videotestsrc num-buffers=10 ! video/x-raw,width=160,height=120 ! vp8enc deadline=1 ! \\
    webmmux name=mux ! filesink location=a.webm audiotestsrc num-buffers=10 ! audioconvert ! vorbisenc ! mux.`,
  );
  GLib.setenv('GST_PLUGIN_FEATURE_RANK', 'vp8dec:0,avdec_vp8:0,vp8alphadecodebin:0', true);
  const maker = new Maker();
  const order = {
    uri: fileIn(dir, 'a.webm').get_uri(),
    contentType: 'video/webm',
    side: 128,
    decoder: 'media',
    thumbnailer: ['false'],
    timeLimit: 20,
  };
  await maker
    .make(order, new Gio.Cancellable())
    .finally(() => GLib.unsetenv('GST_PLUGIN_FEATURE_RANK'));
  maker.close();
  const { want, sizeOf, pathOf } = start(context);
  equal(
    ['normal', 'fail/file-tree'].map((folder) => exists(CACHE, pathOf(folder, 'a.webm'))),
    [false, false],
  );
  await want(['a.webm']);
  await becomes(() => sizeOf('a.webm'), '128x96');
});

test('none is made that the desktop’s settings forbid', async (context) => {
  const settings = new Gio.Settings({ schema_id: 'org.gnome.desktop.thumbnailers' });
  context.defer(() => ['disable', 'disable-all'].forEach((key) => settings.reset(key)));
  for (const name of ['a.jpg', 'b.png']) await makeImage(context.dir, name, '8x4', 'xc:red');
  const { want, sizeOf, pathOf } = start(context);
  settings.set_strv('disable', ['image/jpeg']);
  await want(['a.jpg', 'b.png']);
  await becomes(() => sizeOf('b.png'), '8x4');
  ok(!exists(CACHE, pathOf('normal', 'a.jpg')));
  equal(isTurnedOff('image/png'), false);
  settings.set_boolean('disable-all', true);
  await becomes(() => isTurnedOff('image/png'), true);
});
