/** One working tree, whose status is read again whenever it may have changed. */
import { fileAt } from '../files/identity.js';
import { idFromText, type NameId } from '../files/names.js';
import { joinPath, parentPath, relativePath } from '../files/paths.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { runGit, streamGit } from '../platform/git-command.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { holdsDotGit, locate, submodulePaths, type Layout } from './discovery.js';
import { FolderWatches } from './folder-watches.js';
import { LargeFiles } from './large-files.js';
import { Snapshot } from './snapshot.js';
import { stronger, type GitStatus } from './status.js';
import { runLimited } from './concurrency.js';

const DEBOUNCE = 150;
const MAX_WATCHED_FOLDERS = 2000;
const MAX_NEW_FOLDERS = 32;

/** Shares one `Repository` among all that want it, each for as long as its scope lasts. */
export interface Repositories {
  hold(layout: Layout, scope: Scope): Repository;
  noteUpdate(): void;
  /** It could be read, and now cannot. */
  noteLoss(repository: Repository): void;
}

export class Repository {
  /** Null until the first status arrives, and while git cannot read the repository. */
  snapshot: Snapshot | null = null;
  readonly submodules = new Map<NameId, { repository: Repository; scope: Scope }>();

  #scope = new Scope();
  #timer = new Timer(() => inBackground(this.#refresh()), this.#scope);
  #watches = new FolderWatches(this.#scope, (path, event) => this.#onEvent(path, event));
  #largeFiles: LargeFiles;
  #running = false;
  #stale = false;
  #pause = 0;
  #followed = false;
  #tracked = { commit: '', folders: [] as NameId[] };
  /** The latest creations: git says nothing of a new folder until it holds a file. */
  #created: NameId[] = [];

  constructor(
    readonly layout: Layout,
    private readonly repositories: Repositories,
  ) {
    this.#largeFiles = new LargeFiles(fileAt(layout.top));
    this.invalidate();
  }

  /** Whether the whole working tree is watched, rather than its top alone. */
  set followed(followed: boolean) {
    if (followed === this.#followed) return;
    this.#followed = followed;
    this.invalidate();
  }

  statusOf(path: NameId): GitStatus | null {
    if (!this.snapshot || path === '.git' || path.startsWith('.git/')) return null;
    const status = this.snapshot.statusOf(path);
    for (const [place, { repository }] of this.submodules) {
      if (relativePath(path, place) !== null && repository.statusOf('')) {
        return stronger(status, 'modified');
      }
    }
    return status;
  }

  /** Something changed directly in a folder. If we watch it ourselves, that event is used. */
  noteChange(folder: NameId): void {
    if (!this.#watches.has(joinPath(this.layout.top, folder))) this.#noteChangeAt(folder);
  }

  invalidate(): void {
    this.#stale = true;
    if (!this.#running) this.#timer.start(this.#pause);
  }

  close(): void {
    this.#scope.close();
  }

  #onEvent(path: NameId, event: Gio.FileMonitorEvent): void {
    const { top, gitFolder, sharedFolder } = this.layout;
    if (event === Gio.FileMonitorEvent.CHANGES_DONE_HINT) return;
    if (relativePath(gitFolder, path) !== null || relativePath(sharedFolder, path) !== null) {
      // Merely reading a split index touches its shared part, which must not start a loop.
      const touched = event === Gio.FileMonitorEvent.ATTRIBUTE_CHANGED;
      if (!touched && !path.endsWith('.lock')) this.invalidate();
      return;
    }
    if (event === Gio.FileMonitorEvent.CREATED) {
      this.#created = [path, ...this.#created.slice(0, MAX_NEW_FOLDERS - 1)];
    }
    this.#noteChangeAt(relativePath(top, path) ?? '');
  }

  #noteChangeAt(path: NameId): void {
    // A .gitignore may well ignore itself.
    const ignored = this.snapshot?.statusOf(path) === 'ignored' && !path.endsWith('.gitignore');
    if (!ignored && !path.startsWith('.git/')) this.invalidate();
  }

  async #refresh(): Promise<void> {
    this.#running = true;
    this.#stale = false;
    try {
      if (!this.snapshot) await this.#watches.set(this.#foldersToWatch());
      const submodules = await runLimited(this.#scope.cancellable, (limited) =>
        this.#read(limited),
      );
      if (!submodules) this.#publish(null);
      await this.#holdSubmodules(submodules ?? []);
      // What changed before a new watch began would otherwise be missed.
      if (await this.#watches.set(this.#foldersToWatch())) this.#stale = true;
    } finally {
      this.#running = false;
      if (this.#stale) this.invalidate();
    }
  }

  /** Gives the paths of the submodules, or null if the repository cannot be read. */
  async #read(cancellable: Gio.Cancellable): Promise<NameId[] | null> {
    const folder = fileAt(this.layout.top);
    const options = { folder, atTop: true, cancellable };
    const start = Date.now();
    try {
      const setting = await runGit(['config', '--get', 'status.showUntrackedFiles'], options);
      const untracked = !/^(no|false|off|0)$/im.test(setting.output);
      const snapshot = await Snapshot.take(folder, untracked, this.#largeFiles, cancellable);
      if (!snapshot) return null;
      this.#publish(snapshot);

      const { commit } = snapshot;
      if (this.#followed && commit && commit !== this.#tracked.commit) {
        let folders: string[] = [];
        await streamGit(['ls-tree', '-rdz', '--name-only', commit], options, (records) => {
          folders = shallowest([...folders, ...records.split('\0').slice(0, -1)]);
        });
        this.#tracked = { commit, folders: folders.map(idFromText) };
      }
      return await submodulePaths(folder, cancellable);
    } finally {
      // However busy the files are, git runs for at most half of the time.
      this.#pause = Math.max(DEBOUNCE, Date.now() - start);
    }
  }

  #publish(snapshot: Snapshot | null): void {
    const before = this.snapshot;
    this.snapshot = snapshot;
    if (before && !snapshot) this.repositories.noteLoss(this);
    if (before && snapshot ? !before.equals(snapshot) : before !== snapshot) {
      this.repositories.noteUpdate();
    }
  }

  async #holdSubmodules(paths: NameId[]): Promise<void> {
    for (const [path, { scope }] of this.submodules) {
      if (paths.includes(path)) continue;
      this.submodules.delete(path);
      scope.close();
      this.repositories.noteUpdate();
    }
    const { cancellable } = this.#scope;
    for (const path of paths) {
      const top = joinPath(this.layout.top, path);
      if (this.submodules.has(path) || !(await holdsDotGit(top, cancellable))) continue;
      const location = await locate(top, cancellable);
      // A link could lead anywhere, also back here.
      if (location?.top !== top || this.#scope.closed) continue;
      const scope = new Scope(this.#scope);
      this.submodules.set(path, { repository: this.repositories.hold(location, scope), scope });
      this.repositories.noteUpdate();
    }
  }

  /** The most important first. */
  *#foldersToWatch(): Iterable<NameId> {
    const { top, gitFolder, sharedFolder } = this.layout;
    yield* [gitFolder, sharedFolder, top, joinPath(sharedFolder, 'refs/heads')];
    yield* [joinPath(gitFolder, 'reftable'), joinPath(sharedFolder, 'reftable')];
    const { snapshot } = this;
    if (!snapshot) return;
    yield parentPath(joinPath(sharedFolder, `refs/heads/${snapshot.branch}`));
    if (!this.#followed) return;
    yield joinPath(sharedFolder, 'info');
    yield* this.#created.filter(
      (path) => snapshot.statusOf(relativePath(top, path) ?? '') !== 'ignored',
    );
    const changed = shallowest([...snapshot.folders.keys()]).slice(0, MAX_WATCHED_FOLDERS / 4);
    for (const path of [...changed, ...this.#tracked.folders]) yield joinPath(top, path);
  }
}

function shallowest(paths: string[]): string[] {
  const levels: string[][] = [];
  for (const path of paths) (levels[path.split('/').length] ??= []).push(path);
  return levels.flat().slice(0, MAX_WATCHED_FOLDERS);
}
