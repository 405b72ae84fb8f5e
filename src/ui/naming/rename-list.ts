/** A row with an old and a new name. */
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { printable, textOf } from '../../files/names.js';
import type { Proposal } from '../../operations/rename/proposal.js';
import { isRightToLeft } from '../direction.js';
import type { RowMaker } from './screenful.js';

export const nameLabel = () =>
  new Gtk.Label({
    ellipsize: Pango.EllipsizeMode.MIDDLE,
    max_width_chars: 1,
    hexpand: true,
    xalign: 0,
  });

export function renameRowsIn(grid: Gtk.Grid): RowMaker<Proposal> {
  return (row) => {
    const from = nameLabel();
    const sign = new Gtk.Label({ width_chars: 2 });
    const to = nameLabel();
    [from, sign, to].forEach((label, column) => grid.attach(label, column, row, 1, 1));
    return (proposal) => {
      if (!proposal) return;
      const { oldName, newName, problem, note } = proposal;
      const css_classes = problem ? ['error'] : newName === oldName ? ['dim-label'] : [];
      const [before, after] = [oldName, newName].map((name) => printable(textOf(name)));
      const arrow = isRightToLeft() ? '←' : '→';
      from.set({ label: before, tooltip_text: before });
      sign.set({ label: problem ? '⚠' : newName === oldName ? '=' : arrow, css_classes });
      to.set({ label: after, tooltip_text: problem ?? note ?? after, css_classes });
    };
  };
}
