/**
 * Copies a batch to where it waits for its names. `cp` does the bulk where it reports errors. All
 * that it leaves out or leaves in doubt is copied one by one, and the whole is then checked.
 */
import { childOf, isLocal } from '../../files/identity.js';
import { printable, textOf, type NameId } from '../../files/names.js';
import { lastName, parentPath, topName } from '../../files/paths.js';
import { errorFor, isCancelled } from '../../platform/errors.js';
import { infoOf } from '../../platform/files.js';
import Gio, { callAsync } from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { canUse } from '../../platform/requirements.js';
import { Pacer, sleep, unlessCancelled } from '../../platform/schedule.js';
import type { Batch } from './batch.js';
import { copyInBulk } from './bulk-copy.js';
import {
  inParallel,
  isTaken,
  isTouchedSince,
  isUnchanged,
  lookUp,
  makeFolder,
} from '../disk/disk.js';
import { PRIORITY, setAttributes, setMode, stat, type Stat } from '../disk/disk.js';
import { bytesIn, listWhole, type Manifest, scan } from '../disk/manifest.js';
import { discard } from '../disk/staging.js';
import { Refusal } from '../types.js';
import type { JobContext } from '../jobs/job-context.js';

const FOLDER_ATTRIBUTES =
  'unix::mode,time::modified,time::modified-usec,time::modified-nsec,xattr::*';
/** Smaller files show no progress of their own, and are finished before a pause begins. */
const WORTH_PROGRESS = 1 << 20;

/** Paths are those of the sources, below the batch's folder. */
export class Copier {
  /** The items of which it has made anything, whole or not. */
  readonly begun = new Set<NameId>();
  /** What was skipped, with all below it. */
  readonly skipped = new Set<NameId>();
  /** Folders that we wrote into, and that need their mode and date again. */
  #opened = new Set<NameId>();
  #shown = { files: 0, bytes: 0 };
  #total: { files: number; bytes: number };

  /**
   * The copies go into `stage`, where the items have the `names` given for them, or else their own.
   * The batch's manifest is kept true to what was copied, should a source change after its scan.
   */
  constructor(
    private readonly work: JobContext,
    private readonly batch: Batch,
    private readonly stage: Gio.File,
    private readonly names: Map<NameId, NameId>,
  ) {
    this.#total = { files: batch.wanted.size, bytes: batch.bytes };
  }

  placeOf(path: NameId): Gio.File {
    return childOf(this.stage, this.stagedPath(path));
  }

  /** Gives the copies. Each file among them was written and closed without error. */
  async copy(): Promise<Manifest> {
    const { from, wanted, exceptions } = this.batch;
    const { cancellable } = this.work;
    let present: Manifest = new Map();
    let mended = false;
    const plain = await this.#itemsForCp();
    if (plain.length > 0) {
      const start = { time: Date.now(), pauses: this.work.pause.count };
      const isProven = await copyInBulk(
        from,
        plain,
        this.stage,
        cancellable,
        this.#show.bind(this),
      );
      present = await scan(this.stage, null, cancellable);
      const edited = await this.#editedInPause(present, start);
      mended = await this.#dropDoubtful(present, isProven, edited);
    }

    const pacer = new Pacer(cancellable);
    let files = 0;
    let bytes = 0;
    for (const [path, entry] of wanted) {
      if (pacer.due) await pacer.rest();
      if (!present.has(path)) {
        mended = true;
        const step = () => this.#copyOne(path, (done) => this.#show(files, bytes + done));
        const isCopied =
          exceptions.get(path) !== null &&
          !this.skipped.has(parentPath(path)) &&
          (await this.work.attempt(childOf(from, path), step));
        if (!isCopied) this.skipped.add(path);
      }
      this.#show(++files, (bytes += bytesIn(entry)));
    }
    this.#show(Infinity, Infinity);
    if (!mended) return present;

    await this.closeFolders();
    return this.#check();
  }

  /**
   * Removes a copy that `fault` was found in, and puts that to the user. Retry copies the file
   * again, and gives it to `check`. Null if it is skipped. Call `closeFolders` afterwards.
   */
  async redo(path: NameId, fault: unknown, check: () => Promise<void>): Promise<Stat | null> {
    const copy = this.placeOf(path);
    await this.#open(parentPath(path));
    let tries = 0;
    const isCopied = await this.work.attempt(childOf(this.batch.from, path), async () => {
      await discard(copy);
      if (tries++ === 0) throw fault;
      await this.#copyOne(path, () => {});
      await check().catch((error: unknown) => discard(copy).then(() => Promise.reject(error)));
    });
    if (isCopied) return stat(copy);
    if (await lookUp(copy)) throw new Refusal(_('An unfinished copy could not be removed.'));
    this.skipped.add(path);
    return null;
  }

  /** Gives the folders that were written into their mode and date again. */
  async closeFolders(): Promise<void> {
    for (const path of [...this.#opened].sort().reverse()) await this.#close(path);
    this.#opened.clear();
  }

  /** Takes back the progress that it has shown, for when its work is thrown away. */
  rewind(): void {
    this.work.job.advance(-this.#shown.files, -this.#shown.bytes);
    this.#shown = { files: 0, bytes: 0 };
  }

  /** Below the stage. */
  stagedPath(path: NameId): NameId {
    const { exceptions } = this.batch;
    if (this.names.size + exceptions.size === 0) return path;
    if (!path.includes('/')) return this.names.get(path) ?? path;
    return `${this.stagedPath(parentPath(path))}/${exceptions.get(path) ?? lastName(path)}`;
  }

  async #itemsForCp(): Promise<NameId[]> {
    const { from, items, wanted, exceptions, destination } = this.batch;
    if (!isLocal(from) || !isLocal(this.stage)) return [];
    // The cp of uutils does not check whether closing a file succeeded.
    if (destination.canFailAtClose && !(await canUse('cp'))) return [];
    if (await destination.hidesLinks()) return [];
    const irregular = new Set([...this.names.keys(), ...exceptions.keys()].map(topName));
    // It would wait for a silent mount, and copy what lies too deep to be checked.
    for (const [path, { gap }] of wanted)
      if (gap && gap.reason !== 'unreadable') irregular.add(topName(path));
    return [...items.keys()].filter((name) => !irregular.has(name));
  }

  /** A drive may accept a file and keep less of it, or keep it under another name. */
  async #check(): Promise<Manifest> {
    const { from, items, wanted } = this.batch;
    const { cancellable } = this.work;
    const tops = [...items.keys()].filter(
      (name) => !this.skipped.has(name) || this.begun.has(name),
    );
    const found = await scan(
      this.stage,
      tops.map((name) => this.stagedPath(name)),
      cancellable,
    );
    // Some drives and servers store names in another normal form.
    const normal = (path: NameId) => textOf(path).normalize();
    let byNormalForm: Map<string, Stat> | undefined;
    const copies: Manifest = new Map();
    const pacer = new Pacer(cancellable);
    for (const [path, source] of wanted) {
      if (pacer.due) await pacer.rest();
      const staged = this.stagedPath(path);
      if (this.skipped.has(path)) {
        if (found.has(staged)) throw new Refusal(_('An unfinished copy could not be removed.'));
        continue;
      }
      const copy =
        found.get(staged) ??
        (byNormalForm ??= new Map([...found].map(([each, entry]) => [normal(each), entry]))).get(
          normal(staged),
        );
      const isShort =
        copy && bytesIn(copy) < bytesIn(source) && !(await isKernelFile(childOf(from, path)));
      if (copy?.kind !== source.kind || isShort) {
        const name = printable(textOf(lastName(path)));
        throw new Refusal(format(_('“%s” did not arrive whole.'), name));
      }
      copies.set(path, copy);
    }
    return copies;
  }

  #show(files: number, bytes: number): void {
    const before = this.#shown;
    this.#shown = {
      files: Math.max(before.files, Math.min(files, this.#total.files)),
      bytes: Math.max(before.bytes, Math.min(bytes, this.#total.bytes)),
    };
    this.work.job.advance(this.#shown.files - before.files, this.#shown.bytes - before.bytes);
  }

  /** `cp` does not notice that a file changes under it, which a pause makes likely. */
  async #editedInPause(present: Manifest, start: { time: number; pauses: number }) {
    const { pause, cancellable } = this.work;
    const { from, items, wanted } = this.batch;
    const edited = new Set<NameId>();
    if (pause.since === null) return edited;
    const since = Math.max(start.time, pause.since);
    const wasStopped = pause.count !== start.pauses;
    const now = await scan(from, [...items.keys()], cancellable);
    await inParallel([...present.keys()], async (path) => {
      const before = wanted.get(path);
      const after = now.get(path);
      if (before?.kind !== 'file') return;
      await pause.wait();
      const isSame = after && isUnchanged(before, after);
      if (!isSame || (wasStopped && (await isTouchedSince(childOf(from, path), since))))
        edited.add(path);
    });
    return edited;
  }

  async #dropDoubtful(present: Manifest, isProven: boolean, edited: Set<NameId>): Promise<boolean> {
    const dropped = new Set<NameId>();
    const pacer = new Pacer(this.work.cancellable);
    const isWhole = (copy: Stat, source?: Stat) => {
      if (copy.kind !== source?.kind || copy.unreadable || source.unreadable) return false;
      if (copy.kind !== 'file') return true;
      return copy.size === source.size && isProven;
    };
    for (const [path, copy] of present) {
      if (pacer.due) await pacer.rest();
      if (!dropped.has(parentPath(path))) {
        if (isWhole(copy, this.batch.wanted.get(path)) && !edited.has(path)) continue;
        await this.#open(parentPath(path));
        await discard(childOf(this.stage, path));
      }
      dropped.add(path);
      present.delete(path);
    }
    return dropped.size > 0;
  }

  async #open(path: NameId): Promise<void> {
    if (path === '' || this.#opened.has(path)) return;
    this.#opened.add(path);
    await setMode(this.placeOf(path), 0o700).catch(() => {});
  }

  /** Attributes that the target cannot store are left out. */
  async #close(path: NameId): Promise<void> {
    await this.work.pause.wait();
    const copy = this.placeOf(path);
    const info = await infoOf(
      childOf(this.batch.from, path),
      FOLDER_ATTRIBUTES,
      this.work.cancellable,
    ).catch(() => new Gio.FileInfo());
    this.work.cancellable.set_error_if_cancelled();
    if (!info.has_attribute('unix::mode'))
      info.set_attribute_uint32('unix::mode', this.batch.wanted.get(path)?.mode ?? 0o755);
    await setAttributes(copy, info).catch(() => {});
  }

  async #copyOne(path: NameId, onBytes: (bytes: number) => void): Promise<void> {
    const { cancellable } = this.work;
    const source = childOf(this.batch.from, path);
    const copy = this.placeOf(path);
    const known = this.batch.wanted.get(path);
    if (known?.gap?.reason === 'too deep') throw new Refusal(known.gap.cause);
    let entry = await stat(source, cancellable);
    await this.#open(parentPath(path));
    if (entry.kind === 'special')
      throw new Refusal(_('Pipes, sockets and devices cannot be copied to this place.'));

    if (entry.kind === 'folder') {
      const isListed = known?.kind === 'folder' && !known.unreadable;
      const children = isListed ? [] : await listWhole(source, cancellable);
      await makeFolder(copy, cancellable);
      this.begun.add(topName(path));
      this.#opened.add(path);
      for (const [name, child] of children)
        this.batch.wanted.set(`${path}/${name}`, { ...child, unreadable: child.kind === 'folder' });
    } else if (entry.kind === 'link') {
      // Clearing up after a failure would follow it, and delete what it leads to.
      if (await this.batch.destination.hidesLinks())
        throw new Refusal(
          _('Links cannot be copied to this place, which does not show them as links.'),
        );
      await copyLink(source, copy, cancellable);
      this.begun.add(topName(path));
    } else {
      try {
        const isLarge = entry.size >= WORTH_PROGRESS;
        if (isLarge && canBreakOff(source, copy))
          entry = await this.#copyLarge(source, copy, onBytes);
        else await copyFile(source, copy, cancellable, isLarge ? onBytes : null);
        this.begun.add(topName(path));
        if (!isUnchanged(entry, await stat(source, cancellable)))
          throw new Refusal(_('It changed while it was being copied.'));
      } catch (error) {
        // If the name exists already, that is another file, which must not be removed.
        if (isTaken(error)) throw error;
        this.begun.add(topName(path));
        if (!cancellable.is_cancelled()) await discard(copy);
        throw error;
      }
    }
    this.batch.wanted.set(path, entry);
  }

  /** GIO can only cancel a copy, so after a pause it begins anew. Gives the source as it was then. */
  async #copyLarge(source: Gio.File, copy: Gio.File, onBytes: (bytes: number) => void) {
    const isHidden = (await this.batch.destination.staging()) !== 'direct';
    let mayBeLeft = false;
    return this.work.pause.restarting(async (cancellable) => {
      if (mayBeLeft) await discardBrokenOff(copy, cancellable);
      mayBeLeft = false;
      const entry = await stat(source, cancellable);
      if (entry.kind !== 'file') throw new Refusal(_('It changed while it was being copied.'));
      // Whatever has this name from here on is ours to remove.
      if (await lookUp(copy, cancellable)) throw errorFor(17 /* EEXIST */);
      try {
        await copyFile(source, copy, cancellable, onBytes);
      } catch (error) {
        if (!isCancelled(error) || this.work.cancellable.is_cancelled()) throw error;
        // A server may make the file late. But a final name may be another's after the pause.
        mayBeLeft = isHidden;
        if (!isHidden) await discardBrokenOff(copy, this.work.cancellable);
        this.rewind();
        onBytes(0);
        throw error;
      }
      return entry;
    });
  }
}

/**
 * Whether cancelling is known to stop such a copy. GVfs 1.50 goes on with an upload to WebDAV
 * unseen, so there and on phones a pause waits for the end of the file.
 */
function canBreakOff(source: Gio.File, copy: Gio.File): boolean {
  const stops = (file: Gio.File) => /^(file|sftp|smb):/.test(file.get_uri());
  return stops(copy) && (stops(source) || /^davs?:/.test(source.get_uri()));
}

/** A server may keep a file locked until it has noticed that no more is coming. */
async function discardBrokenOff(copy: Gio.File, cancellable: Gio.Cancellable): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await discard(copy);
    } catch (error) {
      if (tries === 50) throw error;
    }
    await unlessCancelled(sleep(200), cancellable);
  }
}

/** Files in /sys report a size that they do not have. */
async function isKernelFile(file: Gio.File): Promise<boolean> {
  const info = await file.query_filesystem_info_async('filesystem::type', PRIORITY, null);
  return info.get_attribute_string('filesystem::type') === 'sysfs';
}

async function copyLink(link: Gio.File, copy: Gio.File, cancellable: Gio.Cancellable) {
  const info = await infoOf(link, 'standard::symlink-target', cancellable);
  const target = info.get_attribute_byte_string('standard::symlink-target');
  if (target === null) throw new Refusal(_('The link cannot be read.'));
  await copy.make_symbolic_link_async(target, PRIORITY, cancellable);
}

function copyFile(
  source: Gio.File,
  copy: Gio.File,
  cancellable: Gio.Cancellable,
  onBytes: ((bytes: number) => void) | null,
): Promise<boolean> {
  const flags = Gio.FileCopyFlags.NOFOLLOW_SYMLINKS | Gio.FileCopyFlags.ALL_METADATA;
  return callAsync(
    (done) => source.copy_async(copy, flags, PRIORITY, cancellable, onBytes, done),
    (result) => source.copy_finish(result),
  );
}
