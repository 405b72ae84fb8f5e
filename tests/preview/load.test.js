// needs: time
import GLib from 'gi://GLib';

import { isCancelled } from '../../src/platform/errors.js';
import Gio, { callAsync } from '../../src/platform/gio.js';
import { loadPreview } from '../../src/preview/load.js';
import { countItems } from '../../src/sizes/count-items.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import {
  becomes,
  equal,
  eventually,
  matches,
  ok,
  rejection,
  sleep,
  test,
} from '../support/harness.js';
import { Random } from '../support/random.js';
import { saveSentences, SENTENCES } from '../support/sentences.js';
import { serveDav } from '../support/server.js';
import { makeImage, pngClaiming } from './samples.js';

const load = (dir, path, match) => loadPreview(fileIn(dir, path), new Gio.Cancellable(), { match });
const contentOf = async (...args) => (await load(...args)).content;

/** The number in the file of the marked line, and the marked text. */
function marked({ text, firstLine, match }) {
  return [
    firstLine + match.line,
    [...text.split('\n')[match.line]].slice(match.from, match.to).join(''),
  ];
}

test('the same text previews alike however it was saved', async ({ dir }) => {
  const text = 'Café “crème” – 5 €\n\tsecond line';
  makeFiles(dir, { plain: `${text}\n` });
  await shell(
    dir,
    `(printf '\\xef\\xbb\\xbf'; cat plain) > bom; sed 's/$/\\r/' plain > crlf; tr '\\n' '\\r' < plain > cr
     for to in UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do iconv -t $to bom > $to; done
     iconv -t UTF-16LE crlf > bare-le; iconv -t UTF-16BE plain > bare-be; iconv -t CP1252 crlf > Windows-1252`,
  );
  const named = ['UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE', 'Windows-1252'];
  for (const name of ['plain', 'bom', 'crlf', 'cr', 'bare-le', 'bare-be', ...named]) {
    const content = await contentOf(dir, name, { line: 2, text: 'SECOND' });
    equal([content.text, content.more, marked(content)], [text, false, [2, 'second']], name);
    if (named.includes(name)) equal(content.encoding, name);
  }
});

test('a sentence in a legacy encoding is legible, and another encoding can be chosen', async ({
  dir,
}) => {
  await saveSentences(dir);
  for (const [at, [name, , sentence]] of SENTENCES.entries()) {
    const { text, encoding } = await contentOf(dir, `${at}`);
    equal([text, encoding], [`\n${sentence}`, name]);
  }
  makeFiles(dir, { bytes: Uint8Array.of(0x93, 0xfa, 0x20, 0x98, 0x0a, 0x96, 0x7b) });
  const readAs = async (encoding) =>
    (await loadPreview(fileIn(dir, 'bytes'), new Gio.Cancellable(), { encoding })).content.text;
  equal(
    [await readAs('Shift-JIS'), await readAs('Windows-1251')],
    ['日 \ufffd\n本', '“ъ \ufffd\n–{'],
  );
});

test('stray bytes and control characters in text are shown, not obeyed', async ({ dir }) => {
  await shell(dir, `printf 'é é \\xff \\x1b[0m\\0\\xe2\\x80\\xae<b>' > $'\\xff.txt'`);
  equal((await contentOf(dir, '\\xff.txt')).text, 'é é \ufffd ␛[0m␀\ufffd<b>');
});

test('random bytes are never taken for text', async ({ dir }) => {
  const random = new Random(1);
  for (let round = 0; round < 50; round++) {
    makeFiles(dir, { 'f.txt': Uint8Array.from({ length: 600 }, () => random.below(256)) });
    equal((await contentOf(dir, 'f.txt')).kind, 'other');
  }
});

test('a FIFO or device named notes.txt is never opened', async ({ dir }) => {
  makeFiles(dir, { 'zero.txt': { link: '/dev/zero' } });
  await shell(dir, 'mkfifo notes.txt');
  // The writer gets on only when the other end is opened.
  const writer = shell(dir, ': > notes.txt; touch opened');
  for (const name of ['notes.txt', 'zero.txt'])
    matches((await contentOf(dir, name)).note, /never opened/);
  await sleep(200);
  const opened = exists(dir, 'opened');
  await Promise.all([writer, shell(dir, 'timeout 5 cat notes.txt')]);
  equal(opened, false);
});

test('a 5 GB log and a 50 MB line give a bounded preview', async ({ dir }) => {
  await shell(
    dir,
    `seq 100000 > log; truncate -s 5G log; head -c 50M /dev/zero | tr '\\0' x > line`,
  );
  const log = await load(dir, 'log');
  equal([log.size, log.content.lineCount, log.content.more], [5 * 2 ** 30, 3000, true]);
  const line = await contentOf(dir, 'line');
  equal([line.text, line.more, line.shortened], [`${'x'.repeat(1000)}…`, true, true]);
  const far = await contentOf(dir, 'log', { line: 100_002, text: 'x' });
  equal([far.firstLine, far.match, far.matchOutOfReach], [1, null, true]);
});

test('a match is found at any line, in any encoding', async ({ dir }) => {
  // U+010A and U+0A0A hold the byte of a line feed in UTF-16.
  await shell(
    dir,
    `seq -f 'Ċਊ😀 <%g>' 60000 > 8; for to in 16 32; do iconv -t UTF-$to 8 > $to; done`,
  );
  const random = new Random(2);
  const lines = [
    1,
    21,
    22,
    2980,
    2981,
    60_000,
    ...Array.from({ length: 6 }, () => 1 + random.below(60_000)),
  ];
  for (const name of ['8', '16', '32']) {
    for (const line of lines) {
      equal(
        marked(await contentOf(dir, name, { line, text: `<${line}>` })),
        [line, `<${line}>`],
        name,
      );
    }
  }
});

test('a match far along a line is brought into view', async ({ dir }) => {
  makeFiles(dir, { f: `first\n${'😀'.repeat(9001)}xa.*(b${'y'.repeat(5000)}\n` });
  equal(marked(await contentOf(dir, 'f', { line: 2, text: 'a.*(b' })), [2, 'a.*(b']);
  equal(marked(await contentOf(dir, 'f', { line: 1, text: 'edited away' })), [1, '']);
  equal((await contentOf(dir, 'f', { line: 9, text: 'gone' })).match, null);
});

test('images are scaled down, turned upright, and known without their ending', async ({ dir }) => {
  await makeImage(dir, 'wide.jpg', '3200x800', 'xc:blue');
  await makeImage(dir, 'small.png', '3x2', 'xc:#ff000080');
  await shell(
    dir,
    `convert -size 40x20 xc:red -depth 8 -orient right-top turned.tiff; mv small.png $'\\xff'`,
  );
  makeFiles(dir, { 'd.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"/>' });
  const sizes = async (name) => {
    const { width, height, pixels } = await contentOf(dir, name);
    return [width, height, pixels?.width, pixels?.height];
  };
  equal(await sizes('wide.jpg'), [3200, 800, 1600, 400]);
  equal(await sizes('turned.tiff'), [20, 40, 20, 40]);
  equal(await sizes('d.svg'), [20, 10, 1600, 800]);
  equal([...(await contentOf(dir, '\\xff')).pixels.bytes.toArray().slice(0, 4)], [255, 0, 0, 128]);
  equal((await contentOf(dir, 'd.svg', { line: 1, text: 'svg' })).kind, 'text');
});

test('huge and damaged images are refused with the reason', async ({ dir }) => {
  makeFiles(dir, {
    'bomb.png': pngClaiming(60_000),
    'bad.png': pngClaiming(9).slice(0, 20),
    'big.png': pngClaiming(9),
  });
  await shell(dir, 'truncate -s 1G big.png');
  matches((await contentOf(dir, 'bomb.png')).note, /60,000 × 60,000/);
  matches((await contentOf(dir, 'bad.png')).note, /damaged/);
  matches((await contentOf(dir, 'big.png')).note, /larger than 100/);
});

test('cancelling ends the decoder', async ({ dir }) => {
  const slow = '<filter id="f"><feTurbulence baseFrequency=".9" numOctaves="9"/></filter>';
  const shapes = '<rect width="9" height="9" filter="url(#f)"/>'.repeat(200);
  makeFiles(dir, {
    'slow.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${slow}${shapes}</svg>`,
  });
  const ours = new Gio.Credentials().get_unix_pid();
  // With glycin the work is done further down, in a sandbox.
  const below =
    'below() { for pid in $(pgrep -P $1); do [ $pid = $$ ] || { echo $pid; below $pid; }; done; }';
  const busy = `${below}; for pid in $(below $1); do [ $(ps -o times= -p $pid) -lt 1 ] || echo $pid; done`;
  const cancellable = new Gio.Cancellable();
  const loading = rejection(loadPreview(fileIn(dir, 'slow.svg'), cancellable));
  const decoder = await eventually(async () => /\d+/.exec(await shell(dir, busy, `${ours}`))[0]);
  cancellable.cancel();
  ok(isCancelled(await loading));
  // Left alone, it would go on until its 20 seconds are used up.
  const state = () => shell(dir, 'ps -o stat= -p $1 | grep -v ^Z || true', decoder);
  await eventually(async () => equal(await state(), ''), 12_000);
  await becomes(() => shell(GLib.get_tmp_dir(), 'ls -A | grep -v "^t-" || true'), '');
});

test('folders, binaries, links, and what is empty, shut or gone', async ({ dir }) => {
  makeFiles(dir, {
    'd/a': '12',
    'd/.b': '345',
    'd/sub/c': 'deep',
    empty: '',
    shut: 'x',
    broken: { link: 'no\nwhere' },
    bin: Uint8Array.of(0, 1, 2, 65, 255, 0, 0, 0, 66),
  });
  await shell(dir, 'chmod 0 shut');
  equal(await contentOf(dir, 'd'), {
    kind: 'folder',
    folders: 1,
    files: 2,
    hidden: 1,
    bytes: 5,
    more: false,
  });
  const { views, view } = await load(dir, 'bin');
  equal([views, view], [['details', 'bytes'], 'details']);
  const bytes = await loadPreview(fileIn(dir, 'bin'), new Gio.Cancellable(), { view: 'bytes' });
  equal(bytes.content.runs[0].text, `00 01 02 41 ff 00 00 00  ...A....\n42${' '.repeat(23)}B`);
  equal((await load(dir, 'broken')).linkTarget, 'no␊where');
  const notes = {
    broken: /missing/,
    empty: /empty/,
    shut: /^Permission denied$/,
    gone: /^No such file/,
  };
  for (const [name, note] of Object.entries(notes))
    matches((await contentOf(dir, name)).note, note);
});

test('previews and counts work where only GVfs can read', async (context) => {
  const { dir } = context;
  makeFiles(dir, { 'served/d/notes.txt': 'far away\n', 'served/d/.hidden-one': '' });
  await makeImage(dir, 'served/d/p.png', '30x20', 'xc:red');
  const folder = Gio.File.new_for_uri(`${(await serveDav(context)).uri}d`);
  await callAsync(
    (done) => folder.mount_enclosing_volume(0, null, null, done),
    (result) => folder.mount_enclosing_volume_finish(result),
  );
  const cancellable = new Gio.Cancellable();
  const remote = async (file) => (await loadPreview(file, cancellable)).content;
  equal((await remote(folder.get_child('notes.txt'))).text, 'far away');
  equal((await remote(folder.get_child('p.png'))).width, 30);
  equal((await remote(folder)).files, 3);
  equal(
    [
      (await countItems(folder, true, cancellable)).items,
      (await countItems(folder, false, cancellable)).items,
    ],
    [3, 2],
  );
});
