import {
  childOf,
  childUri,
  fileAt,
  idOf,
  localPathOf,
  pathBelow,
} from '../../src/files/identity.js';
import { addressOf, displayNameOf } from '../../src/files/labels.js';
import { bytesOf, idFromBytes, idFromText, printable, textOf } from '../../src/files/names.js';
import { fileIn } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';

test('a URI that is made without GIO is spelled as GIO spells it', () => {
  for (const folder of [fileIn('/'), fileIn('/a b', '\\xff')]) {
    for (let byte = 1; byte < 256; byte++) {
      const path = idFromBytes([0x61, byte, 0x62]);
      equal(childUri(folder.get_uri(), path), childOf(folder, path).get_uri());
    }
  }
});

test('any bytes survive the way from name to file and back', ({ dir }) => {
  const random = new Random(1);
  const folder = fileIn(dir);
  for (let round = 0; round < 300; round++) {
    const bytes = Array.from({ length: 3 + random.below(12) }, () => 1 + random.below(255));
    const id = idFromBytes(bytes.filter((byte) => byte !== 0x2f));
    const file = childOf(folder, id);
    file.create(0, null).close(null);

    const info = file.query_info('standard::name', 0, null);
    equal(info.get_attribute_as_string('standard::name'), id);
    equal(idOf(file), id);
    equal(pathBelow(folder, file), id);
    equal(idFromBytes(bytesOf(id)), id);
    ok(fileAt(localPathOf(file)).equal(file));
  }
});

test('text survives the way to a name and back', () => {
  for (const text of ['a\\x41', '100%', '%20', 'é🙂', '\ufeffa', 'a\nb']) {
    equal(textOf(idFromText(text)), text);
  }
});

test('control characters and direction overrides become visible', () => {
  equal(printable('a\nb\t\u202egpj.exe'), 'a␊b␉\ufffdgpj.exe');
  equal(displayNameOf(fileAt('/a/b\\xff')), 'b\ufffd');
  equal(displayNameOf(fileAt('/')), '/');
});

test('a location is a path unless that would lose bytes', () => {
  equal(addressOf(fileAt(idFromText('/a b/é%20'))), '/a b/é%20');
  equal(addressOf(fileAt('/a\\xff')), 'file:///a%FF');
});

test('a folder with a longer name is not below its prefix', () => {
  equal(pathBelow(fileAt('/a'), fileAt('/ab/c')), null);
  equal(pathBelow(fileAt('/'), fileAt('/ab/c')), 'ab/c');
});
