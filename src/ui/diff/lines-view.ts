import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { changesIn, folded, type Stretch } from '../../diff/folds.js';
import type { Row } from '../../diff/protocol.js';
import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import { named } from '../widgets.js';
import { LineRow } from './line-row.js';

/** A longer fold opens by so many lines at a time. */
const MAX_UNFOLDED = 2000;
/** A change that is gone to stands this far down the window. */
const PLACE = 0.3;
/** Rows that wrap find their heights over several frames. */
const SETTLING_FRAMES = 5;

const keyOf = ({ start, count }: Stretch) => `${start} ${count}`;

/** The lines of two texts side by side, with long equal stretches folded. */
export class LinesView {
  readonly widget: Gtk.ScrolledWindow;
  /** The cursor is on another row. */
  readonly moved = new Signal();
  /** The rows at which they begin. */
  readonly changes: number[];
  #stretches: Stretch[];
  #model: Gtk.StringList;
  #cursor: Gtk.SingleSelection;
  #list: Gtk.ListView;
  #widgets = new Map<Gtk.ListItem, LineRow>();
  #scrolling = new Scope();

  constructor(
    private readonly rows: Row[],
    scope: Scope,
  ) {
    this.changes = changesIn(rows);
    this.#stretches = folded(rows);
    this.#model = Gtk.StringList.new(this.#stretches.map(keyOf));
    this.#cursor = Gtk.SingleSelection.new(this.#model);
    const factory = new Gtk.SignalListItemFactory();
    scope.connect(factory, 'setup', (_factory, item) => this.#setUp(item as Gtk.ListItem));
    scope.connect(factory, 'bind', (_factory, item) => this.#bind(item as Gtk.ListItem));
    this.#list = new Gtk.ListView({
      model: this.#cursor,
      factory,
      css_classes: ['differences', 'monospace'],
    });
    named(this.#list, _('Differences'));
    const hscrollbar_policy = Gtk.PolicyType.NEVER;
    this.widget = new Gtk.ScrolledWindow({ child: this.#list, vexpand: true, hscrollbar_policy });

    scope.connect(this.#cursor, 'notify::selected', () => this.moved.emit());
    scope.connect(this.#list, 'activate', (_list, position) => this.#unfold(position));
    const click = new Gtk.GestureClick({ propagation_phase: Gtk.PropagationPhase.CAPTURE });
    scope.connect(click, 'released', (_click, _count, x, y) => {
      const holder = this.#list.pick(x, y, Gtk.PickFlags.DEFAULT)?.get_parent();
      for (const [item, { widget }] of this.#widgets)
        if (widget === holder) this.#unfold(item.get_position());
    });
    this.#list.add_controller(click);
    scope.defer(() => {
      this.#scrolling.close();
      this.#list.set_model(null);
      this.#list.set_factory(null);
      this.#widgets.clear();
    });
  }

  /** The number of changes that begin at the cursor or above it. */
  get passed(): number {
    const row = this.#cursorRow;
    const next = this.changes.findIndex((start) => start > row);
    return next < 0 ? this.changes.length : next;
  }

  /** The row at which the next change begins, or the previous one. */
  changeTowards(direction: 1 | -1): number | undefined {
    const { changes, passed } = this;
    if (direction > 0) return changes[passed];
    return changes[changes[passed - 1] === this.#cursorRow ? passed - 2 : passed - 1];
  }

  goTo(row: number): void {
    const list = this.#list;
    const position = this.#stretches.findIndex(({ start }) => start === row);
    this.#cursor.set_selected(position);
    this.#scrolling = this.#scrolling.renewed();
    let frames = 0;
    const id = list.add_tick_callback(() => {
      const [, found] = [...this.#widgets].find(([item]) => item.position === position) ?? [];
      const holder = found?.widget.get_parent();
      const adjustment = this.widget.vadjustment;
      if (adjustment.page_size === 0) return true;
      // Only rows in the window have a place.
      if (holder?.get_mapped() && holder.get_height() > 0) {
        const top = holder.compute_bounds(list)[1].get_y();
        if (!holder.is_focus()) holder.grab_focus();
        else adjustment.value += Math.round(top - adjustment.page_size * PLACE);
      } else {
        list.activate_action('list.scroll-to-item', GLib.Variant.new_uint32(position));
      }
      if (++frames === SETTLING_FRAMES) this.#scrolling.close();
      return true;
    });
    this.#scrolling.defer(() => list.remove_tick_callback(id));
  }

  get #cursorRow(): number {
    return this.#stretches[this.#cursor.selected]?.start ?? 0;
  }

  #setUp(item: Gtk.ListItem): void {
    const row = new LineRow(String(this.rows.length).length);
    this.#widgets.set(item, row);
    item.set_child(row.widget);
  }

  #bind(item: Gtk.ListItem): void {
    const [start, count] = (item.get_item() as Gtk.StringObject).string.split(' ').map(Number);
    const widget = this.#widgets.get(item);
    if (count > 1) widget?.showFold(count);
    else widget?.showRow(this.rows[start]);
  }

  #unfold(position: number): void {
    const { start, count } = this.#stretches[position] ?? { start: 0, count: 1 };
    if (count === 1) return;
    const length = Math.min(count, MAX_UNFOLDED);
    const opened = Array.from({ length }, (_none, at) => ({ start: start + at, count: 1 }));
    if (count > length) opened.push({ start: start + length, count: count - length });
    this.#stretches.splice(position, 1, ...opened);
    this.#model.splice(position, 1, opened.map(keyOf));
    this.goTo(start);
  }
}
