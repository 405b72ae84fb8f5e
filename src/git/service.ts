/** Git status for everything in view, across any number of repositories. */
import { fileAt, localPathOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { hasGit } from '../platform/git-command.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal, type Disconnect } from '../platform/signal.js';
import { holdsDotGit, locate, searchBelow, typeOf, type Layout } from './discovery.js';
import { join, parentOf, pathOfUri, within } from './paths.js';
import { Repository, type Repositories } from './repository.js';
import { stronger, type GitStatus } from './status.js';

/** Rows that only fly past while scrolling are never looked into. */
const PROBE_DELAY = 40;
const REPROBE_DELAY = 400;
/** Rows are released and bound again all the time, which must not restart their repositories. */
const LINGER = 2000;
const PROBES_AT_ONCE = 2;

export interface Branch {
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
}

/** A place in a repository. */
interface Anchor {
  repository: Repository;
  prefix: NameId;
}

/** A folder in view, under the path that the view has for it, which may lead through links. */
interface Place {
  path: NameId;
  opens: number;
  rows: number;
  scope: Scope;
  anchor?: Anchor & { scope: Scope };
}

export class GitService {
  /** Some look-up now has another answer. */
  readonly changed = new Signal();

  #places = new Map<NameId, Place>();
  #held = new Map<NameId, { repository: Repository; holders: number }>();
  #toProbe = new Set<Place>();
  #probing = new Set<Place>();
  #touched = new Set<NameId>();
  #closed = false;

  #probeTimer = new Timer(() => this.#probeNext());
  #reprobeTimer = new Timer(() => this.#reprobe());
  #sweepTimer = new Timer(() => this.#sweep());
  #updateTimer = new Timer(() => {
    this.#chooseFollowed();
    this.changed.emit();
  });

  #repositories: Repositories = {
    hold: (layout, scope) => this.#hold(layout, scope),
    noteUpdate: () => this.#start(this.#updateTimer, 10),
  };

  /** For an open folder, the root included. */
  watch(folder: Gio.File): Disconnect {
    return this.#enter(localPathOf(folder), 'opens');
  }

  /** For a folder's row while it is bound: the folder may be a repository. */
  watchRow(uri: string): Disconnect {
    return this.#enter(pathOfUri(uri), 'rows');
  }

  /** For Changed Files Only: as `watch`, and also finds the repositories that are out of view. */
  watchBelow(folder: Gio.File): Disconnect {
    const scope = new Scope();
    scope.defer(this.watch(folder));
    const path = localPathOf(folder);
    if (path !== null && hasGit()) {
      const enter = (tops: NameId[]) => tops.map((top) => scope.defer(this.#enter(top, 'opens')));
      inBackground(searchBelow(path, scope.cancellable).then(enter));
    }
    return () => scope.close();
  }

  /** Something changed directly in a folder. Cheap enough for storms. */
  noteChange(folder: Gio.File): void {
    const path = localPathOf(folder);
    if (path === null || !this.#places.size) return;
    const anchor = this.#anchorOf(path, true);
    anchor?.repository.noteChange(anchor.prefix);
    this.#touched.add(path);
    this.#start(this.#reprobeTimer, REPROBE_DELAY);
  }

  /** For F5, and for when the window gets the focus: catches what no watch could see. */
  refresh(): void {
    for (const { repository } of this.#held.values()) repository.invalidate();
    for (const place of this.#places.values()) this.#queueProbe(place);
  }

  statusOf(uri: string): GitStatus | null {
    const path = this.#held.size > 0 ? pathOfUri(uri) : null;
    if (path === null) return null;
    const outer = this.#anchorOf(parentOf(path));
    const name = path.slice(path.lastIndexOf('/') + 1);
    const own = this.#places.get(path)?.anchor;
    return stronger(
      outer?.repository.statusOf(join(outer.prefix, name)) ?? null,
      own?.repository.statusOf(own.prefix) ?? null,
    );
  }

  /** The branch of the innermost repository that holds, or is, this file. */
  branchOf(uri: string): Branch | null {
    const snapshot = this.#anchorOf(pathOfUri(uri) ?? '')?.repository.snapshot;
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
      for (const [path, status] of repository.snapshot?.entries ?? []) {
        const rest = status !== 'ignored' && within(prefix, path);
        if (rest) found.push({ path: join(base, rest), status });
      }
      for (const [path, submodule] of repository.submodules) {
        const rest = within(prefix, path);
        if (rest) collect({ repository: submodule.repository, prefix: '' }, join(base, rest));
      }
    };
    const enclosing = this.#anchorOf(top);
    if (enclosing) collect(enclosing, '');
    for (const { path, anchor } of this.#places.values()) {
      const base = anchor && within(top, path);
      if (base) collect(anchor, base);
    }
    return found;
  }

  close(): void {
    this.#closed = true;
    for (const timer of [this.#probeTimer, this.#reprobeTimer]) timer.stop();
    for (const timer of [this.#sweepTimer, this.#updateTimer]) timer.stop();
    for (const place of this.#places.values()) this.#forget(place);
  }

  #start(timer: Timer, delay: number): void {
    if (!this.#closed) timer.start(delay);
  }

  #anchorOf(path: NameId, evenUnread = false): Anchor | null {
    for (let folder = path; folder; folder = parentOf(folder)) {
      const anchor = this.#places.get(folder)?.anchor;
      if (!anchor || !(evenUnread || anchor.repository.snapshot)) continue;
      const prefix = join(anchor.prefix, within(folder, path) ?? '');
      return intoSubmodule({ repository: anchor.repository, prefix });
    }
    return null;
  }

  #enter(path: NameId | null, role: 'opens' | 'rows'): Disconnect {
    if (path === null || this.#closed) return () => {};
    const known = this.#places.get(path);
    const place = known ?? { path, opens: 0, rows: 0, scope: new Scope() };
    this.#places.set(path, place);
    if (!known || role === 'opens') this.#queueProbe(place);
    place[role]++;
    const entry = new Scope();
    entry.defer(() => {
      if (--place[role] === 0 && role === 'opens') this.#probeOrphans(path);
      this.#start(this.#sweepTimer, LINGER);
    });
    return () => entry.close();
  }

  /** A folder that stays open without its parent must find the repository around it by itself. */
  #probeOrphans(parent: NameId): void {
    for (const place of this.#places.values()) {
      if (place.opens > 0 && parentOf(place.path) === parent) this.#queueProbe(place);
    }
  }

  #sweep(): void {
    for (const place of this.#places.values()) {
      if (place.opens + place.rows === 0) this.#forget(place);
    }
    this.#chooseFollowed();
  }

  #forget(place: Place): void {
    place.scope.close();
    place.anchor?.scope.close();
    this.#places.delete(place.path);
    this.#toProbe.delete(place);
  }

  #queueProbe(place: Place): void {
    this.#toProbe.add(place);
    this.#start(this.#probeTimer, PROBE_DELAY);
  }

  /** A repository may have been made or removed in a folder that changed. */
  #reprobe(): void {
    for (const place of this.#places.values()) {
      if (place.anchor?.repository.snapshot && !place.anchor.prefix) continue;
      if (this.#touched.has(place.path) || this.#touched.has(parentOf(place.path))) {
        this.#queueProbe(place);
      }
    }
    this.#touched.clear();
  }

  #probeNext(): void {
    for (const place of this.#toProbe) {
      if (this.#probing.size >= PROBES_AT_ONCE) return;
      if (this.#probing.has(place) || place.opens + place.rows === 0) continue;
      this.#toProbe.delete(place);
      this.#probing.add(place);
      inBackground(
        this.#probe(place).finally(() => {
          this.#probing.delete(place);
          this.#probeNext();
        }),
      );
    }
  }

  async #probe(place: Place): Promise<void> {
    if (!hasGit()) return;
    const { path } = place;
    const { cancellable } = place.scope;
    // Otherwise the folder simply belongs to whatever its parent belongs to.
    const mayDiffer =
      (await holdsDotGit(path, cancellable)) ||
      (place.opens > 0 &&
        (!this.#places.get(parentOf(path))?.opens ||
          (await typeOf(fileAt(path), cancellable)) === Gio.FileType.SYMBOLIC_LINK));
    const location = mayDiffer ? await locate(path, cancellable) : null;
    cancellable.set_error_if_cancelled();

    const before = place.anchor;
    place.anchor = undefined;
    if (location) {
      const scope = new Scope();
      place.anchor = { repository: this.#hold(location, scope), prefix: location.prefix, scope };
    }
    before?.scope.close();
    if (before?.repository !== place.anchor?.repository) this.#repositories.noteUpdate();
    else if (place.opens > 0) this.#chooseFollowed();
    // The repository around this folder now sees the files in it.
    if (before && !place.anchor?.repository.snapshot)
      this.#anchorOf(parentOf(path))?.repository.invalidate();
  }

  #hold(layout: Layout, scope: Scope): Repository {
    const key = `${layout.top}\0${layout.gitFolder}`;
    const held = this.#held.get(key) ?? {
      repository: new Repository(layout, this.#repositories),
      holders: 0,
    };
    this.#held.set(key, held);
    held.holders++;
    scope.defer(() => {
      if (--held.holders > 0) return;
      this.#held.delete(key);
      held.repository.close();
    });
    return held.repository;
  }

  /** Repositories with an open folder, and their submodules, are watched throughout. */
  #chooseFollowed(): void {
    const followed = new Set<Repository>();
    for (const { opens, anchor } of this.#places.values()) {
      if (opens > 0 && anchor) followed.add(anchor.repository);
    }
    for (const { submodules } of followed) {
      for (const { repository } of submodules.values()) followed.add(repository);
    }
    for (const { repository } of this.#held.values()) {
      repository.followed = followed.has(repository);
    }
  }
}

function intoSubmodule(anchor: Anchor): Anchor {
  for (const [path, { repository }] of anchor.repository.submodules) {
    const prefix = within(path, anchor.prefix);
    if (prefix !== null && repository.snapshot) return intoSubmodule({ repository, prefix });
  }
  return anchor;
}
