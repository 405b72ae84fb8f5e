import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { displayPathOf } from '../../files/labels.js';
import { inBackground } from '../../platform/errors.js';
import { modifiersOf } from '../../platform/modifiers.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import { toggleExpanded } from '../../tree/expand.js';
import type { Tree } from '../../tree/tree.js';
import { isRightToLeft } from '../direction.js';
import type { View, ViewHost } from '../view/view.js';
import type { VisibleRow } from './row-painter.js';

/** What the pointer needs of the tree view. */
interface Surface extends View {
  readonly tree: Tree | null;
  readonly pinned: VisibleRow[];
  rowAt(x: number, y: number): VisibleRow | undefined;
}

/** Clicks in a tree view. It sees them before GTK's list does, and decides the selection. */
export class Pointer {
  #onRelease: (() => void) | null = null;
  #last: { entry: Entry | null; time: number } | null = null;

  constructor(
    private readonly view: Surface,
    private readonly host: ViewHost,
    scope: Scope,
  ) {
    const propagation_phase = Gtk.PropagationPhase.CAPTURE;
    const click = new Gtk.GestureClick({ button: 0, propagation_phase });
    scope.connect(click, 'pressed', (_click, _count, x, y) => this.#pressed(click, x, y));
    scope.connect(click, 'released', () => this.#onRelease?.());
    scope.connect(click, 'cancel', () => (this.#onRelease = null));
    view.add_controller(click);

    const hold = new Gtk.GestureLongPress({ touch_only: true, propagation_phase });
    scope.connect(hold, 'pressed', (_hold, x, y) => this.host.menuRequested.emit(x, y));
    view.add_controller(hold);

    view.set_has_tooltip(true);
    scope.connect(view as Gtk.Widget, 'query-tooltip', (_view, x, y, _keyboard, tooltip) => {
      const row = view.rowAt(x, y);
      if (!row?.cell.label.get_layout().is_ellipsized()) return false;
      tooltip.set_text(displayPathOf(row.entry.file));
      return true;
    });
  }

  #pressed(click: Gtk.GestureClick, x: number, y: number): void {
    const { view } = this;
    const { tree, content } = view;
    const picked = view.pick(x, y, Gtk.PickFlags.DEFAULT);
    const button = click.get_current_button();
    this.#onRelease = null;
    const row = view.rowAt(x, y);
    const inList = row !== undefined || picked === content || picked?.is_ancestor(content);
    if (!tree || button > Gdk.BUTTON_SECONDARY || !inList) return;
    if (!view.holdsFocus) view.takeFocus();

    const entry = row?.entry ?? null;
    const again =
      button === Gdk.BUTTON_PRIMARY && this.#isSecondClick(entry, click.get_current_event_time());
    const state = modifiersOf(click);
    const control = this.host.isPicking || (state & Gdk.ModifierType.CONTROL_MASK) !== 0;
    const claim = () => click.set_state(Gtk.EventSequenceState.CLAIMED);

    if (tree.selection.isSuspended) {
      claim();
    } else if (button === Gdk.BUTTON_SECONDARY) {
      if (entry && tree.selection.has(entry)) tree.selection.moveCursor(entry);
      else tree.selection.selectOnly(entry);
      claim();
      this.host.menuRequested.emit(x, y);
    } else if (!row || !entry) {
      if (!this.host.isPicking) tree.selection.selectOnly(null);
    } else if (button === Gdk.BUTTON_MIDDLE) {
      this.host.middleClicked.emit(entry);
    } else if (view.pinned.includes(row)) {
      // Either makes the row go away, which GTK minds while the button is down on it.
      const onArrow = this.#isOnArrow(row, x);
      this.#onRelease = () => {
        if (onArrow) tree.collapse(entry);
        tree.selection.selectOnly(entry);
      };
    } else if (entry.isExpandable && this.#isOnArrow(row, x)) {
      claim();
      this.#last = null;
      inBackground(toggleExpanded(tree, entry));
    } else if (state & Gdk.ModifierType.SHIFT_MASK) {
      tree.selection.extendTo(entry, control);
    } else if (control) {
      tree.selection.setSelected(entry, !tree.selection.has(entry));
    } else if (again) {
      claim();
      this.host.activated.emit(entry);
    } else if (tree.selection.size > 1 && tree.selection.has(entry)) {
      tree.selection.moveCursor(entry);
      // The press may start a drag of all that is selected.
      this.#onRelease = () => tree.selection.selectOnly(entry);
    } else {
      tree.selection.selectOnly(entry);
    }
  }

  /** The gesture's own count goes wrong after a click that a header has claimed. */
  #isSecondClick(entry: Entry | null, time: number): boolean {
    const limit = this.view.get_settings().gtk_double_click_time;
    const again = this.#last?.entry === entry && time - this.#last.time < limit;
    this.#last = again ? null : { entry, time };
    return again;
  }

  /** The arrow alone is a small target, so a little on either side counts too. */
  #isOnArrow({ cell }: VisibleRow, x: number): boolean {
    const [, { origin, size }] = cell.expander.compute_bounds(this.view);
    const along = isRightToLeft() ? origin.x + size.width - x : x - origin.x;
    return along > -8 && along < 20;
  }
}
