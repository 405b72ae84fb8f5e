/** The kinds of place in which files lie. Commands and operations ask here what each can do. */
import type Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { virtualFolderOf } from '../platform/virtual-folders.js';
import { archiveShownAs, isInArchive } from './archive/place.js';
import { type FileOrUri, uriOf } from './file-list.js';
import { isAdminUri, isFileList, NETWORK_URI } from './special-places.js';

export type Ability =
  /** Files can be made, renamed and changed. */
  | 'write'
  /** They can be deleted, or moved away. */
  | 'remove'
  /** They may have a Trash to go to. The drive has the last word. */
  | 'trash'
  /** Changes by other programs can be noticed. */
  | 'watch'
  /** Programs such as `find` can go through it. Elsewhere, folders are listed one by one. */
  | 'walk'
  /** Reading all its files is quick enough for a search. */
  | 'read contents'
  /** It outlasts the program, so it may have bookmarks, history and thumbnails. */
  | 'remember';

export interface Location {
  kind: 'disk' | 'server' | 'trash' | 'archive' | 'admin' | 'list' | 'network';
  holds(uri: string): boolean;
  abilities: Ability[];
  /** What is said when an operation would write or remove there, and may not. */
  refusal?(): string;
}

const archiveRefusal = () =>
  _('An archive cannot be changed. Extract it, or copy files out of it.');

/** The first that holds a file is its location. */
const LOCATIONS: Location[] = [
  // Commands ask the root what its rows can do, and these rows are files on disk.
  { kind: 'list', holds: isFileList, abilities: ['write', 'remove', 'remember'] },
  {
    kind: 'network',
    holds: (uri) => uri === NETWORK_URI,
    abilities: ['remember'],
    refusal: () => _('Connect to a server first.'),
  },
  // Only its listing is known. Entries are unpacked when they are needed.
  {
    kind: 'archive',
    holds: (uri) => virtualFolderOf(uri) !== undefined,
    abilities: ['read contents'],
    refusal: archiveRefusal,
  },
  {
    kind: 'archive',
    holds: isInArchive,
    abilities: ['watch', 'walk', 'read contents'],
    refusal: archiveRefusal,
  },
  {
    kind: 'disk',
    holds: (uri) => uri.startsWith('file:'),
    abilities: ['write', 'remove', 'trash', 'watch', 'walk', 'read contents', 'remember'],
  },
  {
    kind: 'trash',
    holds: (uri) => uri.startsWith('trash:'),
    abilities: ['remove', 'watch', 'remember'],
    refusal: () => _('Items in the Trash cannot be changed. Restore them first.'),
  },
  // Our helper programs lack its rights, and nothing that only it may read belongs in our caches.
  { kind: 'admin', holds: isAdminUri, abilities: ['write', 'remove'] },
];

/** Asking one for a watch would block until it answers. */
const SERVER: Location = {
  kind: 'server',
  holds: () => true,
  abilities: ['write', 'remove', 'remember'],
};

export function locationOf(file: FileOrUri): Location {
  const uri = uriOf(file);
  return LOCATIONS.find((location) => location.holds(uri)) ?? SERVER;
}

export const can = (ability: Ability, file: FileOrUri) =>
  locationOf(file).abilities.includes(ability);

/** The Trash itself, or anything in it. */
export const isTrash = (file: FileOrUri) => locationOf(file).kind === 'trash';

/** Recent, Starred and Network are roots, but no file lies in them. */
export const isFolderless = (file: FileOrUri) =>
  ['list', 'network'].includes(locationOf(file).kind);

/** The parent, or for the top of an archive the folder that the archive is in. */
export const folderAbove = (folder: Gio.File) => (archiveShownAs(folder) ?? folder).get_parent();
