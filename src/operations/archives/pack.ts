/** For the helper: writes files into a new archive. */
import GLib from 'gi://GLib';

import { ArchiveError, FILE, loadLibrary, WARNING } from '../../files/archive/library.js';
import { cStringOf } from '../../files/names.js';
import { Block, type RawFile, SystemError, withOpenFile } from '../../platform/raw-file.js';
import { Faulted, type Packing } from './protocol.js';

/** libarchive's names for the format and the filter. */
const NAMES = { zip: ['zip'], 'tar.zst': ['paxr', 'zstd'], '7z': ['7zip'] };

export function pack(order: Packing, onProgress: (bytes: number) => void): void {
  const c = loadLibrary();
  const archive = c.write_new();
  const disk = c.read_disk_new();
  const block = new Block(1 << 17);
  let bytes = 0;
  const check = (status: number, owner = archive, path?: string) => {
    if (status >= 0 || status === WARNING) return;
    const { errno, message } = new ArchiveError(c, owner);
    throw new Faulted({
      reason: 'system',
      detail: errno > 0 ? GLib.strerror(errno) : message,
      path,
    });
  };

  function copyData(file: RawFile, size: number, path: string): void {
    while (file.read(block).length > 0 && size >= 0) {
      check(c.write_data(archive, block.address, block.length));
      size -= block.length;
      onProgress((bytes += block.length));
    }
    if (size !== 0) throw new Faulted({ reason: 'changed', detail: path });
  }

  const [format, filter] = NAMES[order.format];
  check(c.write_set_format_by_name(archive, format));
  if (filter) check(c.write_add_filter_by_name(archive, filter));
  check(c.write_open_filename(archive, cStringOf(order.archive)));
  for (const [source, path] of order.files) {
    const entry = c.entry_new();
    c.entry_copy_sourcepath(entry, cStringOf(source));
    c.entry_copy_pathname(entry, cStringOf(path));
    check(c.read_disk_entry_from_file(disk, entry, -1, 0), disk, path);
    c.entry_sparse_clear(entry);
    check(c.write_header(archive, entry), archive, path);
    try {
      if (c.entry_filetype(entry) === FILE)
        withOpenFile(cStringOf(source), (file) => copyData(file, c.entry_size(entry), path));
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      throw new Faulted({ reason: 'system', detail: error.message, path });
    }
    check(c.write_finish_entry(archive));
    c.entry_free(entry);
  }
  check(c.write_close(archive));
}
