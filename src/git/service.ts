/** Git status for everything in view, across any number of repositories. */
import { localPathOf, pathOfUri } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { joinPath, lastName, parentPath, relativePath } from '../files/paths.js';
import { inBackground } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { hasGit } from '../platform/git-command.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal, type Disconnect } from '../platform/signal.js';
import { Anchors, type Anchor } from './anchors.js';
import { diffOf } from './diff.js';
import { searchBelow } from './discovery.js';
import { Pool } from './pool.js';
import type { Repository } from './repository.js';
import { stronger, type GitStatus } from './status.js';

const UPDATE_DELAY = 10;

export interface Head {
  /** Fit for a label. The short name of the commit when detached. */
  name: string;
  detached: boolean;
  /** The repository has more changes than are shown. */
  partial: boolean;
}

export interface ChangedFile {
  /** Below the folder that was asked about, for `childOf`. */
  path: NameId;
  status: GitStatus;
  /** A submodule at another commit, or a repository that is new here. */
  isFolder: boolean;
}

export class GitService {
  /** The status of some file has changed. */
  readonly changed = new Signal();

  #scope = new Scope();
  #pool = new Pool(
    () => this.#updateTimer.start(UPDATE_DELAY),
    (lost) => this.#anchors.probeThoseIn(lost),
  );
  #anchors: Anchors = new Anchors(this.#pool);
  #updateTimer = new Timer(() => {
    this.#anchors.chooseFollowed();
    this.changed.emit();
  }, this.#scope);

  /** For an open folder, the root included. */
  watch(folder: Gio.File): Disconnect {
    return this.#anchors.enter(localPathOf(folder), 'opens');
  }

  /** For a folder's row while it is bound: the folder may be a repository. */
  watchRow(uri: string): Disconnect {
    return this.#anchors.enter(pathOfUri(uri), 'rows');
  }

  /** For Changed Files Only: as `watch`, and also finds the repositories that are out of view. */
  watchBelow(folder: Gio.File): Disconnect {
    const scope = new Scope();
    scope.defer(this.watch(folder));
    const path = localPathOf(folder);
    if (path !== null && hasGit()) {
      const enter = (tops: NameId[]) =>
        tops.map((top) => scope.defer(this.#anchors.enter(top, 'opens')));
      inBackground(searchBelow(path, scope.cancellable).then(enter));
    }
    return () => scope.close();
  }

  /** Something changed directly in a folder. It is cheap to call thousands of times. */
  noteChange(folder: Gio.File): void {
    const path = localPathOf(folder);
    if (path === null) return;
    const anchor = this.#anchors.anchorOf(path, true);
    anchor?.repository.noteChange(anchor.prefix);
    this.#anchors.noteChange(path);
  }

  /** For F5, and for when the window gets the focus: catches what no watch could see. */
  refresh(): void {
    this.#pool.invalidate();
    this.#anchors.probeAll();
  }

  statusOf(uri: string): GitStatus | null {
    const path = this.#pool.isEmpty ? null : pathOfUri(uri);
    if (path === null) return null;
    const outer = this.#anchors.anchorOf(parentPath(path));
    const name = lastName(path);
    const own = this.#anchors.at(path)?.anchor;
    return stronger(
      outer?.repository.statusOf(joinPath(outer.prefix, name)) ?? null,
      own?.repository.statusOf(own.prefix) ?? null,
    );
  }

  /** How a file differs from the last commit. */
  async changesOf(uri: string, cancellable: Gio.Cancellable): Promise<Uint8Array | null> {
    const anchor = this.#anchors.anchorOf(pathOfUri(uri) ?? '');
    return anchor && diffOf(anchor.repository.layout.top, anchor.prefix, cancellable);
  }

  /** The branch of the innermost repository that holds, or is, this file. */
  branchOf(uri: string): Head | null {
    const snapshot = this.#anchors.anchorOf(pathOfUri(uri) ?? '')?.repository.snapshot;
    if (!snapshot) return null;
    return { name: snapshot.headName, detached: !snapshot.branch, partial: snapshot.partial };
  }

  /** Every change in the known repositories, deleted files included, in no particular order. */
  changedBelow(folder: Gio.File): ChangedFile[] {
    const top = localPathOf(folder);
    if (top === null) return [];
    const found: ChangedFile[] = [];
    // A submodule is also a place of its own, and a link can lead to the same files again.
    const seen = new Set<Repository>();
    const collect = ({ repository, prefix }: Anchor, base: NameId) => {
      if (seen.has(repository)) return;
      seen.add(repository);
      const { snapshot } = repository;
      for (const [path, status] of snapshot?.entries ?? []) {
        const rest = status !== 'ignored' && relativePath(prefix, path);
        const isFolder = snapshot?.repositories.has(path) ?? false;
        if (rest) found.push({ path: joinPath(base, rest), status, isFolder });
      }
      for (const [path, submodule] of repository.submodules) {
        const rest = relativePath(prefix, path);
        if (rest) collect({ repository: submodule.repository, prefix: '' }, joinPath(base, rest));
      }
    };
    const enclosing = this.#anchors.anchorOf(top);
    if (enclosing) collect(enclosing, '');
    for (const { path, anchor } of this.#anchors) {
      const base = anchor && relativePath(top, path);
      if (base) collect(anchor, base);
    }
    return found;
  }

  close(): void {
    this.#scope.close();
    this.#anchors.close();
  }
}
