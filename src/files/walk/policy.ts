/** Where walks stop. None follows a link below its root. This looks at the table of mounts only. */
import { type Mount, mountOf } from '../mounts.js';
import type { NameId } from '../names.js';
import { isPathWithin, parentPath } from '../paths.js';

/**
 * A walk that keeps paths goes no deeper, since their total length grows with the square of the
 * depth, and so does the work of showing them as rows.
 */
export const MAX_DEPTH = 128;

/**
 * - `drive`: to the root's drive, with its subvolumes and the datasets of its pool. For looking.
 * - `mount`: to no other mount or subvolume at all. For deleting.
 * - `everything`: to all that answers. For copying.
 */
export type Reach = 'drive' | 'mount' | 'everything';

/** Each part of these has a device number of its own. */
const HAS_SUBVOLUMES = /^(btrfs|bcachefs|zfs)$/;
/** A server or a program stands behind these. `fuseblk` is a local disk. */
const MAY_HANG = /^(fuse(\..*)?|nfs4?|cifs|smb3|9p|ceph|afs|coda|virtiofs)$/;

/** The programs among those that keep their files on this computer. */
const IS_LOCAL =
  /^(virtiofs|fuse\.(portal|gocryptfs|encfs|cryfs|securefs|mergerfs|bindfs|unionfs.*|fuse-overlayfs|squashfuse.*|ext4))$/;

export const isNetwork = (mount: Mount) => mayHang(mount) && !IS_LOCAL.test(mount.type);

export const mayHang = ({ type }: Mount) => MAY_HANG.test(type);

export const hasSubvolumes = (mount?: Mount) => HAS_SUBVOLUMES.test(mount?.type ?? '');

export function isSameDrive(a: Mount, b: Mount): boolean {
  const poolOf = ({ source }: Mount) => source.split('/', 1)[0];
  if (a.type === 'zfs' && b.type === 'zfs') return poolOf(a) === poolOf(b);
  // The table gives all subvolumes of one file system the same number, though `stat` does not.
  return a.device === b.device;
}

/** The mounts in effect below a folder, whose links must be resolved. */
export function mountsBelow(mounts: Mount[], folder: NameId): Mount[] {
  return mounts.filter(
    (mount) =>
      mount.path !== folder &&
      isPathWithin(mount.path, folder) &&
      mountOf(mounts, mount.path) === mount,
  );
}

/** Whether a walk that comes to this mount from above lists its folder, but does not go in. */
export function stopsAt(mounts: Mount[], mount: Mount, reach: Reach): boolean {
  if (reach !== 'drive') return reach === 'mount';
  const around = mountOf(mounts, parentPath(mount.path) || '/');
  return !around || !isSameDrive(around, mount);
}
