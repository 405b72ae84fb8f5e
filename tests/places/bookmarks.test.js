import { Bookmarks } from '../../src/places/bookmarks.js';
import { decodeLossless, encodeLossless } from '../../src/platform/bytes.js';
import { causeOf } from '../../src/platform/errors.js';
import { fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { equal, rejection, test } from '../support/harness.js';

const listed = async (bookmarks) =>
  (await bookmarks.list()).map(({ file, label }) => [file.get_uri(), label]);

test('bookmarks are added, renamed, moved and removed, and other lines stay', async ({ dir }) => {
  const strange = '# mine \udcff\n\nnot a uri\r\n';
  makeFiles(dir, {
    real: encodeLossless(`file:///a First one\n${strange}file:///b%FF`),
    link: { link: 'real' },
  });
  const bookmarks = new Bookmarks(fileIn(dir, 'link'));
  const [a, b, c] = ['a', 'b\\xff', 'c d'].map((name) => fileIn('/', name));
  equal([await bookmarks.add(c), await bookmarks.add(c)], [true, false]);
  await Promise.all([bookmarks.rename(b, 'Two\nlines'), bookmarks.move(c, b), bookmarks.remove(a)]);
  equal(
    decodeLossless(fileIn(dir, 'real').load_contents(null)[1]),
    `${strange}file:///c%20d\nfile:///b%FF Two lines\n`,
  );
});

test('a list holds the changes that were asked for before it', async ({ dir }) => {
  const bookmarks = new Bookmarks(fileIn(dir, 'new/bookmarks'));
  const [, list] = await Promise.all([bookmarks.add(fileIn('/', 'a')), listed(bookmarks)]);
  equal(list, [['file:///a', null]]);
});

test('the file reads alike however it was saved', async ({ dir }) => {
  const text = 'file:///a Café\nfile:///b\n';
  makeFiles(dir, {
    plain: text,
    bom: `\ufeff${text}`,
    crlf: text.replaceAll('\n', '\r\n'),
    cr: text.replaceAll('\n', '\r'),
  });
  await shell(dir, 'iconv -t cp1252 plain > latin; iconv -t utf-16 plain > wide');
  for (const name of ['plain', 'bom', 'crlf', 'cr', 'latin', 'wide']) {
    const bookmarks = new Bookmarks(fileIn(dir, name));
    await bookmarks.add(fileIn('/c'));
    equal(
      await listed(bookmarks),
      [
        ['file:///a', 'Café'],
        ['file:///b', null],
        ['file:///c', null],
      ],
      name,
    );
  }
});

test('a missing file is made, and an unreadable one is not overwritten', async ({ dir }) => {
  const bookmarks = new Bookmarks(fileIn(dir, 'config/gtk-3.0/bookmarks'));
  await bookmarks.add(fileIn('/a'));
  await shell(dir, 'chmod 200 config/gtk-3.0/bookmarks');
  equal(causeOf(await rejection(bookmarks.add(fileIn('/b')))), 'Permission denied');
  await shell(dir, 'chmod 600 config/gtk-3.0/bookmarks');
  equal(readText(dir, 'config/gtk-3.0/bookmarks'), 'file:///a\n');
});
