/**
 * Copies items of one folder into a stage. `cp` does the bulk where it can, but is not trusted:
 * what it left is compared with the source, and all that differs is copied again one by one.
 */
import { childOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import Gio, { callAsync } from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Pacer, Timer } from '../platform/schedule.js';
import { runOnPaths } from './commands.js';
import { hasSameDate, isLocal, isTaken, isUnchanged, list, makeFolder } from './disk.js';
import { pathOf, PRIORITY, setAttributes, setMode, stat, type Stat } from './disk.js';
import { bytesIn, parentPath, scan, type Manifest } from './manifest.js';
import { discard, readText } from './staging.js';
import { Refusal } from './types.js';
import type { Work } from './work.js';

const FOLDER_ATTRIBUTES =
  'unix::mode,time::modified,time::modified-usec,time::modified-nsec,xattr::*';
const WORTH_PROGRESS = 1 << 20;

export class Copier {
  /** What the user skipped, with all below it. */
  #skipped = new Set<NameId>();

  /** Staged folders that we wrote into, and that need their mode and date again. */
  #opened = new Set<NameId>();
  #shown = { files: 0, bytes: 0 };
  #total: { files: number; bytes: number };

  /** `wanted` is kept true to what was copied, should the source change after its scan. */
  constructor(
    private readonly work: Work,
    private readonly folder: Gio.File,
    private readonly wanted: Manifest,
    private readonly stage: Gio.File,
    bytes: number,
  ) {
    this.#total = { files: wanted.size, bytes };
  }

  /** Gives what is in the stage afterwards. Every file in it is whole. */
  async copy(names: NameId[]): Promise<Manifest> {
    const { cancellable } = this.work;
    let present: Manifest = new Map();
    let mended = false;
    if (isLocal(this.folder) && isLocal(this.stage)) {
      const succeeded = await this.#copyInBulk(names);
      present = await scan(this.stage, null, cancellable);
      mended = await this.#dropDoubtful(present, succeeded);
    }

    const pacer = new Pacer(cancellable);
    let [files, bytes] = [0, 0];
    for (const [path, entry] of this.wanted) {
      if (pacer.due) await pacer.rest();
      if (!present.has(path)) {
        mended = true;
        const step = () => this.#copyOne(path, (done) => this.#show(files, bytes + done));
        const isCopied =
          !this.#skipped.has(parentPath(path)) &&
          (await this.work.attempt(childOf(this.folder, path), step));
        if (!isCopied) this.#skipped.add(path);
      }
      this.#show(++files, (bytes += bytesIn(entry)));
    }
    this.#show(Infinity, Infinity);
    if (!mended) return present;

    for (const path of [...this.#opened].sort().reverse()) await this.#close(path);
    present = await scan(this.stage, null, cancellable);
    for (const [path, copy] of present) {
      if (pacer.due) await pacer.rest();
      if (this.#skipped.has(path)) throw new Refusal(_('An unfinished copy could not be removed.'));
      // A server may accept a file and keep less of it.
      if (bytesIn(copy) < bytesIn(this.wanted.get(path) ?? copy) && !isLocal(this.stage))
        throw new Refusal(_('The copy did not arrive whole.'));
    }
    return present;
  }

  #show(files: number, bytes: number): void {
    const before = this.#shown;
    this.#shown = {
      files: Math.max(before.files, Math.min(files, this.#total.files)),
      bytes: Math.max(before.bytes, Math.min(bytes, this.#total.bytes)),
    };
    this.work.job.advance(this.#shown.files - before.files, this.#shown.bytes - before.bytes);
  }

  /** Its first line is its process number, by which the kernel tells how much it has written. */
  async #copyInBulk(names: NameId[]): Promise<boolean> {
    let [pid, lines, running] = [0, -1, true];
    const poll = new Timer(() => {
      poll.start(100);
      readText(Gio.File.new_for_path(`/proc/${pid}/io`)).then(
        (text) => running && this.#show(0, Number(/^wchar: (\d+)/m.exec(text)?.[1] ?? 0)),
        () => {},
      );
    });
    const sources = names.map((name) => pathOf(childOf(this.folder, name)));
    // With -n, names that differ only in case do not overwrite each other where case is ignored.
    const cp = ['cp', '-anv', '-t', pathOf(this.stage), ...sources];
    const options = { cancellable: this.work.cancellable, separator: 0x0a };
    poll.start(100);
    try {
      const argv = ['/bin/sh', '-c', 'echo $$ && exec "$@"', 'file-tree', ...cp];
      const { status } = await runOnPaths(argv, options, (output) => {
        pid ||= parseInt(output);
        lines += output.split('\n').length - 1;
        this.#show(lines, 0);
      });
      return status === 0;
    } finally {
      running = false;
      poll.stop();
    }
  }

  /** `cp` sets a file's date last, so after a failure the date tells which files it finished. */
  async #dropDoubtful(present: Manifest, succeeded: boolean): Promise<boolean> {
    const dropped = new Set<NameId>();
    const pacer = new Pacer(this.work.cancellable);
    const isWhole = (copy: Stat, source?: Stat) => {
      if (copy.kind !== source?.kind || copy.unreadable || source.unreadable) return false;
      if (copy.kind !== 'file') return true;
      return copy.size === source.size && (succeeded || hasSameDate(copy, source));
    };
    for (const [path, copy] of present) {
      if (pacer.due) await pacer.rest();
      if (!dropped.has(parentPath(path))) {
        if (isWhole(copy, this.wanted.get(path))) continue;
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
    await setMode(childOf(this.stage, path), 0o700).catch(() => {});
  }

  /** The target keeps what it can. */
  async #close(path: NameId): Promise<void> {
    const flags = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;
    const copy = childOf(this.stage, path);
    const info = await childOf(this.folder, path)
      .query_info_async(FOLDER_ATTRIBUTES, flags, PRIORITY, this.work.cancellable)
      .catch(() => new Gio.FileInfo());
    this.work.cancellable.set_error_if_cancelled();
    if (!info.has_attribute('unix::mode'))
      info.set_attribute_uint32('unix::mode', this.wanted.get(path)?.mode ?? 0o755);
    await setAttributes(copy, info).catch(() => {});
  }

  async #copyOne(path: NameId, onBytes: (bytes: number) => void): Promise<void> {
    const { cancellable } = this.work;
    const [source, copy] = [childOf(this.folder, path), childOf(this.stage, path)];
    const entry = await stat(source, cancellable);
    await this.#open(parentPath(path));
    if (entry.kind === 'special')
      throw new Refusal(_('Pipes, sockets and devices cannot be copied to this place.'));

    if (entry.kind === 'folder') {
      const known = this.wanted.get(path);
      const isListed = known?.kind === 'folder' && !known.unreadable;
      const children = isListed ? [] : await list(source, cancellable);
      await makeFolder(copy, cancellable);
      this.#opened.add(path);
      for (const [name, child] of children)
        this.wanted.set(`${path}/${name}`, { ...child, unreadable: child.kind === 'folder' });
    } else if (entry.kind === 'link') {
      await copyLink(source, copy, cancellable);
    } else {
      try {
        await copyFile(source, copy, cancellable, entry.size < WORTH_PROGRESS ? null : onBytes);
        if (!isUnchanged(entry, await stat(source, cancellable)))
          throw new Refusal(_('It changed while it was being copied.'));
      } catch (error) {
        // A taken name belongs to another file, whose name differs only in case.
        if (!isTaken(error) && !cancellable.is_cancelled()) await discard(copy);
        throw error;
      }
    }
    this.wanted.set(path, entry);
  }
}

async function copyLink(link: Gio.File, copy: Gio.File, cancellable: Gio.Cancellable) {
  const flags = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;
  const info = await link.query_info_async(
    'standard::symlink-target',
    flags,
    PRIORITY,
    cancellable,
  );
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
