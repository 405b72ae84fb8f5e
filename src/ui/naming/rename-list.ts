/** Old and new names. It has one screenful of labels, however many names there are. */
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { printable, textOf } from '../../files/names.js';
import type { Proposal } from '../../operations/rename/proposal.js';
import type { Scope } from '../../platform/scope.js';
import { isRightToLeft } from '../direction.js';

const MIN_ROWS = 3;
/** A row is so many times as high as its text, at most. */
const ROW_HEIGHT = 1.1;

export class RenameList {
  #proposals: Proposal[] = [];
  #adjustment: Gtk.Adjustment;
  #rows: { from: Gtk.Label; sign: Gtk.Label; to: Gtk.Label }[];

  /** It has as many rows as fit into `height` pixels. */
  constructor(
    grid: Gtk.Grid,
    scrollbar: Gtk.Scrollbar,
    count: number,
    height: number,
    scope: Scope,
  ) {
    const adjustment = (this.#adjustment = scrollbar.adjustment);
    const rowHeight = grid.create_pango_layout('→').get_pixel_size()[1] * ROW_HEIGHT;
    const shown = Math.min(Math.max(MIN_ROWS, Math.floor(height / rowHeight)), count);
    adjustment.configure(0, 0, count, 1, shown, shown);
    scrollbar.visible = count > shown;
    const name = () =>
      new Gtk.Label({
        ellipsize: Pango.EllipsizeMode.MIDDLE,
        max_width_chars: 1,
        hexpand: true,
        xalign: 0,
      });
    this.#rows = Array.from({ length: shown }, (_none, at) => {
      const row = { from: name(), sign: new Gtk.Label({ width_chars: 2 }), to: name() };
      Object.values(row).forEach((label, column) => grid.attach(label, column, at, 1, 1));
      return row;
    });
    const wheel = Gtk.EventControllerScroll.new(Gtk.EventControllerScrollFlags.VERTICAL);
    scope.connect(
      wheel,
      'scroll',
      (_wheel, _across, down) => (this.scrollBy(Math.sign(down) / shown), true),
    );
    grid.add_controller(wheel);
    scope.connect(adjustment, 'value-changed', () => this.#paint());
  }

  /** It scrolls to the first problem, if there is one. */
  show(proposals: Proposal[]): void {
    this.#proposals = proposals;
    const first = proposals.findIndex(({ problem }) => problem);
    if (first >= 0) this.#adjustment.clamp_page(first, first + 1);
    this.#paint();
  }

  scrollBy(pages: number): void {
    this.#adjustment.set_value(this.#adjustment.value + pages * this.#rows.length);
  }

  #paint(): void {
    this.#rows.forEach(({ from, sign, to }, at) => {
      const proposal = this.#proposals.at(Math.round(this.#adjustment.value) + at);
      if (!proposal) return;
      const { oldName, newName, problem, note } = proposal;
      const css_classes = problem ? ['error'] : newName === oldName ? ['dim-label'] : [];
      const [before, after] = [oldName, newName].map((name) => printable(textOf(name)));
      const arrow = isRightToLeft() ? '←' : '→';
      from.set({ label: before, tooltip_text: before });
      sign.set({ label: problem ? '⚠' : newName === oldName ? '=' : arrow, css_classes });
      to.set({ label: after, tooltip_text: problem ?? note ?? after, css_classes });
    });
  }
}
