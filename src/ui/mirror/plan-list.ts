/** The items of a plan, and a check box for each group of them, with which they can be left out. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import type { Item, Obstacle } from '../../compare/mirror/differ.js';
import type { Plan } from '../../compare/mirror/plan.js';
import { _, joinPhrases } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import { column, line, named, onKey, paragraph, setStyle } from '../widgets.js';
import { bytesOf, groupOf, GROUPS, rowOfItem, rowOfObstacle, titleOfGroup } from './wording.js';

const keyOf = ({ action, paths }: Item) => `${action} ${paths[1]}`;

function newCell() {
  const text = (ellipsize: Pango.EllipsizeMode, ...css_classes: string[]) =>
    new Gtk.Label({ xalign: 0, hexpand: true, max_width_chars: 1, ellipsize, css_classes });
  const check = named(new Gtk.CheckButton({ can_focus: false }), _('Include'));
  const path = text(Pango.EllipsizeMode.MIDDLE);
  const detail = text(Pango.EllipsizeMode.END, 'caption');
  const size = new Gtk.Label({ css_classes: ['caption', 'dim-label', 'numeric'] });
  return { check, path, detail, size, box: line(6, [check, column(0, [path, detail]), size]) };
}

export class PlanList {
  readonly changed = new Signal();
  #rows: (Item | Obstacle)[] = [];
  #byGroup = GROUPS.map((): Item[] => []);
  /** What is left out stays so when the plan is made again. */
  #leftOut = new Set<string>();
  /** Dropped ones stay: the garbage collector tears them down, and no handler may run then. */
  #cells = new Map<Gtk.ListItem, ReturnType<typeof newCell>>();
  #groups: { check: Gtk.CheckButton; label: Gtk.Label }[];
  #selection = new Gtk.SingleSelection();
  #isPainting = false;

  constructor(list: Gtk.ListView, groups: Gtk.Box, scope: Scope) {
    this.#groups = GROUPS.map((group, at) => {
      const label = paragraph('', 'numeric', ...(group === 'newer' ? ['warning', 'heading'] : []));
      label.set({ max_width_chars: 1, margin_start: 3 });
      const check = new Gtk.CheckButton({ child: label, visible: false });
      scope.connect(check, 'toggled', () => this.#include(this.#byGroup[at], check.active));
      groups.append(check);
      return { check, label };
    });

    const factory = new Gtk.SignalListItemFactory();
    scope.connect(factory, 'setup', (_factory, object) => {
      const item = object as Gtk.ListItem;
      const cell = newCell();
      this.#cells.set(item, cell);
      item.set_child(cell.box);
      scope.connect(cell.check, 'toggled', () => this.#toggle(item.position));
    });
    scope.connect(factory, 'bind', (_factory, item) => this.#paintCell(item as Gtk.ListItem));
    scope.connect(list, 'activate', (_list, at) => this.#toggle(at));
    onKey(list, scope, (key) => {
      const focused = list.get_focus_child()?.get_first_child();
      const [item] = [...this.#cells].find(([, { box }]) => box === focused) ?? [];
      if (item && key === Gdk.KEY_space) this.#toggle(item.position);
      if (key !== Gdk.KEY_Tab && key !== Gdk.KEY_ISO_Left_Tab) return key === Gdk.KEY_space;
      // Before GTK 4.12, Tab would stop at every row.
      const { TAB_FORWARD, TAB_BACKWARD } = Gtk.DirectionType;
      list.set_can_focus(false);
      list.get_root()?.child_focus(key === Gdk.KEY_Tab ? TAB_FORWARD : TAB_BACKWARD);
      list.set_can_focus(true);
      return true;
    });
    list.set({ factory, model: this.#selection });
    scope.defer(() => {
      list.set_model(null);
      this.#cells.clear();
    });
  }

  get length(): number {
    return this.#rows.length;
  }

  /** Those that are not left out. */
  get chosen(): Item[] {
    return this.#byGroup.flatMap((items) => this.#chosenOf(items));
  }

  show(plan: Plan | null): void {
    this.#selection.set_model(null);
    const items = plan?.items ?? [];
    this.#byGroup = GROUPS.map((group) => items.filter((item) => groupOf(item) === group));
    this.#rows = [...(plan?.obstacles ?? []), ...this.#byGroup.flat()];
    this.#selection.set_model(Gtk.StringList.new(this.#rows.map(() => '')));
    this.#paint();
  }

  #chosenOf(items: Item[]): Item[] {
    if (this.#leftOut.size === 0) return items;
    return items.filter((item) => !this.#leftOut.has(keyOf(item)));
  }

  #toggle(at: number): void {
    const row = this.#rows.at(at);
    if (row && 'action' in row) this.#include([row], this.#leftOut.has(keyOf(row)));
  }

  #include(items: Item[], isIncluded: boolean): void {
    if (this.#isPainting) return;
    for (const item of items) this.#leftOut[isIncluded ? 'delete' : 'add'](keyOf(item));
    this.#paint();
  }

  #paint(): void {
    this.#isPainting = true;
    this.#groups.forEach(({ check, label }, at) => {
      const { length } = this.#byGroup[at];
      const chosen = this.#chosenOf(this.#byGroup[at]);
      const bytes = chosen.reduce((sum, item) => sum + bytesOf(item), 0);
      const active = chosen.length > 0;
      label.set_label(titleOfGroup(GROUPS[at], length, chosen.length, bytes));
      check.set({ visible: length > 0, active, inconsistent: active && chosen.length < length });
      named(check, label.label);
    });
    this.#isPainting = false;
    for (const item of this.#cells.keys()) this.#paintCell(item);
    this.changed.emit();
  }

  #paintCell(item: Gtk.ListItem): void {
    const row = this.#rows.at(item.position);
    const cell = this.#cells.get(item);
    if (!row || !cell) return;
    const isItem = 'action' in row;
    const active = isItem && !this.#leftOut.has(keyOf(row));
    const { path, detail, size, isWarning } = isItem ? rowOfItem(row) : rowOfObstacle(row);
    this.#isPainting = true;
    cell.check.set({ active, sensitive: isItem });
    this.#isPainting = false;
    cell.path.set_label(path);
    cell.detail.set_label(isWarning ? `⚠ ${detail}` : detail);
    cell.size.set_label(size);
    cell.box.set_tooltip_text(`${path}\n${detail}`);
    setStyle(cell.detail, 'warning', isWarning);
    setStyle(cell.detail, 'dim-label', !isWarning);
    const widget = cell.box.get_parent();
    if (widget)
      named(widget, joinPhrases([path, detail, size, isItem && !active && _('Left out')]));
  }
}
