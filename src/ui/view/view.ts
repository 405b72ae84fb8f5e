/** What a way of showing a tree must do. Commands and the other parts know nothing else of it. */
import Gtk from 'gi://Gtk?version=4.0';

import type Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import type { Signal } from '../../platform/signal.js';
import type { Entry } from '../../tree/entry.js';
import type { Selection } from '../../tree/selection.js';
import type { Tree } from '../../tree/tree.js';
import type { Ordering } from './ordering.js';
import type { RowState } from './row-state.js';
import type { ViewOptions } from './view-options.js';

/** In the view's own coordinates, which are also those of its pane's `frame`. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The cursor and the selection belong to the tree. A view shows them, and lets the pointer set them. */
export interface View extends Gtk.Widget {
  /** The part that holds the rows, below any headers. */
  readonly content: Gtk.Widget;
  readonly holdsFocus: boolean;
  /** As of the last layout, from the top. */
  readonly onScreen: Entry[];
  /** Enough rows to fill it. */
  readonly screenful: number;
  /** Null while it is scrolled to the very top. */
  readonly topEntry: Entry | null;
  /** Whether a row is still to be brought into view. */
  readonly isMoving: boolean;
  /** Rises whenever the user scrolls, so that a slow folder does not take the view back. */
  readonly userScrolls: number;
  /** How many pixels it is scrolled down. */
  readonly scrollOffset: number;

  setTree(tree: Tree | null): void;
  /** Asks again for the states of the rows on screen. */
  repaint(): void;
  takeFocus(): void;
  /** By how many rows the keys for up and down, or for a page, move the cursor. */
  stepOf(distance: 'line' | 'page'): number;
  /** The same, for where the cursor is now, if groups make the lines unequal. */
  stepAmongGroups?(distance: 'line' | 'page', direction: 1 | -1): number | undefined;
  /** The row that a drag from this point takes, or that a drop there aims at. */
  entryAt(x: number, y: number): Entry | undefined;
  /** Whether nothing of a row but its background or its other columns is at this point. */
  isBlankAt(x: number, y: number): boolean;
  /** The rows that an area touches, from the top. It may reach past the window. */
  entriesIn(area: Rectangle): Entry[];
  /** As wide as the entry's name, and as high as its row. Null if it is not on screen. */
  boundsOf(entry: Entry | null): Rectangle | null;
  /** How far below the top of `content` its row is. Null if it is not on screen. */
  offsetOf(entry: Entry | null): number | null;
  /** With null, it scrolls to the very top. */
  putAtTop(entry: Entry | null, offset?: number): void;
  bringIntoView(entry: Entry | null): void;
  scrollBy(pixels: number): void;
}

/** What a view is handed. It emits these signals, which outlast it. */
export interface ViewHost {
  readonly settings: Gio.Settings;
  readonly options: ViewOptions;
  readonly ordering: Ordering;
  readonly columnsMenu: Gio.MenuModel;
  /** Every click is as with Ctrl. */
  readonly isPicking: boolean;
  readonly activated: Signal<[Entry]>;
  readonly middleClicked: Signal<[Entry]>;
  readonly menuRequested: Signal<[x: number, y: number]>;
  /** After each layout, with `onScreen` up to date. */
  readonly laidOut: Signal;
  readonly scrolled: Signal;
  stateOf(entry: Entry): RowState;
}

/** The view ends with `scope`. */
export type ViewFactory = (host: ViewHost, scope: Scope) => View;

/** How far down in the view its rows begin. */
export const topOfRows = (view: View) => view.content.compute_bounds(view)[1].get_y();

/** How far a drag at `y` reaches into a strip of that height along the top (negative) or the bottom. */
export const depthInEdge = (view: View, y: number, edge: number) =>
  Math.min(0, y - topOfRows(view) - edge) + Math.max(0, y - view.get_height() + edge);

/** Whether a point is on its rows or the room around them, and so not on a header or a scrollbar. */
export function isAmongRows(view: View, x: number, y: number): boolean {
  const picked = view.pick(x, y, Gtk.PickFlags.DEFAULT);
  return picked === view.content || (picked?.is_ancestor(view.content) ?? false);
}

/** Whether a drag from this point draws a band, rather than takes the selected files along. */
export function startsBand(view: View, selection: Selection, x: number, y: number): boolean {
  const entry = view.entryAt(x, y);
  if (selection.isSuspended || (entry && selection.has(entry))) return false;
  return isAmongRows(view, x, y) && view.isBlankAt(x, y);
}

export function rectangleOf(widget: Gtk.Widget, view: Gtk.Widget): Rectangle {
  const { origin, size } = widget.compute_bounds(view)[1];
  return { x: origin.x, y: origin.y, width: size.width, height: size.height };
}
