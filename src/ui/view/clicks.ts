/** Clicks in a view. They are seen before GTK's list sees them, and decide the selection. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { modifiersOf } from '../../platform/modifiers.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { isAmongRows, type View, type ViewHost } from './view.js';

interface Surface extends View {
  readonly tree: Tree | null;
}

/** What a view makes of a press on a part of a row that is its own, such as an arrow. */
export interface OwnPress {
  /** Nothing else sees the press, and it is not the first half of a double click. */
  claims?: boolean;
  onRelease?: () => void;
}

export class Clicks {
  #onRelease: (() => void) | null = null;
  #last: { entry: Entry | null; time: number } | null = null;

  constructor(
    private readonly view: Surface,
    private readonly host: ViewHost,
    scope: Scope,
    private readonly ownPressAt?: (x: number, y: number) => OwnPress | null,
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
  }

  #pressed(click: Gtk.GestureClick, x: number, y: number): void {
    const { view, host } = this;
    const button = click.get_current_button();
    this.#onRelease = null;
    const entry = view.entryAt(x, y) ?? null;
    const selection = view.tree?.selection;
    if (!selection || button > Gdk.BUTTON_SECONDARY || !(entry || isAmongRows(view, x, y))) return;
    if (!view.holdsFocus) view.takeFocus();

    const again =
      button === Gdk.BUTTON_PRIMARY && this.#isSecondClick(entry, click.get_current_event_time());
    const state = modifiersOf(click);
    const control = host.isPicking || (state & Gdk.ModifierType.CONTROL_MASK) !== 0;
    const shift = (state & Gdk.ModifierType.SHIFT_MASK) !== 0;
    const claim = () => void click.set_state(Gtk.EventSequenceState.CLAIMED);

    if (selection.isSuspended) return claim();
    if (button === Gdk.BUTTON_SECONDARY) {
      if (entry && selection.has(entry)) selection.moveCursor(entry);
      else selection.selectOnly(entry);
      claim();
      return host.menuRequested.emit(x, y);
    }
    // With a key, the press may start a band that adds to the selection.
    if (!entry) return control || shift ? undefined : selection.selectOnly(null);
    if (button === Gdk.BUTTON_MIDDLE) return host.middleClicked.emit(entry);

    const own = this.ownPressAt?.(x, y);
    if (own) {
      this.#onRelease = own.onRelease ?? null;
      if (!own.claims) return;
      claim();
      this.#last = null;
    } else if (shift) {
      selection.extendTo(entry, control);
    } else if (control) {
      selection.setSelected(entry, !selection.has(entry));
    } else if (again) {
      claim();
      host.activated.emit(entry);
    } else if (selection.size > 1 && selection.has(entry)) {
      selection.moveCursor(entry);
      // The press may start a drag of all that is selected.
      this.#onRelease = () => selection.selectOnly(entry);
    } else {
      selection.selectOnly(entry);
    }
  }

  /** The gesture's own count goes wrong after a click that a header has claimed. */
  #isSecondClick(entry: Entry | null, time: number): boolean {
    const limit = this.view.get_settings().gtk_double_click_time;
    const again = this.#last?.entry === entry && time - this.#last.time < limit;
    this.#last = again ? null : { entry, time };
    return again;
  }
}
