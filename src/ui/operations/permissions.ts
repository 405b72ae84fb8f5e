import Gtk from 'gi://Gtk?version=4.0';

import { formatPermissions } from '../../files/format.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { loadLayout } from '../layout.js';
import { line, namedMenu, paragraph } from '../widgets.js';
import type { Jobs } from './jobs.js';
import { accessChoices } from './permissions-words.js';
import type { PropertiesModel } from './properties-model.js';

const EXECUTE = 0o111;

/**
 * Permissions in words, and below them nine boxes. Each change is a job of its own, and afterwards
 * all controls show what the disk says.
 */
export function permissionsEditor(jobs: Jobs, model: PropertiesModel, scope: Scope): Gtk.Widget {
  const { content, card, expander, grid, notation, problem } = loadLayout(
    'operations/permissions.ui',
    {
      content: Gtk.Box,
      card: Gtk.Box,
      expander: Gtk.Expander,
      grid: Gtk.Grid,
      notation: Gtk.Label,
      problem: Gtk.Label,
    },
  );
  const { changeable } = model;
  const folders = changeable.filter((file) => model.isFolder(file));
  const files = changeable.filter((file) => !model.isFolder(file));
  /** Each brings one control up to date. */
  const updates: (() => void)[] = [];
  let isShowing = false;
  let pending = 0;

  const addRow = (row: Gtk.Widget) => card.insert_child_after(row, expander.get_prev_sibling());

  function addMenu(title: string, who: number, items: Gio.File[]): void {
    const read = () => accessChoices(who, items === folders, model.modesOf(items));
    const menu = namedMenu(new Gtk.DropDown({ valign: Gtk.Align.CENTER }), title);
    let shown = read();
    addRow(line(12, [paragraph(title, 'dim-label'), menu]));
    updates.push(() => {
      const next = read();
      const titles = next.choices.map((choice) => choice.title);
      // A new model would close the menu under the user's hands.
      if (!menu.get_model() || titles.join() !== shown.choices.map((each) => each.title).join())
        menu.set_model(Gtk.StringList.new(titles));
      shown = next;
      menu.set_selected(next.current);
      const description = [titles[next.current]];
      menu.get_first_child()?.update_property([Gtk.AccessibleProperty.DESCRIPTION], description);
    });
    scope.connect(menu, 'notify::selected', () => {
      const mode = shown.choices.at(menu.selected)?.mode;
      if (mode !== undefined) change(items, mode, shown.mask);
    });
  }

  /** The box shows and sets `bit`. Clearing it clears all of `mask`. */
  function bindBox(box: Gtk.CheckButton, items: Gio.File[], bit: number, mask = bit): void {
    updates.push(() => {
      const { all, any } = model.modesOf(items);
      box.set({ active: (all & bit) !== 0, inconsistent: ((all ^ any) & bit) !== 0 });
    });
    scope.connect(box, 'toggled', () => {
      // The others in `mask` may run a file only if they may read it.
      const granted = bit | (((model.modesOf(items).all & 0o444) >> 2) & mask & EXECUTE);
      if (box.active) change(items, granted, granted);
      else change(items, 0, mask);
    });
  }

  function show(): void {
    isShowing = true;
    for (const update of updates) update();
    isShowing = false;
    const { all, any } = model.modesOf(changeable);
    const octal = (all & 0o7777).toString(8).padStart(3, '0');
    notation.set_label((all ^ any) & 0o7777 ? '' : `${formatPermissions(all)} ${octal}`);
  }

  function change(items: Gio.File[], mode: number, mask: number): void {
    if (!isShowing) inBackground(apply(items, mode, mask));
  }

  async function apply(items: Gio.File[], mode: number, mask: number): Promise<void> {
    pending++;
    const { failures } = await jobs.run(
      (operations, decisions) => operations.setPermissions(items, mode, decisions, mask),
      { quiet: true },
    );
    pending--;
    problem.set({ label: failures.at(0)?.cause ?? '', visible: failures.length > 0 });
    await reread();
  }

  async function reread(): Promise<void> {
    if (pending === 0) await model.readModes();
    if (pending === 0) show();
  }

  const isMixed = folders.length > 0 && files.length > 0;
  for (const items of [folders, files].filter(({ length }) => length > 0)) {
    // Translators: Owner, Group or Others, when both folders and files are selected.
    const template = items === folders ? _('%s (folders)') : _('%s (files)');
    [_('Owner'), _('Group'), _('Others')].forEach((title, who) =>
      addMenu(isMixed ? format(template, title) : title, who, items),
    );
  }
  if (files.length > 0) {
    const box = new Gtk.CheckButton({ label: _('Executable as a program') });
    (box.get_last_child() as Gtk.Label).set_wrap(true);
    addRow(line(0, [box]));
    bindBox(box, files, 0o100, EXECUTE);
  }
  for (let at = 0; at < 9; at++) {
    const box = grid.get_child_at((at % 3) + 1, Math.floor(at / 3) + 1) as Gtk.CheckButton;
    bindBox(box, changeable, 0o400 >> at);
  }

  // Undo changes them too.
  scope.listen(jobs.operations.finished, () => inBackground(reread()));
  show();
  return content;
}
