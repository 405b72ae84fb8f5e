/** libarchive, as FileTreeArchive-1.gir declares it. It blocks, and so is for helper processes only. */
import Gettext from 'gettext';

import { MissingLibrary, optionalLibrary } from '../../platform/libraries.js';
import { hasLibrary } from '../../platform/native.js';
import type { Address } from '../../platform/raw-file.js';
import { idFromBytes, textOf } from '../names.js';

export const OK = 0;
export const END = 1;
export const WARNING = -20;
export const FOLDER = 0o040000;
export const FILE = 0o100000;
export const LINK = 0o120000;

/** Not all that libarchive reads: it would take any text for an `mtree` list of other files. */
export const FORMATS = {
  cpio: 0x10000,
  tar: 0x30000,
  iso9660: 0x40000,
  zip: 0x50000,
  ar: 0x70000,
  cab: 0xc0000,
  rar: 0xd0000,
  '7zip': 0xe0000,
  rar5: 0x100000,
};
/** A compressed file that is no archive. */
export const RAW = 0x90000;

type Simple =
  | ('read_support_filter_all' | 'read_free' | 'write_finish_entry' | 'write_close')
  | ('errno' | 'format' | 'filter_count')
  | `entry_${'free' | 'filetype' | 'size' | 'is_encrypted' | 'sparse_count' | 'sparse_clear'}`;

export type Library = Record<Simple, (object: Address) => number> &
  Record<`${'read' | 'read_disk' | 'write' | 'write_disk' | 'entry'}_new`, () => Address> &
  Record<
    'error_string' | 'entry_pathname' | 'entry_hardlink',
    (object: Address) => Uint8Array | null
  > &
  Record<
    'entry_copy_pathname' | 'entry_copy_sourcepath' | 'write_open_filename',
    (object: Address, path: Uint8Array) => number
  > &
  Record<
    'read_add_passphrase' | 'write_set_format_by_name' | 'write_add_filter_by_name',
    (archive: Address, text: string) => number
  > &
  Record<
    | (
        | 'read_support_format'
        | 'filter_bytes'
        | 'write_disk_set_options'
        | 'read_disk_entry_from_file'
      )
    | ('write_header' | 'write_data' | 'write_data_block'),
    (archive: Address, ...values: number[]) => number
  > & {
    read_open_filename(archive: Address, path: Uint8Array, block: number): number;
    read_next_header(archive: Address): [status: number, entry: Address];
    read_data_block(
      archive: Address,
    ): [status: number, block: Address, size: number, offset: number];
  };

export function loadLibrary(): Library {
  if (!hasLibrary('libarchive.so.13')) throw new MissingLibrary('libarchive');
  // libarchive converts the names whose encoding it knows from and to that of the locale.
  Gettext.setlocale(Gettext.LocaleCategory.CTYPE, 'C.UTF-8');
  return optionalLibrary('FileTreeArchive');
}

export class ArchiveError extends Error {
  readonly errno: number;

  constructor(c: Library, archive: Address) {
    super(textOf(idFromBytes(c.error_string(archive) ?? [])));
    this.errno = c.errno(archive);
  }
}
