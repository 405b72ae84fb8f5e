/** Counts all that some items hold, for a question. It follows no link, and enters no other drive. */
import { fileOf, membersOf, uriOf, type Files } from '../../files/file-list.js';
import { childOf, childUri, parentUri, pathBelowUri, TRASH_URI } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { Coverage } from '../../files/walk/coverage.js';
import { Walker } from '../../files/walk/walker.js';
import { decodeLossless } from '../../platform/bytes.js';
import { isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { canUse } from '../../platform/requirements.js';
import { Pacer } from '../../platform/schedule.js';
import { chunks } from './commands.js';
import { commonFolder, lookUp, type Stat } from './disk.js';
import { bytesIn, listWhole } from './manifest.js';
import { outermost } from '../jobs/queue.js';
import { trashContents } from '../removal/trash-places.js';
import { onDisk } from '../../files/trash-items.js';

export class Inventory {
  /** Links and special files count as files. The items themselves are counted too. */
  files = 0;
  folders = 0;
  bytes = 0;
  /** Something could not be read, so there may be more. */
  hasGaps = false;

  constructor(private readonly cancellable: Gio.Cancellable) {}

  /** The figures grow meanwhile. `trash:///` stands for all that is in the Trash. */
  async add(items: Files): Promise<void> {
    const local: string[] = [];
    const canFind = await canUse('find');
    const pacer = new Pacer(this.cancellable);
    for (const item of await outermost(membersOf(items))) {
      await this.#attempt(async () => {
        for (const uri of await this.#onDisk(uriOf(item))) {
          if (pacer.due) await pacer.rest();
          if (canFind && can('walk', uri)) local.push(uri);
          else await this.#list(fileOf(uri));
        }
      });
    }
    for (const part of chunks(local)) await this.#attempt(() => this.#find(part));
  }

  async #onDisk(item: string): Promise<string[]> {
    if (!item.startsWith(TRASH_URI)) return [item];
    if (item !== TRASH_URI) return [(await onDisk(fileOf(item), this.cancellable)).get_uri()];
    const contents: string[][] = [];
    for (const folder of await trashContents(this.cancellable)) {
      if (!(await lookUp(folder))) continue;
      const names = [...(await listWhole(folder, this.cancellable)).keys()];
      const top = folder.get_uri();
      const uris: string[] = [];
      await new Pacer().each(names.length, (at) => uris.push(childUri(top, names[at])));
      contents.push(uris);
    }
    return contents.flat();
  }

  async #find(items: string[]): Promise<void> {
    const oneOfEachFolder = new Map(items.map((item) => [parentUri(item), item]));
    const root = commonFolder([...oneOfEachFolder.values()].map(fileOf));
    const top = root.get_uri();
    const walker = await Walker.at(root, 'mount', this.cancellable);
    const coverage = new Coverage();
    await walker.find({
      starts: items.map((item) => pathBelowUri(top, item) ?? ''),
      expression: ['-printf', '%y%s\\0'],
      coverage,
      onRecords: (records) => {
        for (const record of decodeLossless(records).split('\0').slice(0, -1))
          this.#count(record[0] === 'd', record[0] === 'f' ? Number(record.slice(1)) : 0);
      },
    });
    this.hasGaps ||= !coverage.isComplete;
  }

  async #list(item: Gio.File): Promise<void> {
    const top = await lookUp(item, this.cancellable);
    if (!top) return;
    const isEntered = (entry: Stat) =>
      entry.kind === 'folder' && entry.fileSystem === top.fileSystem;
    this.#count(top.kind === 'folder', bytesIn(top));
    if (!isEntered(top)) return;
    const walker = await Walker.at(item, 'mount', this.cancellable);
    const coverage = new Coverage();
    await walker.list([''], coverage, async (path) => {
      const entries = [...(await listWhole(path ? childOf(item, path) : item, this.cancellable))];
      for (const [, entry] of entries) this.#count(entry.kind === 'folder', bytesIn(entry));
      return entries.filter(([, entry]) => isEntered(entry)).map(([name]) => name);
    });
    this.hasGaps ||= !coverage.isComplete;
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
