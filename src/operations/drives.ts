/** The mounted file systems. */
import { fileAt } from '../files/identity.js';
import { idFromBytes, idFromText } from '../files/names.js';
import { decodeLossless } from '../platform/bytes.js';
import Gio from '../platform/gio.js';
import { inFlatpak } from '../platform/sandbox.js';

const SYSTEM_TYPE =
  /^(tmpfs|ramfs|devtmpfs|devpts|overlay|proc|sysfs|autofs|cgroup2?|mqueue|squashfs|fuse\.(gvfsd-fuse|portal))$/;
const SYSTEM_PLACE =
  /^\/(|boot|etc|home|media|mnt|opt|root|srv|tmp|usr|usr\/local|var|var\/(log|tmp)|(dev|proc|sys)(\/.*)?)$/;

export interface Drive {
  top: Gio.File;
  type: string;
  isReadOnly: boolean;
  /** A whole file system, not one of the system's own, nor a bind mount or a subvolume. */
  isOrdinary: boolean;
}

async function readTable(path: string): Promise<string> {
  return decodeLossless((await Gio.File.new_for_path(path).load_contents_async(null))[0]);
}

const pathIn = (field: string) =>
  idFromText(field).replace(/\\x5c([0-7]{3})/g, (_found, octal: string) =>
    idFromBytes([parseInt(octal, 8)]),
  );

/** The deepest and latest first, so that the first that holds a path is the one in effect. */
export async function drives(): Promise<Drive[]> {
  return drivesIn(await readTable('/proc/self/mountinfo'));
}

export function drivesIn(mountinfo: string): Drive[] {
  const lines = mountinfo.matchAll(/^\S+ \S+ \S+ ([^ ]+) ([^ ]+) (r[ow]).*? - (\S+) /gm);
  return [...lines]
    .map(([, root, at, access, type]) => ({ root, path: pathIn(at), access, type }))
    .reverse()
    .sort((a, b) => b.path.length - a.path.length)
    .map(({ root, path, access, type }) => ({
      top: fileAt(path),
      type,
      isReadOnly: access === 'ro',
      isOrdinary: root === '/' && !SYSTEM_TYPE.test(type) && !SYSTEM_PLACE.test(path),
    }));
}

/** The folder's links must be resolved. */
export async function driveOf(folder: Gio.File): Promise<Drive | undefined> {
  return (await drives()).find(({ top }) => folder.equal(top) || folder.has_prefix(top));
}

/** The mount options that are meant for other programs. The kernel does not keep those. */
export async function optionsOf({ top }: Drive): Promise<string[]> {
  const tables: [path: string, line: RegExp][] = [
    ['/run/mount/utab', / TARGET=(\S+).* OPTS=(\S+)/g],
    [
      inFlatpak ? '/run/host/etc/fstab' : '/etc/fstab',
      /^[ \t]*[^#\s]\S*[ \t]+(\S+)[ \t]+\S+[ \t]+(\S+)/gm,
    ],
  ];
  const options: string[] = [];
  for (const [path, line] of tables) {
    for (const [, at, list] of (await readTable(path).catch(() => '')).matchAll(line))
      if (at.startsWith('/') && fileAt(pathIn(at)).equal(top)) options.push(...list.split(','));
  }
  return options;
}
