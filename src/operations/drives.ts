/** The mounted file systems, and which of them may have a Trash. */
import { fileAt } from '../files/identity.js';
import { idFromBytes, idFromText } from '../files/names.js';
import { decodeLossless } from '../platform/bytes.js';
import Gio from '../platform/gio.js';
import { inFlatpak } from '../platform/sandbox.js';

// The desktop does not look for a Trash on these, so a file put there would seem lost.
const SYSTEM_TYPE =
  /^(tmpfs|ramfs|devtmpfs|devpts|overlay|proc|sysfs|autofs|cgroup2?|mqueue|squashfs|fuse\.(gvfsd-fuse|portal))$/;
const SYSTEM_PLACE =
  /^\/(|boot|etc|home|media|mnt|opt|root|srv|tmp|usr|usr\/local|var|var\/(log|tmp)|(dev|proc|sys)(\/.*)?)$/;

export interface Drive {
  top: Gio.File;
  hasTrash: boolean;
}

/** The deepest and latest first, so that the first that holds a path is the one in effect. */
export async function drives(): Promise<Drive[]> {
  const [table] = await Gio.File.new_for_path('/proc/self/mountinfo').load_contents_async(null);
  return drivesIn(decodeLossless(table), inFlatpak);
}

export function drivesIn(mountinfo: string, isSandbox: boolean): Drive[] {
  const lines = mountinfo.matchAll(/^\S+ \S+ \S+ ([^ ]+) ([^ ]+) .*? - (\S+) /gm);
  const mounts = [...lines].map(([, source, at, type]) => {
    const path = idFromText(at).replace(/\\x5c([0-7]{3})/g, (_found, octal: string) =>
      idFromBytes([parseInt(octal, 8)]),
    );
    // A sandbox mounts ordinary folders of the host in their own places. They are no drives.
    const isFolder = isSandbox && source === at;
    return { path, hasTrash: !isFolder && !SYSTEM_TYPE.test(type) && !SYSTEM_PLACE.test(path) };
  });
  return mounts
    .reverse()
    .sort((a, b) => b.path.length - a.path.length)
    .map(({ path, hasTrash }) => ({ top: fileAt(path), hasTrash }));
}
