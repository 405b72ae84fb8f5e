/** libarchive, as FileTreeArchive-1.gir declares it. It blocks, and so is for helper processes only. */
import Gettext from 'gettext';

import { MissingLibrary, optionalLibrary } from '../../platform/libraries.js';
import { hasLibrary } from '../../platform/native.js';
import type { Address } from '../../platform/raw-file.js';
import { idFromBytes, textOf } from '../names.js';

export const LIBRARY = 'libarchive.so.13';
export const OK = 0;
export const END = 1;
export const WARNING = -20;
export const FATAL = -30;

type Simple =
  | ('read_open' | 'read_free' | 'read_support_zip' | 'read_header_position')
  | ('write_finish_entry' | 'write_close' | 'filter_count' | 'errno' | 'format')
  | `entry_${'free' | 'clear' | 'filetype' | 'mode' | 'size' | 'mtime' | 'mtime_nsec'}`
  | `entry_${'is_encrypted' | 'sparse_clear'}`;

type WithNumbers =
  | `read_${'set_client' | 'support_format' | 'support_filter' | 'disk_entry_from_file'}`
  | `write_${'header' | 'data' | 'data_block' | 'disk_set_options'}`
  | `write_set_${'block_size' | 'last_block_size'}`
  | `entry_set_${'mode' | 'size' | 'mtime'}`
  | ('filter_bytes' | 'crc32' | 'zstd_set' | 'zstd_compress');

type Callback<Result> = (archive: Address, client: Address, ...values: number[]) => Result;

export type Library = Record<Simple, (object: Address) => number> &
  Record<WithNumbers, (object: Address, ...values: number[]) => number> &
  Record<`${'read' | 'read_disk' | 'write' | 'write_disk' | 'entry' | 'zstd'}_new`, () => Address> &
  Record<
    'error_string' | `entry_${'pathname' | 'hardlink' | 'symlink'}`,
    (object: Address) => Uint8Array | null
  > &
  Record<
    `entry_copy_${'pathname' | 'sourcepath' | 'hardlink' | 'symlink'}` | 'write_open_filename',
    (object: Address, path: Uint8Array) => number
  > &
  Record<
    'read_add_passphrase' | 'write_set_format_by_name',
    (archive: Address, text: string) => number
  > & {
    read_set_seek(archive: Address, seek: Callback<number>): number;
    read_set_read(archive: Address, read: Callback<[number, Address]>): number;
    write_open(archive: Address, client: 0, open: 0, write: Callback<number>, close: 0): number;
    read_next_header(archive: Address): [status: number, entry: Address];
    read_data_block(
      archive: Address,
    ): [status: number, block: Address, size: number, offset: number];
  };

let library: Library | undefined;

export function loadLibrary(): Library {
  if (library) return library;
  if (!hasLibrary(LIBRARY)) throw new MissingLibrary('libarchive');
  // libarchive converts the names whose encoding it knows from and to that of the locale.
  Gettext.setlocale(Gettext.LocaleCategory.CTYPE, 'C.UTF-8');
  return (library = optionalLibrary<Library>('FileTreeArchive'));
}

export const messageIn = (c: Library, archive: Address) =>
  textOf(idFromBytes(c.error_string(archive) ?? []));
