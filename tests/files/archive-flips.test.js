// Whichever byte of an archive changes, reading it gives the right names and bytes, or a refusal.
// needs: time
import GLib from 'gi://GLib';

import { withArchive } from '../../src/files/archive/open.js';
import { Faulted } from '../../src/files/archive/types.js';
import { compress } from '../../src/operations/archives/jobs.js';
import { latin1Of } from '../../src/platform/bytes.js';
import { bytesAt } from '../../src/platform/raw-file.js';
import { done, engineIn, NEVER } from '../operations/support.js';
import { rarOf, SEVEN_ZIP } from '../support/archives.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';

const WORDS = 'one two three four five six seven eight nine ten '.repeat(4);

/** Each makes `x`. Plain tar, cpio, ISO and `.Z` have no checksum of their data, and so are not here. */
const KINDS = {
  zip: 'zip -q x.zip a b; mv x.zip x',
  'stored zip': 'zip -q0 x.zip a b; mv x.zip x',
  'streamed zip': 'bsdtar --format zip -cf x a b',
  zip64: 'zip -q -fz x.zip a b; mv x.zip x',
  'zip with a password': 'zip -qP word x.zip a b; mv x.zip x',
  'zip with AES': `${SEVEN_ZIP} a -pword -mem=AES256 x.zip a b; mv x.zip x`,
  '7z': `${SEVEN_ZIP} a x.7z a b; mv x.7z x`,
  'stored 7z': `${SEVEN_ZIP} a -mx0 -mhc=off x.7z a b; mv x.7z x`,
  'tar.gz': 'tar -czf x a b',
  'tar.bz2': 'bsdtar -cjf - a b | bsdcat | bzip2 > x',
  'tar.xz': 'tar -cJf x a b',
  'tar.lz': 'tar --lzip -cf x a b',
  'tar.lz4': 'tar -c a b | lz4 -q > x',
  'two gzip streams': '(gzip < a; gzip < b) > x',
  'our tar.zst': async (dir) => {
    const { ops, at, all } = engineIn(dir);
    await done(compress(ops, all('a', 'b'), at('x'), 'tar.zst', NEVER));
  },
  rar: (dir) => makeFiles(dir, { x: rarOf(4, 'a', WORDS)[0] }),
  rar5: (dir) => makeFiles(dir, { x: rarOf(5, 'a', WORDS)[0] }),
};

/** Null if it is refused, as one that holds nothing is. */
function read(file, options) {
  const textOf = (member) =>
    Array.from(member.data(), ({ address, length }) => latin1Of(bytesAt(address, length))).join('');
  try {
    const members = withArchive(file, { password: 'word', ...options }, (archive) =>
      Array.from(archive.members(), (member) => [member.entry.path, textOf(member)]),
    );
    return members.length > 0 ? members : null;
  } catch (error) {
    if (error instanceof Faulted) return null;
    throw error;
  }
}

function flipBytes(dir, step, options) {
  const random = new Random(25);
  const whole = GLib.file_get_contents(`${dir}/x`)[1];
  const expected = read(fileIn(dir, 'x'), options);
  ok(expected[0][1].startsWith(WORDS), 'the sound archive is not read');
  let refused = 0;
  for (let at = 0; at < whole.length; at += 1 + random.below(step)) {
    const changed = whole.slice();
    changed[at] ^= 1 + random.below(255);
    GLib.file_set_contents_full(`${dir}/x`, changed, GLib.FileSetContentsFlags.NONE, 0o644);
    const found = read(fileIn(dir, 'x'), options);
    if (found) equal(found, expected, `byte ${at} as ${changed[at]}`);
    else refused++;
  }
  ok(refused > 0, 'no change was noticed');
}

for (const [kind, make] of Object.entries(KINDS)) {
  test(`every byte of ${kind}`, async ({ dir }) => {
    makeFiles(dir, { a: WORDS, b: 'second' });
    await (typeof make === 'string' ? shell(dir, make) : make(dir));
    flipBytes(dir, 1);
  });
}

test('some bytes of what 7-Zip reads', async ({ dir }) => {
  makeFiles(dir, { a: WORDS, b: 'second' });
  for (const [options, ending] of [
    ['-mm=Deflate64', 'zip'],
    ['-pword', '7z'],
  ]) {
    await shell(dir, `${SEVEN_ZIP} a $1 x.$2 a b; mv x.$2 x`, options, ending);
    flipBytes(dir, 12, { usesSevenZip: true });
  }
});
