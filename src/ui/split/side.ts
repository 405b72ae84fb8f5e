import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type { Comparison } from '../../compare/comparison.js';
import type { DiskChange } from '../../files/disk-change.js';
import type { Files } from '../../files/file-list.js';
import { pathBelowUri } from '../../files/identity.js';
import { printable, textOf, type NameId } from '../../files/names.js';
import { parentPath } from '../../files/paths.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import { toggleExpanded } from '../../tree/expand.js';
import { OneSidedSource } from '../../tree/one-sided-source.js';
import type { Source } from '../../tree/source.js';
import type { Provider, ProviderHost, Summary } from '../results/provider.js';
import type { RowState } from '../view/row-state.js';
import { onKey } from '../widgets.js';
import type { RowPairs } from './row-pairs.js';
import { markFor, missing, onlyHere, summaryOf } from './wording.js';

/** What the two sides share. */
interface Owner {
  readonly scope: Scope;
  readonly comparison: Comparison;
  readonly pairs: RowPairs;
  again(files: Files | null): void;
}

/** One pane's side of a comparison. */
export class Side implements Provider {
  #host!: ProviderHost;
  #summary: Summary;
  /** For each open folder that is or lies in a difference, the URI of the one that it lists. */
  #listed = new Map<Gio.File, string | undefined>();

  constructor(
    private readonly owner: Owner,
    private readonly side: number,
  ) {
    this.#summary = summaryOf(owner.comparison, [], side, false);
  }

  start(host: ProviderHost): void {
    const { pane, rows, scope } = (this.#host = host);
    scope.defer(() => this.owner.scope.close());
    rows.contentsOf = (folder, folderScope) => this.#contentsOf(folder, folderScope);
    // Enter does what a double click does, and Open in the menu still opens the file.
    const keys = onKey(pane.frame, scope, (key, held) => {
      const { cursor, selection } = pane.tree;
      const isEnter = key === Gdk.KEY_Return || key === Gdk.KEY_KP_Enter;
      if (!isEnter || held & Gtk.accelerator_get_default_mod_mask() || !cursor) return false;
      return selection.followsCursor && this.activate(cursor);
    });
    scope.defer(() => pane.frame.remove_controller(keys));
  }

  update(change: DiskChange | null): void {
    // Both sides hear of an operation.
    if (!change || (change.isOurs && this.side === 0)) this.owner.again(change?.files ?? null);
  }

  async show(isDone: boolean): Promise<void> {
    const { comparison, pairs } = this.owner;
    const { pane, rows } = this.#host;
    const summary = summaryOf(comparison, pairs.differences, this.side, isDone);
    const files = pairs.rowsOn(this.side);
    // After a move across, the real folder and the placeholder have changed places.
    for (const [folder, real] of this.#listed) {
      const entry = pane.tree.folders.entryFor(folder);
      if (entry && this.#realFolderOf(folder)?.get_uri() !== real) pane.tree.collapse(entry);
    }
    await rows.show(files, { afresh: files.length > 0 && pane.tree.root.rowCount === 0 });
    this.#summary = summary;
    this.#host.describe();
  }

  summarize(): Summary {
    return this.#summary;
  }

  decorate(row: RowState, path: NameId): void {
    const { side } = this;
    const pair = this.owner.pairs.around(side, path);
    if (!pair) return;
    const { difference } = pair;
    const { isPlaceholder } = row.entry;
    const isInside = pair.paths[side] !== path;
    let mark = isInside
      ? onlyHere()
      : markFor(difference, side, this.owner.comparison.trusted.shift);
    if (isPlaceholder && !difference.problem) mark = missing();
    if (isPlaceholder) blank(row);
    // A folder that was not compared opens to no rows, and is not empty for that.
    if (difference.problem) row.notes = [];
    const { isGrid } = this.#host.pane;
    const { sign, word, style, label, note = '' } = mark;
    row.badges.push({ letter: isGrid ? sign : word, style, label });
    const notes = isGrid ? [word, note, printable(textOf(parentPath(path)))] : [note];
    row.notes.unshift(...notes.map((text) => ({ text })));
  }

  activate(entry: Entry): boolean {
    const { pane } = this.#host;
    if (entry.isPlaceholder && entry.isExpandable) inBackground(toggleExpanded(pane.tree, entry));
    const differs = this.counterpartOf(entry) !== null;
    if (differs) pane.activate_action('win.show-differences', null);
    return differs || entry.isPlaceholder;
  }

  counterpartOf({ uri, isFolder }: Entry): Gio.File | null {
    const { pairs } = this.owner;
    const path = this.#pathOf(uri);
    const isOnBoth = this.#host.rows.isShown && pairs.around(this.side, path)?.lacking === null;
    return isOnBoth && !isFolder ? pairs.opposite(this.side, path) : null;
  }

  /** A row may have become a placeholder while a question about it was open. */
  async dropMismatches(uris: string[]): Promise<number> {
    const { side } = this;
    const { pairs } = this.owner;
    return uris.filter((uri) => pairs.around(side, this.#pathOf(uri))?.lacking === side).length;
  }

  #pathOf(uri: string): NameId {
    return pathBelowUri(this.owner.comparison.roots[this.side].get_uri(), uri) ?? '';
  }

  #contentsOf(folder: Gio.File, scope: Scope): Source | null {
    const real = this.#realFolderOf(folder);
    this.#listed.set(folder, real?.get_uri());
    scope.defer(() => this.#listed.delete(folder));
    return real && new OneSidedSource(folder, real, scope);
  }

  #realFolderOf(folder: Gio.File): Gio.File | null {
    const { pairs } = this.owner;
    const path = this.#pathOf(folder.get_uri());
    const pair = pairs.around(this.side, path);
    if (!pair || pair.difference.problem) return null;
    return pair.lacking === this.side ? pairs.opposite(this.side, path) : folder;
  }
}

/** Takes away what other parts say of a file that is not there. */
function blank(row: RowState): void {
  Object.assign<RowState, Partial<RowState>>(row, {
    isGone: false,
    dimmed: true,
    notes: [],
    badges: [],
    size: null,
    share: null,
    change: undefined,
    taken: null,
    extent: null,
    thumbnail: null,
  });
}
