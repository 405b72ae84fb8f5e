/** What is checked for copies: a folder, or some of the items below it. */
import { childOf, fileAt, pathBelow } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { foldedName, type NameId } from '../../files/names.js';
import { PathResolver } from '../../files/path-resolver.js';
import { PathSet } from '../../files/path-set.js';
import { lastName, relativePath } from '../../files/paths.js';
import type { RealPath } from '../../files/real-path.js';
import { homeTrash } from '../../files/temporary-places.js';
import { Walker } from '../../files/walk/walker.js';
import { Explanation } from '../../platform/errors.js';
import { targetInfoOf } from '../../platform/files.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { ChangedPaths } from '../changed-paths.js';

const DRIVE_TRASH = /^\.Trash(-\d+|\/\d+)\//;

export class Subject {
  /** The mount points in it that are not entered. */
  stops: NameId[] = [];
  #items = new ChangedPaths();
  #names = new Set<string>();
  #paths = new PathSet();
  #homeTrash: NameId | null;

  /** `only` are paths below the root. */
  static async of(root: Gio.File, only: NameId[] | undefined, cancellable: Gio.Cancellable) {
    const resolver = new PathResolver(cancellable);
    const walker = await Walker.at(root, 'drive', cancellable);
    const subject = new Subject(root, await resolver.ofTarget(root), resolver);
    if (only) await subject.#take(only, new Pacer(cancellable));
    else subject.#paths.add(subject.real);
    subject.stops = walker.stops.filter((path) => subject.covers(path));
    // A bind mount in it shows files that would go with it, wherever else they are seen.
    for (const { path } of walker.mountsEntered) {
      const below = relativePath(walker.prefix.slice(0, -1) || '/', path);
      if (below && subject.covers(below)) subject.#paths.add(await resolver.of(fileAt(path)));
    }
    return subject;
  }

  private constructor(
    readonly root: Gio.File,
    readonly real: RealPath,
    readonly resolver: PathResolver,
  ) {
    this.#homeTrash = pathBelow(root, homeTrash());
  }

  /**
   * The rest of a path below the root, if it leads into the Trash in which the root's files would
   * end up. What is trashed after a check must not come back in the next.
   */
  pathInTrash(path: NameId): NameId | null {
    if (this.#items.size > 0) return null;
    if (DRIVE_TRASH.test(path)) return path.replace(DRIVE_TRASH, '');
    return this.#homeTrash ? relativePath(this.#homeTrash, path) : null;
  }

  /** For a path below the root. */
  covers(path: NameId): boolean {
    return this.#items.size === 0 || this.#items.covers(path);
  }

  /** Whether a file or folder is a part of it, by whatever way it was reached. */
  holds(path: RealPath): Promise<boolean> {
    return this.#paths.holds(path, this.resolver);
  }

  /** False if no file of this name is one of its items, which spares asking `holds`. */
  hasItemNamed(name: NameId): boolean {
    return this.#names.size > 0 && this.#names.has(foldedName(name));
  }

  /** A drive that is pulled out leaves an empty folder, or none, and a walk calls neither a failure. */
  async requirePresent(cancellable: Gio.Cancellable): Promise<void> {
    const { root } = this;
    await targetInfoOf(root, 'standard::type', cancellable);
    if (!can('walk', root)) return;
    const now = await new PathResolver(cancellable).ofTarget(root);
    if (now.fileSystem !== this.real.fileSystem)
      throw new Explanation(_('The drive was removed during the check.'));
  }

  async #take(items: NameId[], pacer: Pacer): Promise<void> {
    this.#items.add(items);
    for (const item of items) {
      if (pacer.due) await pacer.rest();
      this.#names.add(foldedName(lastName(item)));
      this.#paths.add(await this.resolver.of(childOf(this.root, item)));
    }
  }
}
