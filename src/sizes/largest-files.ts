/** The largest files directly in a folder. Only the folders that a map has room for are asked. */
import { idFromText, type NameId } from '../files/names.js';
import { Coverage } from '../files/walk/coverage.js';
import { Walker } from '../files/walk/walker.js';
import { decodeLossless } from '../platform/bytes.js';
import type Gio from '../platform/gio.js';
import { SerialTask } from '../platform/schedule.js';
import type { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';
import type { FolderNode } from './folder-node.js';

const MAX_FILES = 400;
const BLOCK = 512;
const EXPRESSION = ['-type', 'd', '-printf', 'd%d%p\\0', '-o', '-printf', '%b %f\\0'];

export interface SizedFile {
  name: NameId;
  bytes: number;
}

/** Differs once the folder's own files do. One that is being measured is listed only once. */
function stampOf(node: FolderNode): string {
  const { bytes, files } = node.ownTotals();
  return node.finished ? `${node.stamp} ${bytes} ${files}` : '';
}

export class LargestFiles {
  readonly changed = new Signal();
  /** By path, so that they outlast the nodes of a remembered measurement. */
  #lists = new Map<NameId, { stamp: string; files: SizedFile[] }>();
  #wanted = new Set<FolderNode>();
  #task: SerialTask;

  /** `root` is the folder of the top node. */
  constructor(
    private readonly root: Gio.File,
    private readonly scope: Scope,
  ) {
    this.#task = new SerialTask(
      () => this.#list(),
      () => this.changed.emit(),
      scope,
    );
  }

  /** The last that were seen. If they may have changed, they are listed again. */
  of(node: FolderNode): SizedFile[] {
    const known = this.#lists.get(node.path);
    if (known?.stamp !== stampOf(node)) {
      this.#wanted.add(node);
      this.#task.request();
    }
    return known?.files ?? [];
  }

  async #list(): Promise<void> {
    const nodes = [...this.#wanted].filter(
      (node) => this.#lists.get(node.path)?.stamp !== stampOf(node),
    );
    this.#wanted.clear();
    if (nodes.length === 0) return;
    const starts = nodes.map((node) => node.path);
    const lists = nodes.map((node) => ({ stamp: stampOf(node), files: [] as SizedFile[] }));
    const trim = (files: SizedFile[]) => files.sort((a, b) => b.bytes - a.bytes).splice(MAX_FILES);
    let files: SizedFile[] = [];
    let floor = 0;
    let isResumed = false;
    const turnTo = (folder: NameId) => {
      files = lists[starts.indexOf(folder)]?.files ?? [];
      floor = 0;
    };
    const walker = await Walker.at(this.root, 'drive', this.scope.cancellable);
    await walker.find({
      starts,
      levels: 1,
      expression: EXPRESSION,
      // The measurement tells what cannot be read.
      coverage: new Coverage(),
      onResume(folder) {
        isResumed = true;
        turnTo(folder);
      },
      onRecords(records) {
        for (const record of decodeLossless(records).split('\0')) {
          if (record.startsWith('d0') && !isResumed)
            turnTo(idFromText(record).slice('d0'.length + walker.prefix.length));
          const bytes = parseInt(record) * BLOCK;
          if (!(bytes > floor)) continue;
          files.push({ name: idFromText(record.slice(record.indexOf(' ') + 1)), bytes });
          if (files.length === 2 * MAX_FILES) floor = trim(files)[0].bytes;
        }
      },
    });
    nodes.forEach((_node, at) => {
      trim(lists[at].files);
      this.#lists.set(starts[at], lists[at]);
    });
  }
}
