/** For the helper: writes an archive's entries into the current folder, and nowhere else. */
import GLib from 'gi://GLib';

import { loadLibrary, messageIn, OK, WARNING } from '../../files/archive/library.js';
import { decodedName, hasLegacyName, plainPath } from '../../files/archive/names.js';
import { dataOf } from '../../files/archive/open.js';
import {
  type Archive,
  type ArchiveEntry,
  damaged,
  Faulted,
  type Member,
} from '../../files/archive/types.js';
import { FILE, FOLDER, LINK } from '../../files/archive/types.js';
import { cStringOf, idFromBytes, type NameId, textOf } from '../../files/names.js';
import { parentPath } from '../../files/paths.js';
import { type Report, keyOfEntry, type Unpacking } from './protocol.js';

/** Dates are kept. Owners and special permissions are not, and the umask holds. */
const TIME = 0x4;
/** libarchive's own guards: no way through a link, no `..`, and no absolute path. */
const SECURE = 0x100 | 0x200 | 0x10000;
const BLOCK_ON_DISK = 4096;
export const MAX_TARGET = 4096;

/** Whatever the archive says, its owner can read a file, and enter and change a folder. */
function modeFor({ kind, mode }: ArchiveEntry): number {
  if (kind === 'link') return LINK | 0o777;
  if (kind === 'folder') return FOLDER | (mode || 0o777) | 0o700 | ((mode & 0o044) >> 2);
  return FILE | (mode || 0o666) | 0o400;
}

class Unpacker {
  files = 0;
  special = 0;
  #c = loadLibrary();
  #disk = this.#c.write_disk_new();
  #header = this.#c.entry_new();
  #room: number;
  /** Whether each path so far is a folder's. */
  #taken = new Map<NameId, boolean>();
  /** Where the latest entry of each stored name went, for hard links to it. */
  #written = new Map<NameId, NameId>();

  constructor(
    private readonly archive: Archive,
    private readonly order: Unpacking,
  ) {
    this.#room = order.room ?? Infinity;
    this.#c.write_disk_set_options(this.#disk, TIME | SECURE);
  }

  add(member: Member): void {
    const c = this.#c;
    const header = this.#header;
    const { entry } = member;
    const { kind, size, modified } = entry;
    if (kind === 'special') return void this.special++;
    // tar stores a file that it was given twice as a link to itself.
    if (kind === 'hard link' && entry.target === entry.path) return;
    const path = this.order.plan?.paths.at(member.index) ?? this.#ownPath(entry);
    if (!path) return;
    // A sparse file may be far larger than the room that it takes.
    if (size > this.#room && this.archive.format !== 'tar')
      throw new Faulted({ reason: 'no room' });
    this.#room -= BLOCK_ON_DISK / 2;

    c.entry_clear(header);
    c.entry_copy_pathname(header, cStringOf(path));
    c.entry_set_mode(header, modeFor(entry));
    if (modified !== null)
      c.entry_set_mtime(
        header,
        Math.floor(modified),
        Math.min(Math.round((modified - Math.floor(modified)) * 1e6), 999_999) * 1e3,
      );
    if (kind === 'link') c.entry_copy_symlink(header, cStringOf(this.#targetOf(member)));
    if (kind === 'hard link') c.entry_copy_hardlink(header, cStringOf(this.#originalOf(entry)));
    // In a cpio, the last of several hard links brings their data.
    const hasData =
      kind === 'file' || (kind === 'hard link' && size > 0 && this.archive.format === 'cpio');
    if (hasData && this.archive.format !== 'single') c.entry_set_size(header, size);
    if (c.write_header(this.#disk, header) < WARNING) throw this.#failure(path);
    if (hasData) this.#copyData(member, path);
    if (c.write_finish_entry(this.#disk) < WARNING) throw this.#failure(path);
    if (kind === 'folder') return;
    this.files++;
    this.#written.set(plainPath(entry.path, 'tar'), path);
  }

  finish(): void {
    if (this.#c.write_close(this.#disk) < WARNING) throw this.#failure('');
    const isEmpty = this.files + this.special + this.#taken.size === 0 && !this.order.plan;
    if (isEmpty) throw new Faulted({ reason: 'empty' });
  }

  /** Nearly all archives need no plan, and are spared the time of listing them first. */
  #ownPath(entry: ArchiveEntry): NameId {
    if (hasLegacyName(entry)) throw new Faulted({ reason: 'names' });
    const isFolder = entry.kind === 'folder';
    const path = plainPath(entry.path, this.archive.format);
    if (isFolder && !path) return '';
    let folder = isFolder ? path : parentPath(path);
    for (; folder && !this.#taken.has(folder); folder = parentPath(folder))
      this.#taken.set(folder, true);
    const clashes =
      this.#taken.get(folder) === false || (!isFolder && (!path || this.#taken.has(path)));
    if (clashes) throw new Faulted({ reason: 'names' });
    this.#taken.set(path, isFolder);
    return path;
  }

  #targetOf(member: Member): NameId {
    const { target, hasExactName } = member.entry;
    const stored = target ?? idFromBytes(dataOf(member, MAX_TARGET));
    if (!stored || stored.includes('\\x00')) throw damaged('A link has no target');
    return hasExactName ? stored : decodedName(stored, this.order.plan?.encoding);
  }

  #originalOf({ target = '' }: ArchiveEntry): NameId {
    const path = this.#written.get(plainPath(target, 'tar'));
    if (path) return path;
    if (target.startsWith('/')) throw new Faulted({ reason: 'outside', detail: target });
    throw damaged(`A hard link leads to ${textOf(target)}, which is not in it`);
  }

  #copyData(member: Member, path: NameId): void {
    for (const { address, length, offset } of member.data()) {
      // A header may lie about the size, or not tell it.
      if ((this.#room -= length) < 0) throw new Faulted({ reason: 'no room' });
      if (this.#c.write_data_block(this.#disk, address, length, offset) < OK)
        throw this.#failure(path);
    }
  }

  #failure(path: NameId): Faulted {
    const errno = this.#c.errno(this.#disk);
    const detail = errno > 0 ? GLib.strerror(errno) : messageIn(this.#c, this.#disk);
    return new Faulted({ reason: 'system', detail, path });
  }
}

export function unpack(archive: Archive, order: Unpacking): Report['end'] {
  const wanted = order.wanted && new Map(order.wanted);
  if (archive.format === 'zip') {
    const entries = [...archive.entries()].filter((_entry, at) => !wanted || wanted.has(at));
    if (entries.reduce((sum, { size }) => sum + size, 0) > (order.room ?? Infinity))
      throw new Faulted({ reason: 'no room' });
  }
  const unpacker = new Unpacker(archive, order);
  let count = 0;
  const differs = () => new Faulted({ reason: 'unknown', detail: 'It differs from its listing' });
  for (const member of archive.members(wanted && new Set(wanted.keys()))) {
    const { index, entry } = member;
    if (wanted && archive.format !== 'single' && wanted.get(index) !== keyOfEntry(entry))
      throw differs();
    unpacker.add(member);
    count++;
  }
  if (count !== (wanted?.size ?? order.plan?.paths.length ?? count)) throw differs();
  unpacker.finish();
  return { files: unpacker.files, special: unpacker.special };
}
