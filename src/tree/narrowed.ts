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
import type { Entry } from './entry.js';
import type { Slot } from './file-table.js';
import { Folder, type FolderHost } from './folder.js';
import { Folds } from './folds.js';
import { fromDisk, Tree, type FolderSource } from './tree.js';

export interface Wanted {
  /** Below the root. */
  path: NameId;
  isFolder: boolean;
}

/** For each name, whether it is a folder. */
type Names = Map<NameId, boolean>;

/** A folder with given entries. It asks the disk only for details, and whether they still exist. */
class PartialFolder extends Folder {
  #unchecked = new Set<NameId>();

  constructor(file: Gio.File, host: FolderHost, names: Names) {
    super(file, host);
    for (const [id, isFolder] of names) this.addNamed(id, isFolder);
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

/** A wanted folder with nothing wanted inside it opens as it is on disk. */
export async function narrowedTree(
  root: Gio.File,
  wanted: Wanted[],
  arrangement: Arrangement,
  cancellable: Gio.Cancellable,
): Promise<Tree> {
  const byPath = new Map<NameId, Names>([['', new Map()]]);
  for (const { path, isFolder } of wanted) {
    let folder = '';
    path.split('/').forEach((id, at, ids) => {
      const names = byPath.get(folder) ?? new Map<NameId, boolean>();
      byPath.set(folder, names.set(id, isFolder || at < ids.length - 1 || names.get(id) === true));
      folder += `${id}/`;
    });
  }

  const byUri = new Map([[root.get_uri(), byPath.get('')]]);
  const source: FolderSource = (file, host) => {
    const names = byUri.get(file.get_uri());
    return names ? new PartialFolder(file, host, names) : fromDisk(file, host);
  };
  const tree = new Tree(root, arrangement, new Folds(), source);
  const pacer = new Pacer(cancellable);
  const queue: [Branch | undefined, NameId][] = [[tree.root, '']];
  try {
    for (const [branch, path] of queue) {
      await branch?.folder.settled;
      for (const id of byPath.get(path)?.keys() ?? []) {
        const names = byPath.get(`${path}${id}/`);
        const entry = names && branch?.folder.entryNamed(id);
        if (!entry) continue;
        byUri.set(entry.uri, names);
        queue.push([tree.expand(entry), `${path}${id}/`]);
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
