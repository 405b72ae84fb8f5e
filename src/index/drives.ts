/** Which drives an index can trust, and whose names it may store unasked. */
import { childOf, fileAt } from '../files/identity.js';
import type { Mount } from '../files/mounts.js';
import { linkTargetOf } from '../files/path-resolver.js';
import { readText } from '../platform/files.js';

/** FAT, NTFS and much that a program or a server stands behind do not keep them for folders. */
const KEEPS_CHANGE_TIMES = /^(ext[234]|xfs|btrfs|bcachefs|zfs|f2fs|jfs|reiserfs|tmpfs|overlay)$/;
/** A disk and its partition. What the device mapper offers may be encrypted. */
const PLAIN_DISK = /^\/dev\/((?:sd|vd|xvd)[a-z]+|nvme\d+n\d+)(?:p?\d+)?$/;
const OUTER_BUS = /\/(usb|fw|mmc|session|rport)[^/]*\//;

export const keepsChangeTimes = ({ type }: Mount) => KEEPS_CHANGE_TIMES.test(type);

/** Whether it is built in and not encrypted. In doubt it is not. `blocks` is the kernel's list. */
export async function isPlainInternalDisk(mount: Mount, blocks = '/sys/block'): Promise<boolean> {
  const name = PLAIN_DISK.exec(mount.source)?.[1];
  if (!name) return false;
  const disk = childOf(fileAt(blocks), name);
  try {
    const place = await linkTargetOf(disk, null);
    const isRemovable = (await readText(childOf(disk, 'removable'))).trim() !== '0';
    return place !== null && !OUTER_BUS.test(place) && !isRemovable;
  } catch {
    return false;
  }
}
