import { diskChanged } from '../files/disk-change.js';
import { childOf, isBelow } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { Changes } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { Pacer, unlessCancelled } from '../platform/schedule.js';
import type { Scope } from '../platform/scope.js';
import { DirectorySource } from './directory-source.js';
import type { Entry } from './entry.js';
import { ExpandedFolders } from './expanded-folders.js';
import { MatchSet, type MatchPath } from './match-set.js';
import { MatchSource } from './match-source.js';
import type { SortAndFilter } from './sort-and-filter.js';
import type { Source } from './source.js';
import { Tree } from './tree.js';
import { WaitingFolders } from './waiting-folders.js';

/** With more folders than this, only those near the window are opened. */
const MANY_FOLDERS = 100;

/** What a folder with no match inside it opens to. With null, it has no rows. */
export type ContentsFactory = (folder: Gio.File, scope: Scope) => Source | null;

const asOnDisk: ContentsFactory = (folder, scope) => new DirectorySource(folder, scope);

/** A tree that holds only some files: each under its expanded ancestors, or all in one list. */
export class MatchTree extends Tree {
  /** Whoever sets the matches puts the work of finding the next ones here, so that others can wait. */
  pendingUpdate: Promise<unknown> = Promise.resolve();
  readonly waiting = new WaitingFolders(this);
  #set: MatchSet;
  /** The paths of the folders that were expanded to show their matches. */
  #narrowed = new Set<NameId>(['']);

  constructor(root: Gio.File, sortAndFilter: SortAndFilter, isFlat = false, contentsOf = asOnDisk) {
    const set = new MatchSet(root, isFlat);
    super(root, sortAndFilter, new ExpandedFolders(), (folder, scope) => {
      const path = set.pathOf(folder);
      if (path === null) return new DirectorySource(folder, scope);
      const contents = set.rowsIn(path) ? null : contentsOf(folder, scope);
      return contents ?? new MatchSource(set, path, folder, scope);
    });
    this.#set = set;
    // Nothing watches these folders, and the details of their rows may have changed.
    this.root.scope.listen(diskChanged, ({ isOurs, folders }) => {
      const top = this.root.uri;
      for (const uri of isOurs ? folders : []) {
        const folder = isFlat && isBelow(uri, top) ? this.root : this.folders.at(uri);
        if (folder?.source.matches) folder.invalidateDetails();
        if (isFlat && folder) break;
      }
    });
  }

  /** It finds no row for a file that does not match. */
  override async reveal(file: Gio.File): Promise<Entry | null> {
    const { placements } = this.selection;
    await this.pendingUpdate;
    return this.closed || placements !== this.selection.placements ? null : super.reveal(file);
  }

  override async settled(): Promise<void> {
    await this.pendingUpdate;
    await super.settled();
  }

  /** Shows these files from now on. Rows that stay keep their state. Resolves when all are there. */
  async setMatches(paths: MatchPath[], cancellable: Gio.Cancellable | null = null): Promise<void> {
    const matched = this.selection.entries.filter((entry) => !entry.isContext);
    const changed = await this.#set.replace(paths, new Pacer(cancellable));
    if (this.#set.folderCount > MANY_FOLDERS) {
      this.opensAtOnce = false;
      this.folders.openBetween = (first, last) => this.waiting.openBetween(first, last);
    }
    // A selected match that has become mere context, or a placeholder, is not what was selected.
    const demoted = new Set([
      ...matched.filter((entry) => entry.isContext),
      ...this.selection.entries.filter((entry) => entry.isPlaceholder),
    ]);
    if (demoted.size > 0) this.selection.deselect(demoted);
    // The set has changed, so the rows follow it even if nobody waits for them any more.
    const following = new Pacer(this.root.cancellable)
      .each(changed.length, (at) => this.#follow(changed[at]))
      .then(() => super.settled());
    inBackground(following);
    const ended = following.catch(() => {});
    await (cancellable ? unlessCancelled(ended, cancellable) : ended);
  }

  #follow(path: NameId): void {
    const file = path ? childOf(this.file, path) : this.file;
    const isNarrowed = this.#set.rowsIn(path) !== undefined;
    if (isNarrowed === this.#narrowed.has(path))
      return this.folders.at(file.get_uri())?.source.changed.emit(new Changes(true));

    // It needs the other kind of source now.
    const entry = this.folders.entryFor(file);
    if (entry) this.collapse(entry);
    if (isNarrowed) {
      this.#narrowed.add(path);
      this.expanded.add(file.get_uri());
      if (entry && this.opensAtOnce) this.expand(entry);
    } else {
      this.#narrowed.delete(path);
      this.expanded.delete(file.get_uri());
    }
  }
}
