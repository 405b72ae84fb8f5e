import GLib from 'gi://GLib';

import { diffFiles } from '../../src/diff/file-diff.js';
import { changesIn, folded } from '../../src/diff/folds.js';
import { MAX_LINES } from '../../src/diff/protocol.js';
import { rowsOf } from '../../src/diff/rows.js';
import { isCancelled } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { remarksOn, verdictOf } from '../../src/ui/diff/wording.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, rejection, test } from '../support/harness.js';
import { Random } from '../support/random.js';

const diffIn = (dir, options, cancellable = new Gio.Cancellable()) =>
  diffFiles([fileIn(dir, 'a'), fileIn(dir, 'b')], cancellable, options);

function diffOf(dir, a, b, options) {
  makeFiles(dir, { a, b });
  return diffIn(dir, options);
}

const encoded = (text, encoding) =>
  GLib.convert(new TextEncoder().encode(text), encoding, 'UTF-8')[0];
const shown = (line) =>
  line
    ? `${line.number} ${line.parts.map((part, at) => (at % 2 ? `[${part}]` : part)).join('')}`
    : '';
const changedIn = ({ rows }) =>
  rows.filter(({ isChanged }) => isChanged).map(({ lines }) => lines.map(shown));
const said = (diff) => Object.values(verdictOf(diff)).join(': ');

test('like lines stand side by side, with their changed words marked', async ({ dir }) => {
  const diff = await diffOf(
    dir,
    'same\nthe quick brown fox jumps\nмир и <b>труд</b>\nend\ngone\n',
    'same\nnew\nthe slow red fox jumps\nмир и <b>май</b>\nend\n',
  );
  equal(changedIn(diff), [
    ['', '2 new'],
    ['2 the [quick brown] fox jumps', '3 the [slow red] fox jumps'],
    ['3 мир и <b>[труд]</b>', '4 мир и <b>[май]</b>'],
    ['5 gone', ''],
  ]);
  equal(changesIn(diff.rows), [1, 5]);
});

test('each side of the rows is its text, and the folds cover them once', () => {
  const random = new Random(3);
  const words = ['a', 'b', 'é', '😀', '日本', ' ', ',', '\t'];
  const lineOf = () => Array.from({ length: random.below(6) }, () => random.pick(words)).join('');
  for (let round = 0; round < 200; round++) {
    const left = Array.from({ length: random.below(40) }, lineOf);
    const right = left.flatMap((line) =>
      random.below(8) ? [line] : Array.from({ length: random.below(3) }, lineOf),
    );
    const { rows } = rowsOf([left, right], 10);
    [left, right].forEach((text, side) => {
      const lines = rows.flatMap((row) => row.lines[side] ?? []);
      equal(
        lines.map(({ number, parts }) => [number, parts.join('')]),
        text.map((line, at) => [at + 1, line]),
      );
    });
    let next = 0;
    for (const { start, count } of folded(rows)) {
      equal(start, next);
      next += count;
      const near = rows.slice(Math.max(0, start - 3), next + 3);
      ok(count === 1 || near.every(({ isChanged }) => !isChanged));
    }
    equal(next, rows.length);
  }
});

test('it says when only the line endings or the encoding differ, or nothing', async ({ dir }) => {
  const text = 'Grüße aus Köln\nund München\n';
  const crlf = text.replaceAll('\n', '\r\n');
  const only = 'The Same Text: The files differ only in their';
  for (const [other, expected] of [
    [text, 'No Differences: The two files are equal, byte for byte.'],
    [crlf, `${only} line endings.`],
    [text.replaceAll('\n', '\r'), `${only} line endings.`],
    [text.trimEnd(), `${only} line endings.`],
    [`\ufeff${text}`, `${only} encoding.`],
    [encoded(text, 'CP1252'), `${only} encoding.`],
    [encoded(crlf, 'UTF-16'), `${only} encoding and their line endings.`],
  ])
    equal(said(await diffOf(dir, text, other)), expected);
});

test('a change is found across encodings, in a stray byte, and in an empty file', async ({
  dir,
}) => {
  const wide = encoded('один\r\nтри\r\n', 'UTF-16');
  equal(changedIn(await diffOf(dir, 'один\nдва\n', wide)), [['2 [два]', '2 [три]']]);
  const stray = (byte) => Uint8Array.from([...new TextEncoder().encode('ééé '), byte]);
  equal(changedIn(await diffOf(dir, stray(0xfe), stray(0xff))), [
    ['1 ééé [\ufffd]', '1 ééé [\ufffd]'],
  ]);
  equal(changedIn(await diffOf(dir, '', '\n')), [['', '1 ']]);
});

test('lines that only look alike differ, and it says why', async ({ dir }) => {
  const diff = await diffOf(dir, 'caf\u00e9', 'cafe\u0301');
  equal(remarksOn(diff), 'Some lines look alike, and differ in their Unicode form.');
});

test('a very long line keeps its change in sight', async ({ dir }) => {
  const around = 'word '.repeat(100_000);
  const diff = await diffOf(dir, `${around}one${around}`, `${around}six${around}`);
  const [[left, right]] = changedIn(diff);
  ok(diff.hasShortenedLines && left.length < 1000);
  ok(left.includes('[one]') && right.includes('[six]'), left);
});

test('other files, and texts past a limit, are compared by their bytes', async ({ dir }) => {
  const bytes = (last) =>
    Uint8Array.from({ length: 300_000 }, (_, at) => (at < 299_999 ? at : last));
  const sameSize = 'The Files Differ: They have the same size, but not the same bytes.';
  equal((await diffOf(dir, bytes(1), bytes(1))).areEqual, true);
  equal(said(await diffOf(dir, bytes(1), bytes(2))), sameSize);
  equal(
    said(await diffOf(dir, bytes(1), 'text')),
    'The Files Differ: They do not have the same number of bytes.',
  );
  const many = '\n'.repeat(MAX_LINES);
  equal((await diffOf(dir, `${many}a`, `${many}b`)).limit, 'lines');
  await shell(dir, 'yes | head -c 20000001 >a; cp a b; printf n | dd of=b bs=1 seek=20000000');
  ok(said(await diffIn(dir)).startsWith(`${sameSize} Lines are compared in files of up to 20`));
  await shell(dir, 'seq 50000 >a; tac a >b');
  equal((await diffIn(dir, { seconds: 0.01 })).limit, 'time');
});

test('a link to the other file is no copy; what cannot be read is named', async ({ dir }) => {
  const failure = async (script) => {
    await shell(dir, `rm -f b; ${script}`);
    return (await rejection(diffIn(dir))).message;
  };
  equal(verdictOf(await diffOf(dir, 'text', { link: 'a' })).title, 'The Same File');
  equal(await failure(':'), '“b”: No such file or directory');
  equal(await failure('mkfifo b'), '“b”: It is not an ordinary file.');
  equal(await failure('ln -s c b'), '“b”: The target of this link is missing or out of reach.');
  equal(await failure('echo >b; chmod 0 b'), '“b”: You are not allowed to read it.');
});

test('it can be cancelled', async ({ dir }) => {
  await shell(dir, 'truncate -s 200G a b');
  const cancellable = new Gio.Cancellable();
  ok(
    isCancelled(
      await rejection(diffIn(dir, { onProgress: () => cancellable.cancel() }, cancellable)),
    ),
  );
});
