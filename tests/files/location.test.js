import {
  archiveShownAs,
  cacheFolder,
  pathForArchive,
  placeInArchive,
} from '../../src/files/archive/place.js';
import { childOf, fileAt } from '../../src/files/identity.js';
import { displayPathOf } from '../../src/files/labels.js';
import { can, folderAbove, locationOf } from '../../src/files/location.js';
import Gio from '../../src/platform/gio.js';
import { equal, ok, test } from '../support/harness.js';

const STAGE = '.file-tree-0123456789ab.part';

/** The folder that would stand for an archive. */
function shown(archive, cache = cacheFolder()) {
  const stage = childOf(cache, STAGE);
  return childOf(stage, `shown/${pathForArchive(archive, stage)}`);
}

test('each kind of location says what it can do', () => {
  const abilities = ['write', 'remove', 'trash', 'watch', 'walk', 'read contents', 'remember'];
  const describe = (file) => [
    locationOf(file).kind,
    ...abilities.filter((each) => can(each, file)),
  ];
  equal(describe('file:///tmp/a'), ['disk', ...abilities]);
  equal(describe('sftp://host/a'), ['server', 'write', 'remove', 'remember']);
  equal(describe('trash:///a/b'), ['trash', 'remove', 'watch', 'remember']);
  const inside = childOf(shown(fileAt('/tmp/a.zip')), 'd/f');
  equal(describe(inside), ['archive', 'watch', 'walk', 'read contents']);
});

test('a place in an archive tells which archive, whatever its address', () => {
  const archives = [
    ...['/a.zip', '/b c/%41/\\xff\\x0a/@/x#?.tar.gz', '/shown/shown/a.7z'].map(fileAt),
    ...['sftp://me@host:2222/d%20e/a.zip', 'smb://host/share/a.zip'].map((uri) =>
      Gio.File.new_for_uri(uri),
    ),
  ];
  for (const archive of archives) {
    const top = shown(archive);
    const place = placeInArchive(childOf(top, 'd/\\xfe').get_uri());
    equal([place.archive.get_uri(), place.path], [archive.get_uri(), 'd/\\xfe']);
    ok(archiveShownAs(top).equal(archive) && !archiveShownAs(childOf(top, 'd')));
    ok(folderAbove(top).equal(archive.get_parent()) && folderAbove(childOf(top, 'd')).equal(top));
    equal(displayPathOf(childOf(top, 'd')), `${displayPathOf(archive)}/d`);
  }
});

test('no password reaches the cache, and a look-alike elsewhere is no archive', () => {
  const top = shown(Gio.File.new_for_uri('ftp://me:secret@host/a.zip'));
  ok(!top.get_uri().includes('secret'), top.get_uri());
  equal(locationOf(shown(fileAt('/etc/a.zip'), fileAt('/tmp/file-tree'))).kind, 'disk');
});
