/** The parts of a document, which is a zip. It blocks, and so is for helper processes only. */
import GLib from 'gi://GLib';

import { concatBytes } from '../../platform/bytes.js';
import Gio from '../../platform/gio.js';
import { bytesAt } from '../../platform/raw-file.js';
import { localPathOf } from '../identity.js';
import { idFromText, type NameId } from '../names.js';
import { ArchiveReader } from './reader.js';

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

/** GVfs gives a server's files a path only if it can use FUSE. The helper's temporary files go with it. */
function pathFor(file: Gio.File): NameId {
  const path = localPathOf(file) ?? idFromText(file.get_path() ?? '');
  if (path) return path;
  const copy = Gio.File.new_for_path(`${GLib.get_tmp_dir()}/${GLib.uuid_string_random()}`);
  file.copy(copy, Gio.FileCopyFlags.NONE, null, null);
  return pathFor(copy);
}

function dataOf(reader: ArchiveReader, limit: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  for (const { address, size } of reader.blocks()) {
    if ((limit -= size) < 0) throw new RangeError('The part is too large');
    pieces.push(bytesAt(address, size));
  }
  return concatBytes(pieces);
}

/** Those whose names fit, in the order of their names. It throws if one has more than `limit` bytes. */
export function* partsOfZip(file: Gio.File, names: RegExp, limit: number): Generator<Uint8Array> {
  const path = pathFor(file);
  let reader = new ArchiveReader(path, { isZip: true });
  try {
    const stored = Array.from(reader.entries(), (entry) => entry.path);
    let position = stored.length;
    for (const name of stored.filter((each) => names.test(each)).sort(inOrder)) {
      // libarchive can only go forward.
      if (stored.indexOf(name) <= position) {
        const next = new ArchiveReader(path, { isZip: true });
        reader.close();
        reader = next;
        position = -1;
      }
      for (const entries = reader.entries(); stored[position] !== name; position++) entries.next();
      yield dataOf(reader, limit);
    }
  } finally {
    reader.close();
  }
}
