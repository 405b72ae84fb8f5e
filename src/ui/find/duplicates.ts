/** What a search adds while it shows duplicates: their groups, and the ways to thin them out. */
import Gtk from 'gi://Gtk?version=4.0';

import { membersOf, uriOf, type Files } from '../../files/file-list.js';
import { childOf, pathBelowUri, pathBelow } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { isInTemporaryPlace, type CopyPair } from '../../operations/removal/proof.js';
import Gio from '../../platform/gio.js';
import { _, format, formatNumber, ngettext } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import { gainOf } from '../../search/duplicates.js';
import { extraCopies, isTied, split, type Keeping } from '../../search/extra-copies.js';
import type { Group, Match } from '../../search/matches.js';
import type { Entry } from '../../tree/entry.js';
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import { named } from '../named.js';
import type { LeavingDuplicates, Pane } from '../pane/pane.js';
import { SEPARATOR } from '../status/summary.js';
import type { RowState } from '../tree/row-state.js';

export const keepingTitles = () => ({
  oldest: _('Keep the Oldest'),
  newest: _('Keep the Newest'),
  folder: _('Keep Those in a Folder…'),
});

const toGain = (bytes: number) => format(_('%s to gain'), sizeText(bytes));

export class Duplicates {
  #groups: Group[] = [];
  #byPath = new Map<NameId, Group>();
  #parts = loadLayout('find/duplicates-bar.ui', {
    bar: Gtk.Box,
    gain: Gtk.Label,
    button: Gtk.MenuButton,
  });

  constructor(
    private readonly pane: Pane,
    after: Gtk.Widget,
    scope: Scope,
  ) {
    const { bar, button } = this.#parts;
    const menu = new Gio.Menu();
    for (const [name, title] of Object.entries(keepingTitles()))
      menu.append(title, `win.keep-${name}`);
    button.set_menu_model(menu);
    named(button.get_first_child() as Gtk.Widget, _('Select Extra Copies'));
    pane.insert_child_after(bar, after);
    pane.duplicatesAmong = (files) => this.#duplicatesAmong(files);
    scope.listen(pane.view.painter.decorating, (state) => this.#decorate(state));
    scope.defer(() => {
      pane.duplicatesAmong = null;
      pane.remove(bar);
    });
  }

  get hasGroups(): boolean {
    return this.#groups.length > 0;
  }

  show(groups: Group[]): void {
    if (groups === this.#groups) return;
    this.#groups = groups;
    this.#byPath.clear();
    for (const group of groups) for (const { path } of group.members) this.#byPath.set(path, group);
    const { length } = groups;
    const gain = groups.reduce((sum, group) => sum + gainOf(group), 0);
    this.#parts.gain.label =
      format(ngettext('%d group', '%d groups', length), length) + SEPARATOR + toGain(gain);
    this.#parts.bar.visible = length > 0;
  }

  /** Tells how many there are, and in how many groups the dates could not decide. */
  async selectExtra(keeping: Keeping): Promise<{ selected: number; tied: number }> {
    const { tree, folder, view } = this.pane;
    const groups = this.#groups;
    const entries: Entry[] = [];
    let tied = 0;
    await new Pacer(tree.root.cancellable).each(groups.length, (at) => {
      if (isTied(groups[at], keeping, this.#lasts)) tied++;
      for (const { path } of extraCopies(groups[at], keeping, this.#lasts)) {
        const entry = tree.folders.entryFor(childOf(folder, path));
        if (entry) entries.push(entry);
      }
    });
    tree.selection.selectOnly(entries.at(0) ?? null);
    tree.selection.set(entries);
    view.takeFocus();
    return { selected: entries.length, tied };
  }

  #lasts = ({ path }: Match) => !isInTemporaryPlace(childOf(this.pane.folder, path));

  #decorate(state: RowState): void {
    const { pane } = this;
    const group =
      pane.isNarrowed && this.#byPath.get(pathBelow(pane.folder, state.entry.file) ?? '');
    if (!group) return;
    const { number, members } = group;
    const count = members.length;
    const label = format(
      ngettext('Group %1$d of %2$d copy', 'Group %1$d of %2$d copies', count),
      number,
      count,
    );
    state.badge = {
      letter: `#${formatNumber(number)}`,
      style: number % 2 ? 'accent' : 'dim-label',
      label: label + SEPARATOR + toGain(gainOf(group)),
    };
    state.note = [state.note, toGain(gainOf(group))].filter(Boolean).join(SEPARATOR);
  }

  async #duplicatesAmong(files: Files): Promise<LeavingDuplicates> {
    const { folder } = this.pane;
    const groups = this.#groups;
    const pacer = new Pacer();
    const leaving = new Set<NameId>();
    const pairs: CopyPair[] = [];
    let emptied = 0;
    const top = folder.get_uri();
    const members = membersOf(files);
    await pacer.each(files.length, (at) =>
      leaving.add(pathBelowUri(top, uriOf(members[at])) ?? ''),
    );
    await pacer.each(groups.length, (at) => {
      const { going, kept } = split(groups[at], leaving, this.#lasts);
      if (!kept) return emptied++;
      for (const { path } of going)
        pairs.push({ copy: childOf(folder, path), kept: childOf(folder, kept.path) });
    });
    return { pairs, emptied };
  }
}
