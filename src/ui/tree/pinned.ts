import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { Memo } from './cell.js';
import { NameCell } from './name-cell.js';
import type { VisibleRow } from './rows.js';
import type { TreeView } from './tree-view.js';

const MOST_LEVELS = 4;

/** The open folders above the top row, pinned over the list while it is scrolled. */
export class PinnedRows {
  rows: VisibleRow[] = [];
  #box: Gtk.Box | null = null;
  #cells: NameCell[] = [];
  #memo = new Memo();
  #enabled = false;

  constructor(
    private readonly view: TreeView,
    settings: Gio.Settings,
    private readonly scope: Scope,
  ) {
    const follow = () => {
      this.#enabled = settings.get_boolean('sticky-ancestors');
      view.repaint();
    };
    scope.connect(settings, 'changed::sticky-ancestors', follow);
    follow();
    view.scroller.coveredRows = (entry) => this.#ancestorsOf(entry).length;
  }

  /** `otherColumns` is how many pixels the columns after the name take. */
  update(tree: Tree | null, otherColumns = 0): void {
    const entries = tree ? this.#choose(tree) : [];
    if (entries.length === 0 && !this.#box) return;
    const { view } = this;
    const box = (this.#box ??= this.#build());
    while (this.#cells.length < entries.length) {
      const cell = new NameCell();
      box.append(cell.widget);
      this.#cells.push(cell);
    }

    this.rows = [];
    this.#cells.forEach((cell, at) => {
      const memo = cell.rowMemo;
      const entry = entries.at(at);
      const row = entry && tree?.rowOf(entry);
      memo.set('visible', !!row, (visible) => cell.widget.set_visible(visible));
      if (!tree || !entry || !row) return cell.clear();
      const [depth, look] = [row.get_depth(), view.rows.lookOf(tree, entry)];
      cell.paint(look, { row, indent: Math.max(0, depth - view.hiddenLevels) });
      memo.set('end', otherColumns, (end) => cell.expander.set_margin_end(end));
      memo.style(cell.widget, 'drop-target', look.dropTarget);
      this.rows.push({
        row,
        entry,
        position: row.get_position(),
        depth,
        cell,
        widget: cell.widget,
      });
    });
    this.#memo.set('visible', this.rows.length > 0, (visible) => box.set_visible(visible));
    this.#memo.set('top', view.get_height() - view.list.get_height(), (top) =>
      box.set_margin_top(Math.max(0, top)),
    );
  }

  /** The nearest ones, outermost first. They take a quarter of the window at most. */
  #ancestorsOf(entry: Entry): Entry[] {
    const { tree, scroller } = this.view;
    const most = this.#enabled ? Math.min(MOST_LEVELS, scroller.rowsPerPage >> 2) : 0;
    const ancestors: Entry[] = [];
    for (
      let above = tree?.parentOf(entry);
      above && ancestors.length < most;
      above = tree?.parentOf(above)
    ) {
      ancestors.unshift(above);
    }
    return ancestors;
  }

  #choose(tree: Tree): Entry[] {
    const { onScreen, scroller } = this.view;
    // The first row that its own pinned ancestors would leave uncovered.
    const row = onScreen.find(({ entry }, at) => this.#ancestorsOf(entry).length <= at);
    if (!row || row === onScreen[0]) return [];
    const ancestors = this.#ancestorsOf(row.entry);
    const above = this.view.offsetOf(tree.cursor) ?? Infinity;
    const room = Math.max(0, Math.floor((above + 1) / scroller.rowHeight));
    return ancestors.slice(Math.max(0, ancestors.length - room));
  }

  #build(): Gtk.Box {
    const { view } = this;
    const box = new Gtk.Box({
      orientation: Gtk.Orientation.VERTICAL,
      valign: Gtk.Align.START,
      css_name: 'pinned',
    });
    const wheel = Gtk.EventControllerScroll.new(Gtk.EventControllerScrollFlags.VERTICAL);
    this.scope.connect(wheel, 'scroll', (_wheel: unknown, _across: number, down: number) => {
      view.scroller.scrollBy(
        down * (wheel.get_unit() === Gdk.ScrollUnit.WHEEL ? view.scroller.rowHeight * 2 : 1),
      );
      return true;
    });
    box.add_controller(wheel);
    view.overlay.add_overlay(box);
    return box;
  }
}
