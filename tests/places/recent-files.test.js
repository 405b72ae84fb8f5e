import { RecentFiles } from '../../src/places/recent-files.js';
import { Xbel } from '../../src/places/xbel.js';
import { fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { equal, matches, ok, rejection, test } from '../support/harness.js';

const ago = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const entry = (href, days = 1, more = '') => `
  <bookmark href="${href}" added="${ago(days)}" modified="${ago(days)}" visited="${ago(days)}">
    <info>
      <metadata owner="http://freedesktop.org">
        <mime:mime-type type="text/plain"/>
        <bookmark:applications>
          <bookmark:application name="gedit" exec="&apos;gedit %u&apos;" modified="${ago(days)}" count="2"/>
        </bookmark:applications>${more}
      </metadata>
    </info>
  </bookmark>`;
const listOf = (...entries) => `<?xml version="1.0" encoding="UTF-8"?>
<xbel version="1.0"
      xmlns:bookmark="http://www.freedesktop.org/standards/desktop-bookmarks"
      xmlns:mime="http://www.freedesktop.org/standards/shared-mime-info"
>${entries.join('')}
</xbel>`;

function start({ dir }, text, days = Infinity) {
  if (text !== null) makeFiles(dir, { list: text });
  const recent = new RecentFiles(fileIn(dir, 'list'), () => days);
  const add = (...uris) => recent.add(uris.map((uri) => ({ uri, contentType: 'text/plain' })));
  const uris = async () => [...(await recent.list()).keys()];
  return { recent, add, uris, stored: () => readText(dir, 'list') };
}

/** As GTK reads the file, which complains of any fault in it: each URI with its apps. */
async function readByGtk(dir) {
  const script = `imports.gi.versions.Gtk = '4.0';
    const manager = new imports.gi.Gtk.RecentManager({ filename: 'list' });
    for (const item of manager.get_items()) print(item.get_uri(), item.get_applications().sort());`;
  return (await shell(dir, 'gjs -c "$1" 2>&1', script)).trim().split('\n').sort();
}

test('GTK reads what we add, and the entries of other apps stay byte for byte', async (context) => {
  const others = [entry('file:///a'), '<!-- <bookmark href="file:///no"/> -->'];
  const { add, stored } = start(context, listOf(...others, entry('file:///b%26&amp;c')));
  await add('file:///b&&c', "file:///it's%FF$&", 'sftp://me:secret@host/x');
  await add("file:///it's%FF$&");
  ok(stored().includes(others.join('')));
  matches(stored(), /FileTree"[^>]* count="2"/);
  equal(await readByGtk(context.dir), [
    'file:///a gedit',
    'file:///b%26&c com.example.FileTree,gedit',
    "file:///it's%FF$& com.example.FileTree",
    'sftp://me@host/x com.example.FileTree',
  ]);
});

test('a new list is private, and an empty one is filled', async (context) => {
  for (const text of [null, '', listOf(), listOf().replace('>\n</xbel>', '/>')]) {
    await start(context, text).add('file:///a');
    equal(await readByGtk(context.dir), ['file:///a com.example.FileTree']);
    if (text === null) equal(await shell(context.dir, 'stat -c %a list'), '600\n');
  }
});

test('the latest come first, without private and expired ones, however the file is saved', async (context) => {
  const text = listOf(
    entry('file:///old', 40),
    entry('file:///b', 3),
    entry('file:///caf&#xE9; a', 2),
    entry('file:///private', 1, '<bookmark:private/>'),
  );
  const variants = [
    text,
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
    text.replaceAll('"', "'"),
    text.replace(/>\s+</g, '><'),
    text.replaceAll('href=', 'id="a>b"\n href = '),
  ];
  for (const variant of variants)
    equal(await start(context, variant, 30).uris(), ['file:///caf%C3%A9%20a', 'file:///b']);
});

test('a damaged list is reported and left alone', async (context) => {
  const whole = listOf(entry('file:///a'));
  for (const text of [
    whole.slice(0, -8),
    whole.slice(0, -40),
    'text',
    `${whole.slice(0, -8)}<!--`,
  ]) {
    const { add, stored } = start(context, text);
    matches((await rejection(add('file:///b'))).message, /is damaged/);
    equal(stored(), text);
  }
});

test('what another app writes during our change is kept', async (context) => {
  const { add, uris } = start(context, listOf());
  const { parse } = Xbel;
  context.defer(() => (Xbel.parse = parse));
  Xbel.parse = async (text) => {
    Xbel.parse = parse;
    await shell(
      context.dir,
      'printf %s "$1" >list; touch -d tomorrow list',
      listOf(entry('file:///theirs')),
    );
    return parse(text);
  };
  await add('file:///ours');
  equal(await uris(), ['file:///ours', 'file:///theirs']);
});

test('with history off nothing is read or written', async (context) => {
  const text = listOf(entry('file:///a'));
  const { add, uris, stored } = start(context, text, 0);
  await add('file:///b');
  equal([await uris(), stored()], [[], text]);
});

test('only our own entries are dropped for room', async (context) => {
  const { add, uris } = start(context, listOf(entry('file:///theirs', 900)));
  await add(...Array.from({ length: 510 }, (_none, at) => `file:///${at}`));
  const kept = await uris();
  equal([kept.length, kept.at(-1)], [501, 'file:///theirs']);
});

test('a move onto a listed file leaves one entry, and removing leaves the others', async (context) => {
  const { dir } = context;
  const [a, b, c] = ['a', 'b', 'c'].map((name) => fileIn(dir, name));
  const text = listOf(...[a, b, c].map((file) => entry(file.get_uri())));
  const { recent } = start(context, text);
  await recent.follow({ moved: [{ from: a, to: b }], movedInPart: [], deleted: { uris: [] } });
  equal(await readByGtk(dir), [`${b.get_uri()} gedit`, `${c.get_uri()} gedit`]);
  await recent.remove([c.get_uri()]);
  equal(await readByGtk(dir), [`${b.get_uri()} gedit`]);
});
