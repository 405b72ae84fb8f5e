import Gtk from 'gi://Gtk?version=4.0';

import { formatPermissions } from '../../files/format.js';
import { inBackground } from '../../platform/errors.js';
import { _, C_ } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { named } from '../named.js';
import { column, line, paragraph } from '../widgets.js';
import { card } from './dialog.js';
import type { Jobs } from './jobs.js';
import type { Survey } from './survey.js';

/** Nine boxes. Each change is a job of its own, and afterwards they show what the disk says. */
export function permissionsEditor(jobs: Jobs, survey: Survey, scope: Scope): Gtk.Widget {
  const who = [_('Owner'), _('Group'), _('Others')];
  const what = [C_('permission', 'Read'), C_('permission', 'Write'), C_('permission', 'Execute')];
  const names = [
    [_('The owner may read'), _('The owner may write'), _('The owner may execute')],
    [_('The group may read'), _('The group may write'), _('The group may execute')],
    [_('Others may read'), _('Others may write'), _('Others may execute')],
  ].flat();
  const grid = new Gtk.Grid({ column_homogeneous: true, column_spacing: 6 });
  who.forEach((label, at) => grid.attach(paragraph(label, 'dim-label'), 0, at + 1, 1, 1));
  what.forEach((label, at) =>
    grid.attach(new Gtk.Label({ label, css_classes: ['dim-label'] }), at + 1, 0, 1, 1),
  );
  const notation = new Gtk.Label({ css_classes: ['monospace', 'dim-label'] });
  const problem = paragraph('', 'caption', 'error');
  problem.set_visible(false);
  let isShowing = false;
  let pending = 0;

  const boxes = names.map((name, at) => {
    const box = named(new Gtk.CheckButton({ halign: Gtk.Align.CENTER }), name);
    grid.attach(box, (at % 3) + 1, Math.floor(at / 3) + 1, 1, 1);
    scope.connect(box, 'toggled', () => isShowing || inBackground(change(box, 0o400 >> at)));
    return box;
  });

  function show(): void {
    const { all, any } = survey.modes;
    isShowing = true;
    boxes.forEach((box, at) => {
      const bit = 0o400 >> at;
      box.set({ active: (all & bit) !== 0, inconsistent: ((all ^ any) & bit) !== 0 });
    });
    isShowing = false;
    const octal = (all & 0o7777).toString(8).padStart(3, '0');
    notation.set_label((all ^ any) & 0o7777 ? '' : `${formatPermissions(all)} ${octal}`);
  }

  async function change(box: Gtk.CheckButton, bit: number): Promise<void> {
    const mode = box.get_active() ? bit : 0;
    pending++;
    const { failures } = await jobs.run(
      (operations, decisions) => operations.setPermissions(survey.changeable, mode, decisions, bit),
      { quiet: true },
    );
    pending--;
    problem.set({ label: failures.at(0)?.cause ?? '', visible: failures.length > 0 });
    await reread();
  }

  async function reread(): Promise<void> {
    if (pending === 0) await survey.readModes();
    if (pending === 0) show();
  }

  // Undo changes them too.
  scope.listen(jobs.operations.finished, () => inBackground(reread()));
  show();
  return column(6, [
    line(6, [paragraph(_('Permissions'), 'heading'), notation]),
    card([grid]),
    problem,
  ]);
}
