import { fileAt } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { joinPath, parentPath, relativePath } from '../files/paths.js';
import { inBackground } from '../platform/errors.js';
import { isSilent } from '../files/walk/responding.js';
import { typeOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { hasGit } from '../platform/git-command.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import type { Disconnect } from '../platform/signal.js';
import { holdsDotGit, locate } from './discovery.js';
import type { Pool } from './pool.js';
import type { Repository } from './repository.js';

/** A row that is only scrolled past does not start a search for its repository. */
const PROBE_DELAY = 40;
const REPROBE_DELAY = 400;
/** Rows are released and bound again all the time, which must not restart their repositories. */
const KEEP_ALIVE = 2000;
const PROBES_AT_ONCE = 2;

/** A place in a repository. */
export interface Anchor {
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

/** Finds out which repository each folder in view belongs to. */
export class Anchors {
  #places = new Map<NameId, Place>();
  #toProbe = new Set<Place>();
  #probing = new Set<Place>();
  #touched = new Set<NameId>();
  #scope = new Scope();

  #probeTimer = new Timer(() => this.#probeNext(), this.#scope);
  #reprobeTimer = new Timer(() => this.#reprobe(), this.#scope);
  #sweepTimer = new Timer(() => this.#sweep(), this.#scope);

  constructor(private readonly pool: Pool) {}

  [Symbol.iterator](): Iterator<Place> {
    return this.#places.values();
  }

  at(path: NameId): Place | undefined {
    return this.#places.get(path);
  }

  /** The innermost repository that holds, or is, a path. */
  anchorOf(path: NameId, evenUnread = false): Anchor | null {
    for (let folder = path; folder; folder = parentPath(folder)) {
      const anchor = this.#places.get(folder)?.anchor;
      if (!anchor || !(evenUnread || anchor.repository.snapshot)) continue;
      const prefix = joinPath(anchor.prefix, relativePath(folder, path) ?? '');
      return intoSubmodule({ repository: anchor.repository, prefix });
    }
    return null;
  }

  /** For as long as a folder is open, or has a row. */
  enter(path: NameId | null, role: 'opens' | 'rows'): Disconnect {
    if (path === null || this.#scope.closed) return () => {};
    const known = this.#places.get(path);
    const place = known ?? { path, opens: 0, rows: 0, scope: new Scope() };
    this.#places.set(path, place);
    if (!known || role === 'opens') this.#queueProbe(place);
    place[role]++;
    const entry = new Scope();
    entry.defer(() => {
      if (--place[role] === 0 && role === 'opens') this.#probeOrphans(path);
      this.#sweepTimer.start(KEEP_ALIVE);
    });
    return () => entry.close();
  }

  noteChange(path: NameId): void {
    if (this.#places.size === 0) return;
    this.#touched.add(path);
    this.#reprobeTimer.start(REPROBE_DELAY);
  }

  probeThoseIn(repository: Repository): void {
    for (const place of this) if (place.anchor?.repository === repository) this.#queueProbe(place);
  }

  probeAll(): void {
    for (const place of this) this.#queueProbe(place);
  }

  /** A repository is watched throughout only while one of its folders is expanded. */
  chooseFollowed(): void {
    this.pool.follow(
      [...this].flatMap(({ opens, anchor }) => (opens > 0 && anchor?.repository) || []),
    );
  }

  close(): void {
    this.#scope.close();
    for (const place of this) this.#forget(place);
  }

  /** A folder that stays open without its parent must find the repository around it by itself. */
  #probeOrphans(parent: NameId): void {
    for (const place of this.#places.values()) {
      if (place.opens > 0 && parentPath(place.path) === parent) this.#queueProbe(place);
    }
  }

  #sweep(): void {
    for (const place of this.#places.values()) {
      if (place.opens + place.rows === 0) this.#forget(place);
    }
    this.chooseFollowed();
  }

  #forget(place: Place): void {
    place.scope.close();
    this.#places.delete(place.path);
    this.#toProbe.delete(place);
  }

  #queueProbe(place: Place): void {
    this.#toProbe.add(place);
    this.#probeTimer.start(PROBE_DELAY);
  }

  /** A repository may have been made or removed in a folder that changed. */
  #reprobe(): void {
    for (const place of this.#places.values()) {
      if (place.anchor?.repository.snapshot && !place.anchor.prefix) continue;
      if (this.#touched.has(place.path) || this.#touched.has(parentPath(place.path))) {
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
    if (await isSilent(fileAt(path))) return;
    // Otherwise the folder simply belongs to whatever its parent belongs to.
    const mayDiffer =
      (await holdsDotGit(path, cancellable)) ||
      (place.opens > 0 &&
        (!this.#places.get(parentPath(path))?.opens ||
          (await typeOf(fileAt(path), cancellable)) === Gio.FileType.SYMBOLIC_LINK));
    const location = mayDiffer ? await locate(path, cancellable) : null;
    cancellable.set_error_if_cancelled();

    const before = place.anchor;
    place.anchor = undefined;
    if (location) {
      const scope = new Scope(place.scope);
      const repository = this.pool.hold(location, scope);
      place.anchor = { repository, prefix: location.prefix, scope };
    }
    before?.scope.close();
    if (before?.repository !== place.anchor?.repository) this.pool.noteUpdate();
    else if (place.opens > 0) this.chooseFollowed();
    // The repository around this folder now sees the files in it.
    if (before && !place.anchor?.repository.snapshot)
      this.anchorOf(parentPath(path))?.repository.invalidate();
  }
}

function intoSubmodule(anchor: Anchor): Anchor {
  for (const [path, { repository }] of anchor.repository.submodules) {
    const prefix = relativePath(path, anchor.prefix);
    if (prefix !== null && repository.snapshot) return intoSubmodule({ repository, prefix });
  }
  return anchor;
}
