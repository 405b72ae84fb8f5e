import { childOf } from '../../files/identity.js';
import Gio from '../../platform/gio.js';
import type { Wanted } from '../../tree/chosen.js';
import { narrowedTree } from '../../tree/narrowed.js';
import type { Tree } from '../../tree/tree.js';
import type { Pane } from './pane.js';

/** Shows a changing set of files in a pane, in place of its whole tree. */
export class Narrowing {
  #tree: Tree | null = null;
  #key: string | null = null;
  #building: Gio.Cancellable | null = null;
  /** Where we put the cursor. Anywhere else, the user did. */
  #placed: string | undefined;

  constructor(private readonly pane: Pane) {}

  get isShown(): boolean {
    return this.#tree !== null && this.#tree === this.pane.tree;
  }

  get wasReplaced(): boolean {
    return this.#tree !== null && !this.isShown;
  }

  /** The cursor goes to the first file, unless the user has moved it since the last `afresh`. */
  async show(wanted: Wanted[], afresh = false): Promise<void> {
    const { pane } = this;
    const key = wanted
      .map(({ path }) => path)
      .sort()
      .join('\n');
    this.#building?.cancel();
    const old = this.isShown ? this.#tree : null;
    let tree = old;
    if (!tree || key !== this.#key) {
      this.#building = new Gio.Cancellable();
      tree = await narrowedTree(pane.folder, wanted, pane.arrangement, this.#building);
    }

    const moved = !afresh && old?.cursor && old.cursor.uri !== this.#placed;
    const first = wanted.length > 0 ? tree.entryFor(childOf(pane.folder, wanted[0].path)) : null;
    const kept = moved && old.cursor ? tree.entryFor(old.cursor.file) : null;
    const cursor = kept ?? first;
    if (!moved) this.#placed = first?.uri;
    if (tree === old) return moved ? undefined : tree.marks.pick(cursor);

    // A selected match that has become mere context is no longer what was selected.
    const marked = (moved ? [...old.marks] : []).flatMap(({ file, isContext }) => {
      const entry = tree.entryFor(file);
      return entry && (isContext || !entry.isContext) ? entry : [];
    });
    const offset =
      cursor && cursor.uri === old?.cursor?.uri ? pane.view.offsetOf(old.cursor) : null;
    [this.#tree, this.#key] = [tree, key];
    pane.narrow(tree);
    if (offset !== null) pane.view.scroller.putAtTop(cursor, offset);
    tree.marks.pick(cursor);
    tree.marks.set(marked);
  }

  /** Brings the whole tree back. */
  end(): void {
    this.#building?.cancel();
    const { isShown, pane } = this;
    this.#tree = this.#key = null;
    if (isShown && !pane.scope.closed) pane.narrow(null);
  }
}
