// needs: time
import { readExtents } from '../../src/files/camera/extents.js';
import Gio from '../../src/platform/gio.js';
import { readingBegan } from '../../src/tree/value-reading.js';
import { BLUE, pngClaiming } from '../preview/samples.js';
import { MEDIA } from '../samples/media.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, eventually, ok, test } from '../support/harness.js';
import { BY_NAME, linesOf, openTree, shows } from '../support/tree.js';

/** Durations are rounded, since encoders add a little silence. */
async function tell(dir, expected) {
  const names = Object.keys(expected);
  const uris = names.map((name) => fileIn(dir, name).get_uri());
  const describe = (extent) =>
    [extent?.dimensions?.join('x'), extent?.seconds && `${Math.round(extent.seconds)}s`]
      .filter(Boolean)
      .join(' ');
  const extents = await readExtents(uris, new Gio.Cancellable());
  equal(Object.fromEntries(names.map((name, at) => [name, describe(extents[at])])), expected);
}

const all = (names, value) => Object.fromEntries(names.split(' ').map((name) => [name, value]));

test('pictures have the dimensions in which they are seen', async ({ dir }) => {
  makeFiles(dir, {
    ...MEDIA,
    ...BLUE,
    'huge.png': pngClaiming(100_000),
    'a.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="45"/>',
  });
  await shell(
    dir,
    `convert -size 301x201 xc:red a.png; tag() { exiftool -q -q -overwrite_original -n "$@"; }
     for to in a.jpg a.gif a.webp a.tif a.bmp PNG:png.jpg; do convert a.png $to; done
     convert a.png -define webp:lossless=true lossless.webp
     for ending in jpg webp tif; do cp a.$ending side.$ending; tag -Orientation=6 side.$ending; done
     cp a.jpg shrunk.jpg; tag -Orientation=3 -ExifImageWidth=4000 -IFD0:ImageWidth=4000 shrunk.jpg
     seq 150000 > notes; cp side.jpg long.jpg; tag '-Comment<=notes' long.jpg`,
  );
  await tell(dir, {
    ...all('a.png a.jpg a.gif a.webp lossless.webp a.tif a.bmp png.jpg shrunk.jpg', '301x201'),
    ...all('side.jpg side.webp side.tif long.jpg', '201x301'),
    ...all('a.heic a.avif', '128x64'),
    'odd.heic': '65x33',
    'upright.avif': '32x64',
    'a.svg': '120x45',
    'huge.png': '100000x100000',
  });
});

test('videos and sounds have their durations, also if they state none', async ({ dir }) => {
  makeFiles(dir, MEDIA);
  await shell(
    dir,
    `gst-launch-1.0 -q audiotestsrc num-buffers=30 samplesperbuffer=800 ! audio/x-raw,rate=8000 \\
       ! wavenc ! filesink location=sound.wav`,
  );
  await tell(dir, {
    'upright.mp4': '32x64 3s',
    'wide.mkv': '96x32 3s',
    ...all('recording.webm recording.mp4', '64x32 3s'),
    ...all('sound.flac sound.ogg sound.opus sound.m4a sound.mp3 sound.wav bare.mp3', '3s'),
  });
});

test('damaged files tell nothing, and the next is read all the same', async ({ dir }) => {
  makeFiles(dir, { ...MEDIA, 'empty.mp4': '', 'text.mp3': 'words', 'text.jpg': 'words' });
  await shell(
    dir,
    `for ending in jpg png webp tif; do convert -size 9x9 xc:red whole.$ending; done
     for file in whole.* odd.heic upright.mp4 wide.mkv sound.flac; do head -c 18 $file > cut.\${file#*.}; done
     mkfifo pipe.mp3; mkdir folder.png; cp whole.png closed.png; chmod 0 closed.png`,
  );
  await tell(dir, {
    ...all('cut.jpg cut.png cut.webp cut.tif cut.heic cut.mp4 cut.mkv cut.flac', ''),
    ...all('empty.mp4 text.mp3 text.jpg pipe.mp3 folder.png closed.png gone.mp4', ''),
    'whole.png': '9x9',
  });
});

test('a playlist that poses as a video fetches nothing', async ({ dir, defer }) => {
  const server = new Gio.SocketService();
  const loopback = Gio.InetSocketAddress.new_from_string('127.0.0.1', 0);
  const { STREAM } = Gio.SocketType;
  const [, address] = server.add_address(loopback, STREAM, Gio.SocketProtocol.TCP, null);
  let calls = 0;
  const handler = server.connect('incoming', () => void calls++);
  defer(() => (server.disconnect(handler), server.stop(), server.close()));
  const piece = `#EXTINF:3,\nhttp://127.0.0.1:${address.get_port()}/a.ts`;
  makeFiles(dir, { 'list.mp4': `#EXTM3U\n#EXT-X-TARGETDURATION:3\n${piece}\n#EXT-X-ENDLIST\n` });
  await tell(dir, { 'list.mp4': '' });
  equal(calls, 0);
});

test('folders are sorted by pixels and by length, and follow changes', async (context) => {
  const { dir } = context;
  makeFiles(dir, { '0.txt': '', 'v.mkv': MEDIA['wide.mkv'], 'w.mp3': MEDIA['bare.mp3'] });
  await shell(
    dir,
    `convert -size 200x2 xc:red a.png; convert -size 90x90 xc:red b.png
     cp a.png "$(printf 'c\\377.png')"`,
  );
  const readings = [];
  context.defer(readingBegan.connect((reading) => readings.push(reading)));
  const tree = await openTree(context, { column: 'dimensions', descending: true });
  equal(linesOf(tree), ['b.png', 'v.mkv', 'a.png', 'c\\xff.png', '0.txt', 'w.mp3']);
  ok(readings[0].isOver);
  equal(readings[0].count, 4);
  await shell(dir, 'convert -size 100x100 xc:red a.png');
  await shows(tree, ['a.png', 'b.png', 'v.mkv', 'c\\xff.png', '0.txt', 'w.mp3']);
  tree.setSortAndFilter({ ...BY_NAME, column: 'duration', descending: true });
  await shows(tree, ['w.mp3', 'v.mkv', '0.txt', 'a.png', 'b.png', 'c\\xff.png']);
});

test('going back to Name ends the reading, and a later order starts it anew', async (context) => {
  await shell(context.dir, 'convert -size 9x9 xc:red a.png; convert -size 20x20 xc:red b.png');
  const tree = await openTree(context);
  const bySize = { ...BY_NAME, column: 'dimensions', descending: true };
  let reading;
  const stop = readingBegan.connect((began) => {
    reading = began;
    stop();
    tree.setSortAndFilter(BY_NAME);
  });
  tree.setSortAndFilter(bySize);
  await eventually(() => ok(reading?.isOver));
  await tree.settled();
  equal([reading.count, linesOf(tree)], [0, ['a.png', 'b.png']]);
  tree.setSortAndFilter(bySize);
  await shows(tree, ['b.png', 'a.png']);
});
