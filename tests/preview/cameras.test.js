// Photos and videos as cameras and phones write them. The RAW files follow their formats' layouts.
// needs: time
import GLib from 'gi://GLib';

import { readDatesTaken } from '../../src/files/camera/dates.js';
import Gio from '../../src/platform/gio.js';
import { loadPreview } from '../../src/preview/load.js';
import { SAMPLES } from '../samples/index.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { BLUE, makeImage, withExif } from './samples.js';

const TAKEN = new Date(2024, 2, 1, 10, 30).getTime() / 1000;
const DATE = '2024:03:01 10:30:00\0';

const text = (words) => [...new TextEncoder().encode(words)];
const big = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
const little = (value) => big(value).reverse();
const box = (type, ...contents) => [
  ...big(contents.flat().length + 8),
  ...text(type),
  ...contents.flat(),
];
const field = (tag, type, count, value) => [
  ...little(tag | (type << 16)),
  ...little(count),
  ...little(value),
];
const directory = (...fields) => [fields.length, 0, ...fields.flat(), 0, 0, 0, 0];

/** It says that the picture lies on its side. */
const tiff = (signature) => [
  ...text(signature),
  ...little(8),
  ...directory(field(0x112, 3, 1, 6), field(0x8769, 4, 1, 38)),
  ...directory(field(0x9003, 2, DATE.length, 56)),
  ...text(DATE),
];

async function makeRawFiles(dir) {
  await makeImage(dir, 'small.jpg', '160x120', 'xc:red');
  await makeImage(dir, 'large.jpg', '640x480', 'xc:blue');
  await shell(dir, 'cp large.jpg tagged.jpg');
  withExif(`${dir}/tagged.jpg`, 6);
  const [small, large, tagged] = ['small', 'large', 'tagged'].map((name) => [
    ...GLib.file_get_contents(`${dir}/${name}.jpg`)[1],
  ]);
  // The sensor's data is a lossless JPEG, and the largest of all.
  const sensor = [
    0xff,
    0xd8,
    0xff,
    0xc3,
    0,
    11,
    14,
    16,
    0,
    16,
    0,
    1,
    1,
    17,
    0,
    0xff,
    0xda,
    0,
    2,
    ...Array(20).fill(7),
    0xff,
    0xd9,
  ];
  const pictures = [...small, ...sensor, ...large];
  const shot = [
    ...text('II*\0'),
    ...little(8),
    ...directory(field(0x9003, 2, DATE.length, 26)),
    ...text(DATE),
  ];
  const canon = box('uuid', Array(16).fill(1), box('CMT1', tiff('II*\0')), box('CMT2', shot));
  const files = {
    'a.nef': [...tiff('II*\0'), ...pictures],
    'a.ORF': [...tiff('IIRO'), ...pictures],
    'a.rw2': [...tiff('IIU\0'), ...pictures],
    'a.raf': [
      ...text('FUJIFILMCCD-RAW '.padEnd(84)),
      ...big(92),
      ...big(tagged.length),
      ...tagged,
      ...sensor,
    ],
    'a.CR3': [
      ...box('ftyp', text('crx \0\0\0\x01crx isom')),
      ...box('moov', canon),
      ...box('mdat', pictures),
    ],
  };
  for (const [name, bytes] of Object.entries(files))
    makeFiles(dir, { [name]: Uint8Array.from(bytes) });
  return Object.keys(files);
}

test('a RAW file shows its largest picture, upright', async ({ dir }) => {
  for (const name of await makeRawFiles(dir)) {
    const { width, height, pixels, tags } = (
      await loadPreview(fileIn(dir, name), new Gio.Cancellable())
    ).content;
    const isBlue = pixels.bytes.toArray()[2] > 200;
    equal(
      [name, width, height, pixels.width, isBlue, tags.taken],
      [name, 480, 640, 480, true, TAKEN],
    );
  }
});

test('RAW files, HEIC and videos tell when they were taken', async ({ dir }) => {
  const raw = await makeRawFiles(dir);
  makeFiles(dir, { ...SAMPLES, ...BLUE, 'cut.mov': SAMPLES['iphone.mov'].subarray(0, 40) });
  await shell(
    dir,
    'cp a.avif none.avif; exiftool -q -DateTimeOriginal="$1" a.heic a.avif; mkfifo pipe.jpg',
    DATE.slice(0, -1),
  );
  const dated = [...raw, 'a.heic', 'a.avif', 'android.mp4', 'iphone.mov'];
  const undated = ['none.avif', 'cut.mov', 'pipe.jpg', 'gone.jpg', 'letter.pdf'];
  const names = [...undated, ...dated];
  const dates = await readDatesTaken(
    names.map((name) => fileIn(dir, name).get_uri()),
    new Gio.Cancellable(),
  );
  equal(
    dates.map((date, at) => [names[at], date]),
    names.map((name) => [name, dated.includes(name) ? TAKEN : null]),
  );
});
