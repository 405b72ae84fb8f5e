import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { ViewHost } from '../view/view.js';
import { WidgetCache } from '../view/widget-cache.js';
import { stateOfRow } from './chain-state.js';
import { NameCell } from './name-cell.js';
import type { VisibleRow } from './row-painter.js';
import type { Scroller } from '../view/scroller.js';

const MAX_LEVELS = 4;

/** What the pinned rows need of the tree view. */
interface Viewport extends Gtk.Widget {
  readonly tree: Tree | null;
  readonly overlay: Gtk.Overlay;
  readonly content: Gtk.Widget;
  readonly scroller: Scroller;
  readonly rows: VisibleRow[];
  offsetOf(entry: Entry | null): number | null;
  repaint(): void;
}

/** The open folders above the top row, pinned over the list while it is scrolled. */
export class PinnedRows {
  rows: VisibleRow[] = [];
  #box: Gtk.Box | null = null;
  #cells: NameCell[] = [];
  #cache = new WidgetCache();
  #enabled = false;

  constructor(
    private readonly view: Viewport,
    private readonly host: ViewHost,
    private readonly scope: Scope,
  ) {
    const { settings } = host;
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
      const cache = cell.rowCache;
      const entry = entries.at(at);
      const row = entry && tree?.rowOf(entry);
      cache.set('visible', !!row, (visible) => cell.widget.set_visible(visible));
      cache.set('row', row ?? null, (bound) => cell.bind(bound));
      if (!tree || !entry || !row) return;
      const depth = row.get_depth();
      const parts = tree.folders.partsOf(entry);
      const state = stateOfRow(this.host, parts, tree.cursor);
      cell.paint(state);
      cache.set('end', otherColumns, (end) => cell.expander.set_margin_end(end));
      cache.style(cell.widget, 'drop-target', state.dropTarget);
      this.rows.push({
        row,
        entry,
        parts,
        position: row.get_position(),
        depth,
        cell,
        widget: cell.widget,
      });
    });
    this.#cache.set('visible', this.rows.length > 0, (visible) => box.set_visible(visible));
    this.#cache.set('top', view.get_height() - view.content.get_height(), (top) =>
      box.set_margin_top(Math.max(0, top)),
    );
  }

  /** The nearest rows, outermost first. They take a quarter of the window at most. */
  #ancestorsOf(entry: Entry): Entry[] {
    const { tree, scroller } = this.view;
    const most = this.#enabled ? Math.min(MAX_LEVELS, scroller.linesPerPage >> 2) : 0;
    const ancestors: Entry[] = [];
    const rowAbove = (below: Entry) => {
      const parent = tree?.folders.parentOf(tree.folders.firstPart(below));
      return parent && tree?.folders.firstPart(parent);
    };
    for (let above = rowAbove(entry); above && ancestors.length < most; above = rowAbove(above))
      ancestors.unshift(above);
    return ancestors;
  }

  #choose(tree: Tree): Entry[] {
    const { rows, scroller } = this.view;
    // The first row that its own pinned ancestors would leave uncovered.
    const row = rows.find(({ entry }, at) => this.#ancestorsOf(entry).length <= at);
    if (!row || row === rows[0]) return [];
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
    this.scope.connect(wheel, 'scroll', (_wheel, _across, down) => {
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
