/** Where a file lies in its file system. Every way to it, by links or by mounts, gives the same. */
import Gio from '../platform/gio.js';
import { fileAt, localPathOf, serverOf } from './identity.js';
import { mountOf, type Mount } from './mounts.js';
import type { NameId } from './names.js';
import { joinPath } from './paths.js';

/** These keep their files themselves, and show every link as a link. */
const OWN_STORAGE =
  /^(ext[234]|btrfs|xfs|f2fs|zfs|bcachefs|jfs|nilfs2|tmpfs|ramfs|vfat|msdos|exfat|ntfs3?|udf|iso9660|hfsplus|squashfs|erofs|fuseblk(\..*)?)$/;
const DEVICE_SCHEME = /^(gphoto2|mtp|afc):/;

export interface RealPath {
  /** Equal for all mounts of one file system. */
  fileSystem: string;
  /** From the top of the file system, whatever part of that is mounted. */
  path: NameId;
  /** The same entry, by a way that has no links. */
  file: Gio.File;
  /**
   * A share, or a layer over other folders. It may follow links without saying so, make up inode
   * numbers, or show files that we also reach in another way.
   */
  isOpaque: boolean;
}

/** For a local path that has no links. */
export function realPathIn(mounts: Mount[], path: NameId): RealPath {
  const mount = mountOf(mounts, path);
  // A chroot may have no mount of its own.
  if (!mount) return { fileSystem: '', path, file: fileAt(path), isOpaque: true };
  const below = path.slice(mount.path.length).replace(/^\//, '');
  return {
    fileSystem: mount.device,
    path: joinPath(mount.root, below),
    file: fileAt(path),
    isOpaque: !OWN_STORAGE.test(mount.type),
  };
}

/** A server's links cannot be followed from here, since it may show only a part of its disk. */
export function remotePathOf(file: Gio.File): RealPath {
  const uri = file.get_uri();
  const server = serverOf(uri);
  const path = localPathOf(Gio.File.new_for_uri(`file://${uri.slice(server.length) || '/'}`));
  return { fileSystem: server, path: path ?? '/', file, isOpaque: !DEVICE_SCHEME.test(uri) };
}

/** Two hard links are two entries: removing one leaves the other. */
export const isSameEntry = (a: RealPath, b: RealPath) =>
  a.fileSystem === b.fileSystem && a.path === b.path;
