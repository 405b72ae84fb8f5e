/** Tells whether two names lead to one file, by following each through its links and mounts. */

import { errorFor, isIoError, orElse } from '../platform/errors.js';
import { infoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { fileAt, localPathOf, pathOfUri } from './identity.js';
import { type Mount, readMounts } from './mounts.js';
import { foldedName, type NameId } from './names.js';
import { isPathWithin, joinPath, parentPath } from './paths.js';
import { type RealPath, realPathIn, remotePathOf } from './real-path.js';
import { asAdministrator, isAdminUri, withoutAdmin } from './special-places.js';
import { Spellings } from './spellings.js';

const MAX_LINKS = 40;
const ELOOP = 40;

export type Sameness = 'same' | 'different' | 'unknown';

/** It remembers what it has read, so make a new one whenever links or mounts may have changed. */
export class PathResolver {
  #mounts: Promise<Mount[]> | undefined;
  #links = new Map<string, Promise<NameId | null>>();
  #spellings: Spellings;

  constructor(private readonly cancellable: Gio.Cancellable | null) {
    this.#spellings = new Spellings(cancellable);
  }

  /** Of the entry itself, even if that is a link. It need not exist. */
  of(file: Gio.File): Promise<RealPath> {
    return this.#realPath(file, false);
  }

  /** Of what a link leads to; for any other file, of the file itself. */
  ofTarget(file: Gio.File): Promise<RealPath> {
    return this.#realPath(file, true);
  }

  async sameness(a: RealPath, b: RealPath): Promise<Sameness> {
    if ((await this.holds(a, b)) && (await this.holds(b, a))) return 'same';
    return a.isOpaque || b.isOpaque ? 'unknown' : 'different';
  }

  /** Whether `inner` is `outer`, or lies in it, as far as their paths tell. */
  async holds(outer: RealPath, inner: RealPath): Promise<boolean> {
    if (outer.fileSystem !== inner.fileSystem) return false;
    if (isPathWithin(inner.path, outer.path)) return true;
    if (!isPathWithin(foldedName(inner.path), foldedName(outer.path))) return false;
    // Only the drive knows whether it tells these spellings apart.
    const listedOuter = await this.#asListed(outer);
    const listedInner = await this.#asListed(inner);
    return isPathWithin(listedInner.path, listedOuter.path);
  }

  async #asListed({ file }: RealPath): Promise<RealPath> {
    return this.of(await this.#spellings.ofPath(file));
  }

  async #realPath(file: Gio.File, followsLast: boolean): Promise<RealPath> {
    const uri = file.get_uri();
    const path = pathOfUri(withoutAdmin(uri));
    if (path === null) return remotePathOf(file);
    const isAdmin = isAdminUri(uri);
    const mounts = await (this.#mounts ??= readMounts());
    const real = realPathIn(mounts, await this.#resolve(path, followsLast, isAdmin));
    // Another process serves it, whose mounts may differ from ours. So only sameness is certain.
    return isAdmin ? { ...real, file: asAdministrator(real.file), isOpaque: true } : real;
  }

  async #resolve(path: NameId, followsLast: boolean, isAdmin: boolean): Promise<NameId> {
    const names = path.split('/');
    let real = '/';
    let links = 0;
    for (let name; (name = names.shift()) !== undefined;) {
      if (name === '' || name === '.') continue;
      const next = name === '..' ? parentPath(real) || '/' : joinPath(real, name);
      const target = names.length > 0 || followsLast ? await this.#linkAt(next, isAdmin) : null;
      if (target === null) {
        real = next;
        continue;
      }
      if (++links > MAX_LINKS) throw errorFor(ELOOP);
      if (target.startsWith('/')) real = '/';
      names.unshift(...target.split('/'));
    }
    return real;
  }

  /** An administrator can read links in folders that are closed to us. */
  #linkAt(path: NameId, isAdmin: boolean): Promise<NameId | null> {
    const key = isAdmin ? `admin:${path}` : path;
    let target = this.#links.get(key);
    if (!target) {
      const file = isAdmin ? asAdministrator(fileAt(path)) : fileAt(path);
      target = linkTargetOf(file, this.cancellable);
      this.#links.set(key, target);
      target.catch(() => this.#links.delete(key));
    }
    return target;
  }
}

/** Null for what is no link, or is not there. */
export async function linkTargetOf(
  file: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<NameId | null> {
  const attribute = 'standard::symlink-target';
  try {
    const info = await infoOf(file, attribute, cancellable);
    return info.get_attribute_as_string(attribute);
  } catch (error) {
    if (isIoError(error, Gio.IOErrorEnum.NOT_FOUND, Gio.IOErrorEnum.NOT_DIRECTORY)) return null;
    throw error;
  }
}

/** A local folder's path as the table of mounts would have it; its own if it cannot be reached. */
export async function resolvedPathOf(
  folder: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<NameId> {
  const { file } = await new PathResolver(cancellable)
    .ofTarget(folder)
    .catch(orElse({ file: folder }));
  return localPathOf(file) ?? '';
}
