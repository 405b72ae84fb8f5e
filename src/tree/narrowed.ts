/** Trees that hold only some files, each under its unfolded ancestors. */
import { isFolderType, queryDetails } from '../files/details.js';
import { childOf } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { folderTouched } from '../files/watcher.js';
import { isIoError } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import { sortAttributeOf, type Arrangement } from './arrangement.js';
import type { Branch } from './branch.js';
import { choose, type Chosen, type Wanted } from './chosen.js';
import type { Entry } from './entry.js';
import type { Slot } from './file-table.js';
import { Folder, type FolderHost } from './folder.js';
import { Folds } from './folds.js';
import { fromDisk, Tree, type FolderSource } from './tree.js';

/** A folder with given entries. It asks the disk only for details, and whether they still exist. */
class PartialFolder extends Folder {
  #unchecked = new Set<NameId>();

  constructor(
    file: Gio.File,
    host: FolderHost,
    override readonly chosen: Chosen,
  ) {
    super(file, host);
    for (const [id, { isFolder }] of chosen.inside) this.addNamed(id, isFolder);
    this.scope.listen(folderTouched, (touched) => touched.equal(file) && this.refresh());
    void this.schedule();
  }

  refresh(): void {
    for (const slot of this.#all()) this.recheck(this.table.id(slot));
  }

  recheck(id: NameId): void {
    this.#unchecked.add(id);
    void this.schedule();
  }

  rearrange(): void {
    void this.schedule();
  }

  async find(id: NameId): Promise<Entry | null> {
    if (!this.entryNamed(id)) this.recheck(id);
    await this.settled;
    return this.entryNamed(id);
  }

  protected async pass(): Promise<void> {
    const { arrangement } = this.host;
    const attribute = sortAttributeOf(arrangement);
    const ids = new Set([
      ...this.#unchecked,
      ...(attribute ? Array.from(this.#all(), (slot) => this.table.id(slot)) : []),
    ]);
    this.#unchecked.clear();
    const gone = new Set<Slot>();
    await Promise.all(
      Array.from(ids, async (id) => {
        const known = this.entryNamed(id);
        try {
          const info = await queryDetails(childOf(this.file, id), this.scope.cancellable);
          const entry =
            known ??
            this.entry(
              this.addNamed(id, isFolderType(info.get_attribute_uint32('standard::type'))),
            );
          this.setDetails(entry, info);
          if (attribute)
            this.table.value[entry.slot] = attribute.parse(
              info.get_attribute_as_string(attribute.name) ?? '',
            );
        } catch (error) {
          if (known && isIoError(error, Gio.IOErrorEnum.NOT_FOUND)) gone.add(known.slot);
        }
      }),
    );
    await this.show(
      await this.sorted(
        this.table.filter((slot) => !gone.has(slot)),
        arrangement,
      ),
    );
    this.forget(gone);
    this.loading = false;
  }

  #all(): Int32Array {
    return this.table.filter(() => true);
  }
}

export async function narrowedTree(
  root: Gio.File,
  wanted: Wanted[],
  arrangement: Arrangement,
  cancellable: Gio.Cancellable,
): Promise<Tree> {
  const top = choose(wanted);
  const byUri = new Map([[root.get_uri(), top]]);
  const source: FolderSource = (file, host) => {
    const chosen = byUri.get(file.get_uri());
    return chosen ? new PartialFolder(file, host, chosen) : fromDisk(file, host);
  };
  const tree = new Tree(root, arrangement, new Folds(), source);
  const pacer = new Pacer(cancellable);
  const queue: [Branch | undefined, Chosen][] = [[tree.root, top]];
  try {
    for (const [branch, { inside }] of queue) {
      await branch?.folder.settled;
      for (const [id, chosen] of inside) {
        const entry = chosen.inside.size > 0 && branch?.folder.entryNamed(id);
        if (!entry) continue;
        byUri.set(entry.uri, chosen);
        queue.push([tree.expand(entry), chosen]);
        if (pacer.due) await pacer.rest();
      }
    }
    cancellable.set_error_if_cancelled();
    return tree;
  } catch (error) {
    tree.close();
    throw error;
  }
}
