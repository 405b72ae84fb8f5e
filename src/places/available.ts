/** Which of a list's files can be shown now. */
import { queryIfPresent, isFolderType } from '../files/details.js';
import { fileOf } from '../files/file-list.js';
import { pathOfUri } from '../files/identity.js';
import { mountOf, readMounts } from '../files/mounts.js';
import { explainUnseen } from '../files/visibility.js';
import { responds } from '../files/walk/responding.js';
import type Gio from '../platform/gio.js';
import type { MatchPath } from '../tree/match-set.js';

const AT_ONCE = 50;

/** The local files among these that exist and answer, by their paths below `/`. */
export async function availableAmong(
  uris: string[],
  cancellable: Gio.Cancellable,
): Promise<Map<string, MatchPath>> {
  const mounts = await readMounts().catch(() => []);
  const found = new Map<string, MatchPath>();
  async function look(uri: string): Promise<void> {
    const path = pathOfUri(uri);
    if (!path?.startsWith('/') || path === '/') return;
    const file = fileOf(uri);
    const mount = mountOf(mounts, path);
    if (explainUnseen(file) || (mount && !(await responds(mount)))) return;
    const info = await queryIfPresent(file, cancellable);
    if (!info) return;
    const isFolder = isFolderType(info.get_attribute_uint32('standard::type'));
    found.set(uri, { path: path.slice(1), isFolder });
  }
  for (let start = 0; start < uris.length; start += AT_ONCE) {
    cancellable.set_error_if_cancelled();
    await Promise.all(uris.slice(start, start + AT_ONCE).map(look));
  }
  return found;
}
