// Previews that need a decoder.
// needs: time
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { loadPreview } from '../../src/preview/load.js';
import { play } from '../../src/preview/player.js';
import { SAMPLES } from '../samples/index.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { makeZip, pdfOf } from '../support/documents.js';
import { equal, matches, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { BLUE, makeImage, makeSound, makeVideo, withExif } from './samples.js';

const load = (dir, path, request) => loadPreview(fileIn(dir, path), new Gio.Cancellable(), request);
const contentOf = async (...args) => (await load(...args)).content;
const textOf = ({ runs }) => runs.map(({ text }) => text).join('');

/** The strongest of red, green and blue in the first pixel. */
function hueOf({ bytes }) {
  const pixel = [...bytes.toArray().subarray(0, 3)];
  return ['red', 'green', 'blue'][pixel.indexOf(Math.max(...pixel))];
}

const linesOf = ({ children }, prefix = '') =>
  [...children.values()]
    .flatMap((node) =>
      node.children
        ? linesOf(node, `${prefix}${node.name}/`)
        : `${prefix}${node.name} ${node.size}`,
    )
    .sort();

test('WebP, AVIF and HEIC are shown', async ({ dir }) => {
  await makeImage(dir, 'a.webp', '128x64', 'xc:blue');
  makeFiles(dir, BLUE);
  for (const name of ['a.webp', 'a.avif', 'a.heic']) {
    const { width, height, pixels, note } = await contentOf(dir, name);
    equal([name, note, width, height, pixels && hueOf(pixels)], [name, null, 128, 64, 'blue']);
  }
});

test('a photo is upright, and tells its camera and its day', async ({ dir }) => {
  await makeImage(dir, 'a.jpg', '40x20', 'xc:red');
  withExif(`${dir}/a.jpg`, 6);
  const { width, height, tags } = await contentOf(dir, 'a.jpg');
  equal([width, height], [20, 40]);
  equal(tags, { camera: 'Acme Z1', taken: new Date(2024, 2, 1, 10, 30).getTime() / 1000 });
});

test('a kind of image that nothing decodes is not called damaged', async ({ dir }) => {
  makeFiles(dir, { 'a.xcf': `gimp xcf v011${'\0'.repeat(64)}` });
  matches((await contentOf(dir, 'a.xcf')).note, /^No decoder is installed .*GIMP/);
});

test('a PDF of 2,000 pages, one with a password, and one that is cut off', async ({ dir }) => {
  const long = pdfOf(Array.from({ length: 2000 }, (_none, at) => `Page ${at}`));
  makeFiles(dir, { 'long.pdf': long, 'cut.pdf': long.slice(0, long.length / 2) });
  makeFiles(dir, { 'short.pdf': pdfOf(['Secret']) });
  await shell(dir, 'qpdf --encrypt user owner 256 -- short.pdf locked.pdf');
  const { pageCount, pixels, render } = await contentOf(dir, 'long.pdf');
  equal([pageCount, pixels.width, pixels.height], [2000, 707, 1000]);
  const last = (await render(1999, 300, new Gio.Cancellable())).bytes.toArray();
  ok(last.includes(255) && last.some((byte) => byte < 60), 'it has paper and ink');
  matches((await contentOf(dir, 'locked.pdf')).note, /has a password/);
  const cut = await contentOf(dir, 'cut.pdf');
  ok(cut.pixels || /damaged or cut off/.test(cut.note), cut.note);
});

test('sound and video tell their length and tags, and a video has a still', async ({ dir }) => {
  await makeSound(dir, 'a.ogg');
  await makeVideo(dir, 'a.webm', 'green');
  const sound = await contentOf(dir, 'a.ogg');
  equal([sound.kind, Math.round(sound.seconds), sound.pixels], ['media', 2, undefined]);
  equal(sound.tags, { title: '<b>Hum', artist: 'Oscillator' });
  const { seconds, width, height, pixels } = await contentOf(dir, 'a.webm');
  equal([Math.round(seconds), width, height, hueOf(pixels)], [3, 160, 120, 'green']);

  const [frames, positions] = [[], []];
  const isWhole = await play(
    { uri: fileIn(dir, 'a.webm').get_uri(), from: 2, width: 80, height: 60 },
    new Gio.Cancellable(),
    (frame) => frames.push(hueOf(frame)),
    (position) => positions.push(position),
  );
  equal([isWhole, [...new Set(frames)]], [true, ['green']]);
  ok(frames.length <= 11 && Math.min(...positions) >= 2, `${frames.length}, at ${positions}`);
});

test('a codec that is missing is named', async ({ dir, defer }) => {
  await makeVideo(dir, 'a.webm');
  GLib.setenv('GST_PLUGIN_FEATURE_RANK', 'vp8dec:NONE,avdec_vp8:NONE', true);
  defer(() => GLib.unsetenv('GST_PLUGIN_FEATURE_RANK'));
  matches((await contentOf(dir, 'a.webm')).note, /plugin is missing: .*VP8/);
});

test('nothing that a playlist or Markdown names is fetched', async ({ dir, defer }) => {
  const service = new Gio.SocketService();
  const loopback = Gio.InetSocketAddress.new_from_string('127.0.0.1', 0);
  const [, { port }] = service.add_address(loopback, Gio.SocketType.STREAM, 0, null);
  let calls = 0;
  service.connect('incoming', (_service, connection) => (calls++, connection.close(null)));
  defer(() => service.stop());
  const address = `http://127.0.0.1:${port}/a`;
  makeFiles(dir, {
    'a.mp4': `#EXTM3U\n#EXT-X-TARGETDURATION:9\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:9,\n${address}.ts\n#EXT-X-ENDLIST\n`,
    'a.md': `![A cat](${address}.png) <img src="${address}.png">`,
  });
  equal((await contentOf(dir, 'a.mp4')).kind, 'text');
  equal(textOf(await contentOf(dir, 'a.md')), '[A cat] \n');
  equal(calls, 0);
});

test('Markdown is rendered, and is text when that is asked for', async ({ dir }) => {
  const source = `---\ntitle: x\n---\n# Tea &amp; <b>cake</b>\n\n3. **hot**\n4. \`a<b\`\n   - inner\n\n|a|b|\n|-|-|\n|1|2|\n`;
  makeFiles(dir, { 'a.md': source.replaceAll('\n', '\r\n') });
  const { views, content } = await load(dir, 'a.md');
  equal(views, ['rendered', 'text']);
  equal(textOf(content), 'Tea & cake\n3. hot\n4. a<b\n• inner\na  │  b\n1  │  2\n');
  const run = (words) => content.runs.find(({ text }) => text === words);
  equal([run('hot').styles, run('a<b').styles, run('inner').depth], [['strong'], ['code'], 2]);
  equal((await contentOf(dir, 'a.md', { view: 'text' })).text, source.trimEnd());
  equal((await load(dir, 'a.md', { match: { line: 4, text: 'Tea' } })).view, 'text');
});

test('an office file shows its picture if it has one, and its text', async ({ dir }) => {
  await makeImage(dir, 'page.png', '30x40', 'xc:red');
  const picture = GLib.file_get_contents(`${dir}/page.png`)[1];
  await makeZip(dir, 'a.odt', {
    'content.xml': '<x><text:p>Grüße</text:p><text:p>Two</text:p></x>',
    'Thumbnails/thumbnail.png': picture,
  });
  await makeZip(dir, 'a.docx', { 'word/document.xml': '<w:p><w:t>Words</w:t></w:p>' });
  const odt = await load(dir, 'a.odt');
  equal([odt.views, hueOf(odt.content.pixels)], [['picture', 'text'], 'red']);
  equal(textOf(await contentOf(dir, 'a.odt', { view: 'text' })), 'Grüße\nTwo');
  const docx = await load(dir, 'a.docx');
  equal([docx.views, textOf(docx.content)], [['text'], 'Words']);
});

test('an archive is a tree, also with old names, and as far as it can be read', async ({ dir }) => {
  makeFiles(dir, { 'in/d/Grüße': '12345', 'in/top': '1' });
  await shell(
    dir,
    `export LC_ALL=C.UTF-8
     for name in a.zip a.tar.gz a.tar.xz a.7z; do bsdtar -C in -acf $name d top; done
     mkdir old; cd old; printf 12 > $'B\\x81ro\\\\Men\\x81.txt'; LC_ALL=C zip -q ../old.zip *; cd ..
     head -c 200k /dev/urandom > in/z; tar -C in -cf - top z d | head -c 100k > cut.tar`,
  );
  for (const name of ['a.zip', 'a.tar.gz', 'a.tar.xz', 'a.7z'])
    equal([name, linesOf((await contentOf(dir, name)).top)], [name, ['d/Grüße 5', 'top 1']]);
  equal(linesOf((await contentOf(dir, 'old.zip')).top), ['Büro/Menü.txt 2']);
  const cut = await contentOf(dir, 'cut.tar');
  equal(linesOf(cut.top), ['top 1', 'z 204800']);
  matches(cut.note, /cut off/);
  ok(!exists(dir, 'd'), 'nothing is unpacked');
});

test('damaged files of each kind end in a preview or a note', async ({ dir }) => {
  await makeImage(dir, 'a.jpg', '90x90', 'plasma:');
  await makeVideo(dir, 'a.webm');
  await makeZip(dir, 'a.odt', { 'content.xml': '<p>Some text</p>'.repeat(50) });
  await makeZip(dir, 'a.zip', ['a', 'b/c']);
  makeFiles(dir, { 'a.pdf': pdfOf(['One', 'Two']) });
  const random = new Random(5);
  for (const name of ['a.jpg', 'a.webm', 'a.odt', 'a.zip', 'a.pdf']) {
    const whole = GLib.file_get_contents(`${dir}/${name}`)[1];
    for (let round = 0; round < 3; round++) {
      const bytes = whole.slice(0, round === 0 ? whole.length / 2 : undefined);
      for (let flip = 0; flip < round * 20; flip++)
        bytes[16 + random.below(bytes.length - 16)] = random.below(256);
      makeFiles(dir, { [`${round}${name}`]: bytes });
      const { kind, note } = await contentOf(dir, `${round}${name}`);
      ok(kind !== 'other' || note, `${round}${name} says nothing`);
    }
  }
});

test('a spreadsheet is shown as rows, with dates as dates', async ({ dir }) => {
  makeFiles(dir, SAMPLES);
  const rows = [
    { number: 1, cells: ['Item', 'Amount', 'Paid'] },
    { number: 2, cells: ['Tea & cake', '12.5', '2024-03-01'] },
    { number: 5, cells: ['', '4711', '4711'] },
  ];
  const notes = { name: 'Notes', rows: [{ number: 1, cells: ['Second sheet'] }] };
  for (const name of ['accounts.xlsx', 'accounts.ods'])
    equal((await contentOf(dir, name)).sheets, [{ name: 'Spring', rows }, notes], name);
});

test('RTF and EPUB are shown as text', async ({ dir }) => {
  makeFiles(dir, SAMPLES);
  for (const name of ['letter.rtf', 'letter.epub'])
    matches(
      textOf(await contentOf(dir, name)),
      /^The café opens at nine sharp.*\n(.*\n)*Send an e.mail\. Привет, мир\.\n/,
    );
});
