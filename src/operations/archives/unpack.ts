/** For the helper: writes an archive's entries into the current folder, and nowhere else. */
import GLib from 'gi://GLib';

import { ArchiveError, FILE, FOLDER, LINK, OK, WARNING } from '../../files/archive/library.js';
import { ArchiveReader } from '../../files/archive/reader.js';
import { cStringOf, idFromBytes } from '../../files/names.js';
import { NeedsPassword } from '../../files/pdf.js';
import { Faulted, leadsOutside, type Report, type Unpacking } from './protocol.js';

/** Dates are kept. Owners and special permissions are not, and the umask holds. */
const TIME = 0x4;
/** libarchive's own guards: no way through a link, no `..`, and no absolute path. */
const SECURE = 0x100 | 0x200 | 0x10000;
const BLOCK_ON_DISK = 4096;

export function unpack(order: Unpacking, onProgress: (bytes: number) => void): Report['end'] {
  const reader = new ArchiveReader(order.archive, { password: order.password });
  const { c, archive } = reader;
  const disk = c.write_disk_new();
  c.write_disk_set_options(disk, TIME | SECURE);
  const files = new Set<string>();
  const links = new Set<string>();
  let index = 0;
  let special = 0;
  let room = order.room ?? Infinity;

  function writeFailure(path: string): Faulted {
    const { errno, message } = new ArchiveError(c, disk);
    return new Faulted({
      reason: 'system',
      detail: errno > 0 ? GLib.strerror(errno) : message,
      path,
    });
  }

  function checked(path: string): string {
    const names = path.split('/').filter((name) => name && name !== '.');
    const isThroughLink = (_name: string, at: number) => links.has(names.slice(0, at).join('/'));
    if (leadsOutside(path) || (links.size > 0 && names.some(isThroughLink)))
      throw new Faulted({ reason: 'outside', detail: path });
    return names.join('/');
  }

  function copyData(path: string): void {
    for (const { address, size, offset } of reader.blocks()) {
      // A header may lie about the size, or not tell it.
      if ((room -= size) < 0) throw new Faulted({ reason: 'no room' });
      if (c.write_data_block(disk, address, size, offset) < OK) throw writeFailure(path);
      onProgress(c.filter_bytes(archive, -1));
    }
  }

  try {
    for (const { path: stored, size } of reader.entries()) {
      const { entry } = reader;
      const given = order.paths?.[index++] ?? stored;
      const path = checked(given);
      const twin = c.entry_hardlink(entry);
      const type = c.entry_filetype(entry);
      if (twin) checked(idFromBytes(twin));
      if (!path) continue;
      if (!twin && type !== FILE && type !== FOLDER && type !== LINK) {
        special++;
        continue;
      }
      if (size > room && c.entry_sparse_count(entry) === 0)
        throw new Faulted({ reason: 'no room' });
      room -= BLOCK_ON_DISK / 2;
      if (type === LINK) links.add(path);
      if (type !== FOLDER && !given.endsWith('/')) files.add(path);
      c.entry_copy_pathname(entry, cStringOf(given));
      if (c.write_header(disk, entry) < WARNING) throw writeFailure(path);
      if (type === FILE) copyData(path);
      if (c.write_finish_entry(disk) < WARNING) throw writeFailure(path);
    }
  } catch (error) {
    // libarchive can decrypt only zip.
    if (error instanceof NeedsPassword)
      throw new Faulted({ reason: reader.isZip ? 'password' : 'encrypted' });
    throw error;
  }
  if (c.write_close(disk) < WARNING) throw writeFailure('');
  return { files: files.size, special };
}
