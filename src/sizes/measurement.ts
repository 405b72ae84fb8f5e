/** The size of every folder below a root: measured in one pass, then kept up to date. */
import { idOfUri, isBelow } from '../files/identity.js';
import { can } from '../files/location.js';
import type { NameId } from '../files/names.js';
import { joinPath } from '../files/paths.js';
import { Walker } from '../files/walk/walker.js';
import { DiskIndex } from '../index/disk-index.js';
import type { IndexStore } from '../index/store.js';
import { causeOf, inBackground, isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Pacer, Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';
import { requireOnDisk } from '../platform/virtual-folders.js';
import { noTotals, totalsOf, type FolderNode, type Totals } from './folder-node.js';
import { scanTree } from './scan-tree.js';
import { Scan } from './scan.js';
import { keepSizes, recallSizes } from './size-memory.js';

const ANNOUNCE_EVERY = 200;
const DEBOUNCE = 200;
/** Past these numbers of changed folders, one pass is cheaper than a program for each. */
const MANY_SIBLINGS = 8;
const MANY_FOLDERS = 100;

export interface FolderSize extends Totals {
  /** The totals are lower bounds: measuring goes on or was stopped, or something is unreadable. */
  partial: boolean;
  /** Another file system is mounted here, and is not counted. */
  otherDevice: boolean;
}

export class Measurement {
  /** Sizes, progress or state have changed. A few times a second at most. */
  readonly changed = new Signal();
  /** Resolves when the first pass has ended, for whatever reason. */
  readonly finished: Promise<void>;
  state: 'measuring' | 'done' | 'stopped' | 'failed' = 'measuring';
  /** Why it failed, or why a finished pass is incomplete. */
  problem: string | null = null;
  /** While its sizes are those of an earlier measurement: when that was, in milliseconds. */
  rememberedAt: number | null = null;
  readonly startedAt = Date.now();

  #uri: string;
  #top: FolderNode | undefined;
  #device: number | undefined;
  #scope = new Scope();
  #notifier = new Timer(() => this.changed.emit(), this.#scope);
  #updater = new Timer(() => inBackground(this.#update()), this.#scope);
  /** The paths of changed folders from the root, and whether all below them must be measured again too. */
  #dirty = new Map<NameId, boolean>();
  #linksChanged = false;
  #busy = true;
  #pause = DEBOUNCE;

  /** Starts at once. With a store it begins with what is remembered, and is remembered in turn. */
  constructor(
    readonly root: Gio.File,
    private readonly store: IndexStore | null = null,
  ) {
    this.#uri = root.get_uri();
    this.finished = this.#firstPass();
  }

  /** The root's size so far, which is also the progress. */
  get total(): FolderSize {
    return this.sizeOf(this.#uri) ?? { ...noTotals(), partial: true, otherDevice: false };
  }

  /** Null for a file, a link, and a folder that has not been reached. */
  nodeOf(uri: string): FolderNode | null {
    const names = this.#namesOf(uri);
    let node = names && this.#top;
    for (const name of names ?? []) node = node?.children?.get(name);
    return node ?? null;
  }

  sizeOf(uri: string): FolderSize | null {
    const node = this.nodeOf(uri);
    if (!node) return null;
    const failedSomewhere = node === this.#top && this.problem !== null;
    const partial = !node.finished || node.unreadable > 0 || failedSomewhere;
    return { ...totalsOf(node), partial, otherDevice: node.otherDevice };
  }

  /** Something changed directly in a folder, or with `deep` anywhere below it. It is cheap to call often. */
  noteChange(folder: Gio.File, deep = false): void {
    const names = this.#namesOf(folder.get_uri());
    if (!names || this.#scope.closed) return;
    this.#markDirty(names.join('/'), deep);
    this.#schedule();
  }

  /** Ends all work. What has been measured stays readable. */
  stop(): void {
    this.#scope.close();
    if (this.state !== 'measuring') return;
    this.state = 'stopped';
    this.changed.emit();
  }

  get #canWalk(): boolean {
    return can('walk', this.root);
  }

  #namesOf(uri: string): NameId[] | null {
    if (uri === this.#uri) return [];
    if (!isBelow(uri, this.#uri)) return null;
    const names = uri.slice(this.#uri.replace(/\/?$/, '/').length).split('/');
    return names.map((name) => (name.includes('%') ? idOfUri(name) : name));
  }

  #markDirty(path: NameId, deep: boolean): void {
    if (deep || !this.#dirty.has(path)) this.#dirty.set(path, deep);
  }

  #schedule(): void {
    const wanted = this.#dirty.size > 0 || this.#linksChanged;
    if (wanted && !this.#busy) this.#updater.start(this.#pause);
  }

  #newWalker(): Promise<Walker> {
    return Walker.at(this.root, 'drive', this.#scope.cancellable);
  }

  async #firstPass(): Promise<void> {
    try {
      await requireOnDisk(this.root, this.#scope.cancellable);
      if (this.#canWalk) await this.#measureFirst();
      else this.problem = _('Sizes can be measured on local disks only');
    } catch (error) {
      if (!isCancelled(error)) this.problem = causeOf(error);
    }
    if (this.#scope.closed) return;
    // Only a pass that has failed leaves them.
    if (this.rememberedAt !== null) this.#top = undefined;
    this.rememberedAt = null;
    this.state = this.#top ? 'done' : 'failed';
    this.#busy = false;
    this.#notifier.stop();
    this.changed.emit();
    if (this.#canWalk) this.#schedule();
    else this.#scope.close();
  }

  async #measureFirst(): Promise<void> {
    const memory = await this.store?.memoryOf(this.root);
    const remembered = memory && (await recallSizes(memory, new Pacer(this.#scope.cancellable)));
    const walker = await this.#newWalker();
    this.#scope.cancellable.set_error_if_cancelled();
    if (remembered) {
      this.#top = remembered.top;
      this.rememberedAt = remembered.time;
      this.changed.emit();
    }
    const index = memory ? new DiskIndex(true) : undefined;
    await this.#measureAll(walker, !remembered, index);
    const top = this.#top;
    if (memory && index && top && this.problem === null)
      await keepSizes(memory, { top, time: this.startedAt }, index, walker);
  }

  /** Unless `streaming`, the old sizes stay until the new ones are whole. */
  async #measureAll(walker: Walker, streaming = false, index?: DiskIndex): Promise<void> {
    this.#linksChanged = false;
    const { top, device, error } = await scanTree(walker, index, (soFar) => {
      if (!streaming) return;
      this.#top = soFar;
      this.#notifier.start(ANNOUNCE_EVERY);
    });
    this.#top = top;
    this.#device = device;
    this.rememberedAt = null;
    this.problem = error;
    if (!this.#top) this.problem ??= _('This is not a folder');
  }

  async #update(): Promise<void> {
    this.#busy = true;
    const start = Date.now();
    try {
      const dirty = [...this.#dirty];
      const everything =
        this.#linksChanged || !this.#top || this.#dirty.get('') || dirty.length > MANY_FOLDERS;
      this.#dirty.clear();
      if (everything) await this.#measureAll(await this.#newWalker());
      else for (const [path, deep] of dirty) await this.#updateFolder(path, deep);
      this.state = this.#top ? 'done' : 'failed';
    } catch (error) {
      if (isCancelled(error)) throw error;
      this.problem = causeOf(error);
    } finally {
      this.#notifier.restart(0);
      this.#busy = false;
      // However busy the disk is, measuring takes at most half of the time.
      this.#pause = Math.max(DEBOUNCE, Date.now() - start);
      this.#schedule();
    }
  }

  async #updateFolder(path: NameId, deep: boolean): Promise<void> {
    let node = this.#top;
    if (!node) return;
    for (const name of path ? path.split('/') : []) {
      const child: FolderNode | undefined = node.children?.get(name);
      if (child?.otherDevice) return;
      // A folder that is not known yet is found from the one above it.
      if (!child) return this.#relist(node);
      node = child;
    }
    await (deep && node.parent ? this.#relist(node.parent, node) : this.#relist(node));
  }

  /** Reads one folder again, and goes only into the subfolders that are new or have changed. */
  async #relist(node: FolderNode, anew?: FolderNode): Promise<void> {
    const common = { walker: await this.#newWalker(), device: this.#device };
    const listing = new Scan({ ...common, shallow: true });
    const folder = node.path;
    await listing.run([folder]);
    const fresh = listing.tops.at(0);
    if (fresh?.inode !== node.inode) {
      return node.parent ? this.#relist(node.parent, node) : this.#measureAll(common.walker);
    }

    const pacer = new Pacer(this.#scope.cancellable);
    const arrived = new Map<NameId, FolderNode>();
    const touched: FolderNode[] = [];
    for (const [name, child] of fresh.children ?? []) {
      const known = node.children?.get(name);
      const same = known?.inode === child.inode && known.otherDevice === child.otherDevice;
      if (!same || known === anew) arrived.set(name, child);
      else if (known.stamp !== child.stamp && !child.otherDevice) touched.push(known);
      if (pacer.due) await pacer.rest();
    }
    for (const child of touched) {
      if (touched.length > MANY_SIBLINGS) arrived.set(child.name, child);
      else this.#markDirty(child.path, false);
    }

    const starts = [...arrived.values()].filter((child) => !child.otherDevice);
    const scan = new Scan(common);
    if (starts.length > 0) await scan.run(starts.map((child) => joinPath(folder, child.name)));
    const growing = scan.tops.filter(
      (child) => child.files !== node.children?.get(child.name)?.files,
    );
    for (const child of scan.tops) arrived.set(child.name, child);
    this.#apply(node, fresh, arrived);
    // A copy may still be filling them, unwatched, so they are measured until they hold still.
    if (growing.length <= MANY_SIBLINGS)
      for (const child of growing) this.#markDirty(child.path, true);
  }

  #apply(node: FolderNode, fresh: FolderNode, arrived: Map<NameId, FolderNode>): void {
    // Which name of a hard-linked file counts depends on the whole tree. While the links in this
    // folder stay the same, so does their share; otherwise only a full pass can tell.
    const own = fresh.ownTotals();
    if (fresh.links?.checksum === node.links?.checksum) {
      own.bytes += (node.links?.bytes ?? 0) - (fresh.links?.bytes ?? 0);
      own.length += (node.links?.length ?? 0) - (fresh.links?.length ?? 0);
    } else {
      this.#linksChanged = true;
      node.links = fresh.links;
    }
    node.stamp = fresh.stamp;
    node.gap = fresh.gap;
    node.largestBytes = fresh.largestBytes;
    node.largestKind = fresh.largestKind;
    node.largeFiles = fresh.largeFiles;
    node.add(node.ownTotals(), -1);
    node.add(own);

    for (const [name, child] of node.children ?? []) {
      if (fresh.children?.has(name) && !arrived.has(name)) continue;
      this.#linksChanged ||= child.holdsLinks;
      node.drop(child);
    }
    for (const child of arrived.values()) {
      this.#linksChanged ||= child.holdsLinks;
      node.adopt(child);
    }
  }
}
