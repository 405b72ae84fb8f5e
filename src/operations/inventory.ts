/** Counts all that some items hold, for a question. It follows no link, and enters no other drive. */
import { childOf, isTrash } from '../files/identity.js';
import { isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { canUse } from '../platform/requirements.js';
import { chunks, runOnPaths } from './commands.js';
import { isLocal, list, lookUp, pathOf, type Stat } from './disk.js';
import { bytesIn } from './manifest.js';
import { outermost } from './queue.js';
import { trashContents } from './trash-places.js';
import { onDisk } from './trash.js';

export class Inventory {
  /** Links and special files count as files. The items themselves are counted too. */
  files = 0;
  folders = 0;
  bytes = 0;
  /** Something could not be read, so there may be more. */
  hasGaps = false;

  constructor(private readonly cancellable: Gio.Cancellable) {}

  /** The figures grow meanwhile. `trash:///` stands for all that is in the Trash. */
  async add(items: Gio.File[]): Promise<void> {
    const local: Gio.File[] = [];
    const canFind = await canUse('find');
    for (const item of await outermost(items)) {
      this.cancellable.set_error_if_cancelled();
      await this.#attempt(async () => {
        for (const file of await this.#onDisk(item)) {
          if (canFind && isLocal(file)) local.push(file);
          else await this.#walk(file, await lookUp(file, this.cancellable));
        }
      });
    }
    for (const part of chunks(local)) await this.#find(part);
  }

  async #onDisk(item: Gio.File): Promise<Gio.File[]> {
    if (!isTrash(item) || item.has_parent(null)) return [await onDisk(item, this.cancellable)];
    const contents: Gio.File[][] = [];
    for (const folder of await trashContents(this.cancellable)) {
      if (!(await lookUp(folder))) continue;
      const names = [...(await list(folder, this.cancellable)).keys()];
      contents.push(names.map((name) => childOf(folder, name)));
    }
    return contents.flat();
  }

  async #find(items: Gio.File[]): Promise<void> {
    const argv = ['find', ...items.map(pathOf), '-xdev', '-printf', '%y%s\\x0a'];
    const options = { cancellable: this.cancellable, separator: 0x0a };
    const { status } = await runOnPaths(argv, options, (lines) => {
      for (const line of lines.trimEnd().split('\n'))
        this.#count(line[0] === 'd', line[0] === 'f' ? Number(line.slice(1)) : 0);
    });
    this.hasGaps ||= status !== 0;
  }

  async #walk(file: Gio.File, entry: Stat | null, fileSystem = entry?.fileSystem): Promise<void> {
    if (!entry) return;
    this.#count(entry.kind === 'folder', bytesIn(entry));
    if (entry.kind !== 'folder' || entry.fileSystem !== fileSystem) return;
    await this.#attempt(async () => {
      for (const [name, child] of await list(file, this.cancellable))
        await this.#walk(childOf(file, name), child, fileSystem);
    });
  }

  #count(isFolder: boolean, bytes: number): void {
    if (isFolder) this.folders++;
    else this.files++;
    this.bytes += bytes;
  }

  async #attempt(step: () => Promise<void>): Promise<void> {
    await step().catch((error: unknown) => {
      if (isCancelled(error)) throw error;
      this.hasGaps = true;
    });
  }
}
