/** Matches that are duplicates: their groups, and the ways to thin them out. */
import Gtk from 'gi://Gtk?version=4.0';

import { membersOf, uriOf, type Files } from '../../files/file-list.js';
import { childOf, pathBelowUri } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import type { IndexStore } from '../../index/store.js';
import { isInTemporaryPlace, type CopyPair } from '../../operations/removal/proof.js';
import Gio from '../../platform/gio.js';
import { _, format, formatCount, formatNumber, ngettext, SEPARATOR } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { DuplicateSearch } from '../../search/duplicate-search.js';
import { gainOf } from '../../search/duplicates.js';
import { extraCopies, isTied, split, type Keeping } from '../../search/extra-copies.js';
import type { Group, Match } from '../../search/matches.js';
import type { Results, Searcher } from '../../search/run.js';
import type { Entry } from '../../tree/entry.js';
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import type { RemovalCheck } from '../pane/pane.js';
import type { ProviderHost } from '../results/provider.js';
import type { RowState } from '../view/row-state.js';
import { named } from '../widgets.js';
import { MatchProvider } from './match-provider.js';

export const keepingTitles = () => ({
  oldest: _('Keep the Oldest'),
  newest: _('Keep the Newest'),
  folder: _('Keep Those in a Folder…'),
});

const toGain = (bytes: number) => format(_('%s to gain'), sizeText(bytes));

export class DuplicatesProvider extends MatchProvider {
  #search!: DuplicateSearch;
  #groups: Group[] = [];
  #byPath = new Map<NameId, Group>();
  #parts = loadLayout('find/duplicates-bar.ui', {
    bar: Gtk.Box,
    gain: Gtk.Label,
    button: Gtk.MenuButton,
  });

  /** Its bar stands below `field`. */
  constructor(
    indexes: IndexStore,
    private readonly field: Gtk.Widget,
  ) {
    super(indexes);
  }

  override start(host: ProviderHost): void {
    super.start(host);
    const { pane, scope } = host;
    const { bar, button } = this.#parts;
    const menu = new Gio.Menu();
    for (const [name, title] of Object.entries(keepingTitles()))
      menu.append(title, `win.keep-${name}`);
    button.set_menu_model(menu);
    named(button.get_first_child() as Gtk.Widget, _('Select Extra Copies'));
    pane.insert_child_after(bar, this.field);
    scope.defer(() => pane.remove(bar));
    scope.listen(this.rows.updated, () => {
      this.#show(this.rows.results?.progress.state === 'failed' ? [] : this.#search.groups);
      pane.view.repaint();
    });
  }

  protected override newSearcher(onResults: (results: Results) => void): Searcher {
    return (this.#search = new DuplicateSearch(this.host.pane.folder, onResults, this.indexes));
  }

  get canSelectExtra(): boolean {
    return this.rows.isComplete && this.#groups.length > 0;
  }

  #show(groups: Group[]): void {
    if (groups === this.#groups) return;
    this.#groups = groups;
    this.#byPath.clear();
    for (const group of groups) for (const { path } of group.members) this.#byPath.set(path, group);
    const { length } = groups;
    const gain = groups.reduce((sum, group) => sum + gainOf(group), 0);
    this.#parts.gain.label =
      formatCount('%d group', '%d groups', length) + SEPARATOR + toGain(gain);
    this.#parts.bar.visible = length > 0;
  }

  /** Tells how many there are, and in how many groups the dates could not decide. */
  async selectExtra(keeping: Keeping): Promise<{ selected: number; tied: number }> {
    const { tree, folder, view } = this.host.pane;
    const groups = this.#groups;
    const entries: Entry[] = [];
    let tied = 0;
    await tree.folders.openBetween?.(null, null);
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

  #lasts = ({ path }: Match) => !isInTemporaryPlace(childOf(this.host.pane.folder, path));

  override decorate(row: RowState, path: NameId): void {
    super.decorate(row, path);
    const group = this.#byPath.get(path);
    if (!group) return;
    const { number, members } = group;
    const count = members.length;
    const label = format(
      ngettext('Group %1$d of %2$d copy', 'Group %1$d of %2$d copies', count),
      number,
      count,
    );
    row.badges.push({
      letter: `#${formatNumber(number)}`,
      style: number % 2 ? 'accent' : 'dim-label',
      label: label + SEPARATOR + toGain(gainOf(group)),
    });
    row.notes.push({ text: toGain(gainOf(group)) });
  }

  async checkRemoval(files: Files): Promise<RemovalCheck> {
    const { folder } = this.host.pane;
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
