/** The kernel's table of mounted file systems. Reading it never waits for a drive. */
import { decodeLossless } from '../platform/bytes.js';
import Gio from '../platform/gio.js';
import { idFromBytes, idFromText, type NameId } from './names.js';
import { isPathWithin } from './paths.js';

export interface Mount {
  /** Where it is mounted. */
  path: NameId;
  /** The folder of its file system that is shown there: `/`, but for bind mounts and subvolumes. */
  root: NameId;
  /** Major and minor number. All mounts of one file system share them. */
  device: string;
  /** Such as `ext4` or `fuse.sshfs`. */
  type: string;
  /** Such as `/dev/sda1`, `pool/home` or `server:/export`. */
  source: NameId;
  isReadOnly: boolean;
}

const MOUNTINFO = '/proc/self/mountinfo';
const LINE = /^\S+ \S+ (\S+) ([^ ]+) ([^ ]+) (r[ow]).*? - (\S+) ([^ ]*)/gm;

/** A path as the tables of mounts write it, with octal escapes. */
export const unescapeMountPath = (field: string): NameId =>
  idFromText(field).replace(/\\x5c([0-7]{3})/g, (_found, octal: string) =>
    idFromBytes([parseInt(octal, 8)]),
  );

/** The deepest and latest first, so that the first that holds a path is the one in effect. */
export function parseMounts(mountinfo: string): Mount[] {
  const mounts = [...mountinfo.matchAll(LINE)].map(
    ([, device, root, path, access, type, source]): Mount => ({
      path: unescapeMountPath(path),
      root: unescapeMountPath(root),
      device,
      type,
      source: unescapeMountPath(source),
      isReadOnly: access === 'ro',
    }),
  );
  return mounts.reverse().sort((a, b) => b.path.length - a.path.length);
}

export async function readMounts(): Promise<Mount[]> {
  const [bytes] = await Gio.File.new_for_path(MOUNTINFO).load_contents_async(null);
  return parseMounts(decodeLossless(bytes));
}

/** The mount that shows a path. The path's links must be resolved. */
export function mountOf(mounts: Mount[], path: NameId): Mount | undefined {
  return mounts.find((mount) => isPathWithin(path, mount.path));
}
