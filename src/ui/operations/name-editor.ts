import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { stemLength } from '../../files/naming.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { idle } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { isRightToLeft } from '../direction.js';
import type { Pane } from '../pane/pane.js';
import { topOfRows } from '../view/view.js';
import { column, line, named, paragraph, setInitialText, setStyle } from '../widgets.js';

const WIDTH = 320;
const EDGE = 6;
/** From the field's edge to its text, so that the name stays where it was. */
const INSET = 4;
/** With less room below the field, its note goes above it. */
const NOTE_ROOM = 90;

export interface NameRequest {
  /** The field's accessible name. */
  title: string;
  /** The name of the button that accepts it. */
  verb: string;
  text: string;
  isFolder: boolean;
  /** The field lies over this file's row or, with a `hint`, just below it. */
  file: Gio.File;
  /** Shown while there is no problem. */
  hint?: string;
  /** What Alt+Up does, given the text so far. */
  goUp?(text: string): void;
  /** Both give the problem with a name, or null. */
  check(text: string, cancellable: Gio.Cancellable): Promise<string | null>;
  accept(text: string, cancellable: Gio.Cancellable): Promise<string | null>;
}

/** A field for one name. It is outside the tree view, and so safe from its keys and its rows. */
export class NameEditor {
  readonly scope: Scope;
  #field = new Gtk.Entry({ width_chars: 1, max_width_chars: 1, truncate_multiline: true });
  #done = new Gtk.Button({ icon_name: 'object-select-symbolic' });
  #line = line(0, [this.#field, this.#done]);
  #note = paragraph('', 'caption');
  #box = column(3, [this.#line, this.#note]);

  constructor(
    private readonly pane: Pane,
    private readonly request: NameRequest,
  ) {
    const scope = (this.scope = new Scope(pane.scope));
    const field = this.#field;
    const box = this.#box;
    named(field, request.title).set_hexpand(true);
    setInitialText(field, request.text);
    named(this.#done, request.verb).set({ tooltip_text: request.verb, focusable: false });
    this.#done.add_css_class('suggested-action');
    this.#line.add_css_class('linked');
    this.#note.set_max_width_chars(1);
    box.set({ css_classes: ['name-editor'], halign: Gtk.Align.START });
    if (request.hint) box.add_css_class('new-item');
    this.#showProblem(null);
    this.#place();
    pane.overlay.add_overlay(box);
    scope.defer(() => {
      if (box.get_focus_child()) pane.view.takeFocus();
      pane.overlay.remove_overlay(box);
    });
    field.grab_focus();
    const stem = request.text.slice(0, stemLength(request.text, request.isFolder));
    field.select_region(0, [...stem].length);

    scope.listen(pane.rootChanged, () => scope.close());
    scope.listen(pane.laidOut, () => this.#place());
    scope.connect(field, 'changed', () => inBackground(this.#check()));
    scope.connect(field, 'activate', () => inBackground(this.#accept()));
    scope.connect(this.#done, 'clicked', () => inBackground(this.#accept()));
    const keys = new Gtk.EventControllerKey();
    scope.connect(keys, 'key-pressed', (_keys, key, _code, held) => this.#pressed(key, held));
    box.add_controller(keys);
    const focus = new Gtk.EventControllerFocus();
    scope.connect(focus, 'leave', () => inBackground(this.#left()));
    box.add_controller(focus);
  }

  #pressed(key: number, held: number): boolean {
    if (key === Gdk.KEY_Escape) {
      this.scope.close();
    } else if (key === Gdk.KEY_Up || key === Gdk.KEY_Down) {
      // Left to GTK, either would move the focus and so end the edit.
      if (key === Gdk.KEY_Up && held & Gdk.ModifierType.ALT_MASK)
        this.request.goUp?.(this.#field.get_text());
    } else {
      return false;
    }
    return true;
  }

  async #left(): Promise<void> {
    await idle();
    // Switching to another window leaves the edit open.
    if (!this.#box.get_focus_child()) this.scope.close();
  }

  async #check(): Promise<void> {
    const text = this.#field.get_text();
    const problem = text ? await this.request.check(text, this.scope.cancellable) : null;
    if (text === this.#field.get_text() && this.#field.get_editable()) this.#showProblem(problem);
  }

  async #accept(): Promise<void> {
    const field = this.#field;
    if (!field.get_editable()) return;
    field.set_editable(false);
    const problem = await this.request.accept(field.get_text(), this.scope.cancellable);
    if (problem === null) return this.scope.close();
    field.set_editable(true);
    this.#showProblem(problem);
  }

  #showProblem(problem: string | null): void {
    const label = problem ?? this.request.hint ?? '';
    this.#note.set({ label, visible: label !== '' });
    this.#field.update_property([Gtk.AccessibleProperty.DESCRIPTION], [label]);
    for (const widget of [this.#field, this.#note]) setStyle(widget, 'error', !!problem);
  }

  /** It stays where it is while the row is out of sight. */
  #place(): void {
    const { view, tree } = this.pane;
    const { file, hint } = this.request;
    const row = view.boundsOf(tree.folders.entryFor(file));
    if (!row && this.#box.get_parent()) return;
    const room = view.get_width();
    const height = view.get_height();
    const rowHeight = row?.height ?? 0;
    const start = row ? (isRightToLeft() ? room - row.x - row.width : row.x) - INSET : EDGE;
    const top = row ? row.y + (hint ? rowHeight : 0) : topOfRows(view);
    const width_request = Math.min(room - 2 * EDGE, Math.max(WIDTH, (room - start) / 2));
    const below = Math.max(0, height - top - rowHeight);
    const isLow = below < NOTE_ROOM && top > below;
    this.#box.reorder_child_after(this.#note, isLow ? null : this.#line);
    this.#box.set({
      width_request,
      margin_start: Math.max(EDGE, Math.min(start, room - width_request - EDGE)),
      valign: isLow ? Gtk.Align.END : Gtk.Align.START,
      margin_top: isLow ? 0 : Math.max(0, top),
      margin_bottom: isLow ? below : 0,
    });
  }
}
