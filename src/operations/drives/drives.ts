/** The mounted file systems. */
import { fileAt } from '../../files/identity.js';
import { type Mount, readMounts, unescapeMountPath } from '../../files/mounts.js';
import { isPathWithin } from '../../files/paths.js';
import { responds } from '../../files/walk/responding.js';
import { decodeLossless } from '../../platform/bytes.js';
import Gio from '../../platform/gio.js';
import { inFlatpak } from '../../platform/sandbox.js';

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

/** Those that answer. The deepest and latest first, so that the first at a place is in effect. */
export async function drives(): Promise<Drive[]> {
  const mounts = await readMounts();
  const answers = await Promise.all(mounts.map(responds));
  const silent = mounts.filter((_mount, at) => !answers[at]);
  return drivesOf(mounts.filter(({ path }) => !silent.some((top) => isPathWithin(path, top.path))));
}

export function drivesOf(mounts: Mount[]): Drive[] {
  return mounts.map(({ root, path, type, isReadOnly }) => ({
    top: fileAt(path),
    type,
    isReadOnly,
    isOrdinary: root === '/' && !SYSTEM_TYPE.test(type) && !SYSTEM_PLACE.test(path),
  }));
}

/** The folder's links must be resolved. */
export async function driveOf(folder: Gio.File): Promise<Drive | undefined> {
  return drivesOf(await readMounts()).find(
    ({ top }) => folder.equal(top) || folder.has_prefix(top),
  );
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
      if (at.startsWith('/') && fileAt(unescapeMountPath(at)).equal(top))
        options.push(...list.split(','));
  }
  return options;
}
