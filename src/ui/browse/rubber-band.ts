/** Dragging over blank space selects the rows that the band touches. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { modifiersOf } from '../../platform/modifiers.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane } from '../pane/pane.js';
import { depthInEdge, startsBand, topOfRows } from '../view/view.js';
import type { Workspace } from '../workspace/workspace.js';

const TICK = 30;
/** Past the edge, it scrolls by this share of the pointer's distance in each tick. */
const SPEED = 0.5;
/** So that it also scrolls where the window's edge is the screen's. */
const EDGE = 8;

interface Point {
  x: number;
  y: number;
}

export function addRubberBands({ tabs, scope }: Workspace): void {
  scope.listen(tabs.added, addRubberBand);
}

function addRubberBand(pane: Pane): void {
  const { frame, scope } = pane;
  const drag = new Gtk.GestureDrag({ propagation_phase: Gtk.PropagationPhase.CAPTURE });
  /** A press that becomes a band once it has moved far enough. */
  let press: (Point & { kept: Entry[]; toggles: boolean }) | null = null;
  let band: Band | null = null;

  // Before the view's own gesture, which changes the selection.
  scope.connect(drag, 'drag-begin', (_drag, x, y) => {
    const { selection } = pane.tree;
    const held = modifiersOf(drag);
    const toggles = pane.isPicking || (held & Gdk.ModifierType.CONTROL_MASK) !== 0;
    const adds = toggles || (held & Gdk.ModifierType.SHIFT_MASK) !== 0;
    // A finger scrolls.
    const isTouch = drag.get_current_sequence() !== null;
    const starts = !isTouch && startsBand(pane.view, selection, x, y);
    press = starts ? { x, y, kept: adds ? selection.entries : [], toggles } : null;
  });
  scope.connect(drag, 'drag-update', (_drag, across, down) => {
    if (!press) return;
    if (!band && Math.hypot(across, down) < frame.get_settings().gtk_dnd_drag_threshold) return;
    if (!band) drag.set_state(Gtk.EventSequenceState.CLAIMED);
    band ??= new Band(pane, press, press.kept, press.toggles);
    band.stretchTo({ x: press.x + across, y: press.y + down });
  });
  scope.connect(drag, 'end', () => {
    band?.finish();
    band = press = null;
  });
  frame.add_controller(drag);
}

class Band {
  readonly scope: Scope;
  #widget = new Gtk.Box({
    css_name: 'rubberband',
    halign: Gtk.Align.START,
    valign: Gtk.Align.START,
    can_target: false,
  });
  /** Its `y` counts from the top of the whole list, so that it scrolls with the rows. */
  #start: Point;
  #end: Point;
  #touched: Entry[] | null = null;
  #ticker: Timer;

  constructor(
    private readonly pane: Pane,
    { x, y }: Point,
    private readonly kept: Entry[],
    private readonly toggles: boolean,
  ) {
    const { overlay, view, tree } = pane;
    const scope = (this.scope = new Scope(pane.scope, tree.root.scope));
    this.#start = { x, y: y + view.scrollOffset };
    this.#end = { x, y };
    this.#ticker = new Timer(() => this.#scroll(), scope);
    // Its place is given from the left, as the pointer's is.
    this.#widget.set_direction(Gtk.TextDirection.LTR);
    overlay.add_overlay(this.#widget);
    scope.defer(() => overlay.remove_overlay(this.#widget));
    scope.listen(pane.scrolled, () => this.#ticker.start(0));
    scope.listen(pane.updated, () => (pane.tree !== tree || pane.view !== view) && scope.close());
  }

  stretchTo(point: Point): void {
    if (this.scope.closed) return;
    this.#end = point;
    this.#update();
    this.#ticker.start(TICK);
  }

  /** The cursor comes last, since the view would scroll to keep up with it. */
  finish(): void {
    if (this.scope.closed) return;
    const { view, tree } = this.pane;
    const isUpwards = this.#end.y + view.scrollOffset < this.#start.y;
    const chosen = (this.#touched ?? []).filter((entry) => tree.selection.has(entry));
    const nearest = chosen.at(isUpwards ? 0 : -1);
    this.scope.close();
    if (nearest) tree.selection.moveCursor(nearest);
  }

  #scroll(): void {
    const { view } = this.pane;
    const beyond = depthInEdge(view, this.#end.y, EDGE);
    view.scrollBy(beyond * SPEED);
    this.#update();
    if (beyond !== 0) this.#ticker.restart(TICK);
  }

  #update(): void {
    const { view } = this.pane;
    const rowsTop = topOfRows(view);
    const within = (least: number, value: number, most: number) =>
      Math.round(Math.max(least, Math.min(value, most)));
    const xs = [this.#start.x, this.#end.x].map((x) => within(0, x, view.get_width()));
    const ys = [this.#start.y - view.scrollOffset, within(rowsTop, this.#end.y, view.get_height())];
    const [left, right] = xs.sort((a, b) => a - b);
    const [top, bottom] = ys.sort((a, b) => a - b);

    const margin_top = within(rowsTop, top, view.get_height());
    this.#widget.set({
      margin_start: left,
      margin_top,
      width_request: right - left,
      height_request: within(rowsTop, bottom, view.get_height()) - margin_top,
    });
    this.#select(view.entriesIn({ x: left, y: top, width: right - left, height: bottom - top }));
  }

  #select(entries: Entry[]): void {
    const { selection, folders } = this.pane.tree;
    // A folder that only leads to a match would bring along all that it holds.
    const touched = entries.filter((entry) => !entry.isContext);
    const former = this.#touched;
    if (former?.length === touched.length && touched.every((entry, at) => entry === former[at]))
      return;
    this.#touched = touched;
    const chosen = new Set(this.kept.filter((entry) => folders.hasRow(entry)));
    for (const entry of touched) if (!this.toggles || !chosen.delete(entry)) chosen.add(entry);
    if (chosen.size > 0) selection.set([...chosen]);
    else selection.deselect(new Set(selection.entries));
  }
}
