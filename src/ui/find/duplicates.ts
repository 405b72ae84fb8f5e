/** Matches that are duplicates: their groups, and the ways to thin them out. */
import Gtk from 'gi://Gtk?version=4.0';

import { membersOf, uriOf, type Files } from '../../files/file-list.js';
import { formatSize } from '../../files/format.js';
import { childOf, pathBelowUri } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import type { IndexStore } from '../../index/store.js';
import type { FolderPair } from '../../operations/removal/duplicate-removal.js';
import { isInTemporaryPlace } from '../../files/temporary-places.js';
import Gio from '../../platform/gio.js';
import { _, format, formatCount, formatNumber, joinPhrases } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { DuplicateSearch } from '../../search/duplicate-search.js';
import {
  extraFiles,
  type Keeping,
  type KeptCopy,
  keptForFiles,
} from '../../search/extra-copies.js';
import { extraFolders, keptForFolders } from '../../search/folders/extra-folders.js';
import { isOfFolders } from '../../search/folders/findings.js';
import type { Group } from '../../search/groups.js';
import type { Match } from '../../search/matches.js';
import type { Results, Searcher } from '../../search/run.js';
import { DUPLICATES } from '../../search/saved.js';
import type { Entry } from '../../tree/entry.js';
import { loadLayout } from '../layout.js';
import type { RemovalCheck } from '../pane/pane.js';
import type { ProviderHost } from '../results/provider.js';
import type { RowState } from '../view/row-state.js';
import { namedMenu } from '../widgets.js';
import { holderPhrase, phrasesOf, toGain } from './group-wording.js';
import { MatchProvider } from './match-provider.js';

export const keepingTitles = () => ({
  oldest: _('Keep the Oldest'),
  newest: _('Keep the Newest'),
  folder: _('Keep Those in a Folder…'),
});

const tiesPhrase = (groups: number) =>
  formatCount(
    'Dates are equal in %d group: the likely original stays',
    'Dates are equal in %d groups: the likely originals stay',
    groups,
  );

async function pairsBelow(root: Gio.File, copies: KeptCopy[], pacer: Pacer): Promise<FolderPair[]> {
  const pairs: FolderPair[] = [];
  let wholeFolder: Gio.File | undefined;
  await pacer.each(copies.length, (at) => {
    const { copy, kept, folder } = copies[at];
    if (at === 0 || folder !== copies[at - 1].folder)
      wholeFolder = folder ? childOf(root, folder) : undefined;
    pairs.push({ copy: childOf(root, copy), kept: childOf(root, kept), wholeFolder });
  });
  return pairs;
}

export class DuplicatesProvider extends MatchProvider {
  #search!: DuplicateSearch;
  #groups: Group[] = [];
  #byPath = new Map<NameId, { group: Group; match: Match }>();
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
    namedMenu(button, _('Select Extra Copies'));
    pane.insert_child_after(bar, this.field);
    scope.defer(() => pane.remove(bar));
    pane.ordering.sortTemporarily(scope, DUPLICATES.order);
    scope.listen(this.rows.updated, () => {
      this.#show(this.rows.results?.progress.state === 'failed' ? [] : this.#search.groups);
      pane.view.repaint();
    });
  }

  protected override newSearcher(onResults: (results: Results) => void): Searcher {
    const { folder } = this.host.pane;
    return (this.#search = new DuplicateSearch(folder, onResults, this.indexes, this.#lasts));
  }

  get canSelectExtra(): boolean {
    return this.rows.isComplete && this.#groups.length > 0;
  }

  #show(groups: Group[]): void {
    if (groups === this.#groups) return;
    this.#groups = groups;
    this.#byPath.clear();
    for (const group of groups)
      for (const match of group.members) this.#byPath.set(match.path, { group, match });
    const { length } = groups;
    const gain = groups.reduce((sum, group) => sum + group.gain, 0);
    this.#parts.gain.label = joinPhrases([
      formatCount('%d group', '%d groups', length),
      toGain(gain),
    ]);
    this.#parts.bar.visible = length > 0;
  }

  /** Gives what the user should know of the choice, if anything. */
  async selectExtra(keeping: Keeping): Promise<string> {
    const { tree, folder, view } = this.host.pane;
    const groups = this.#groups;
    const pacer = new Pacer(tree.root.cancellable);
    await tree.folders.openBetween?.(null, null);
    const { paths, tied } = groups.every(isOfFolders)
      ? await extraFolders(groups, keeping, this.#lasts, pacer)
      : await extraFiles(groups, keeping, this.#lasts, pacer);
    const entries: Entry[] = [];
    await pacer.each(paths.length, (at) => {
      const entry = tree.folders.entryFor(childOf(folder, paths[at]));
      if (entry) entries.push(entry);
    });
    tree.selection.selectOnly(entries.at(0) ?? null);
    tree.selection.set(entries);
    view.takeFocus();
    if (entries.length > 0) return tied > 0 ? tiesPhrase(tied) : '';
    return typeof keeping === 'string'
      ? _('No two of these folders are equal. Select those that can go yourself.')
      : _('No file there has a copy elsewhere among these');
  }

  #lasts = ({ path }: Match) => !isInTemporaryPlace(childOf(this.host.pane.folder, path));

  override decorate(row: RowState, path: NameId): void {
    super.decorate(row, path);
    const { group, match } = this.#byPath.get(path) ?? {};
    if (!group || !match) return;
    const { tree, isGrid } = this.host.pane;
    const phrases = phrasesOf(group);
    const holder = holderPhrase(group);
    // A tile has too little room for a sentence.
    row.heading = joinPhrases([...phrases, isGrid && holder]);
    // A screen reader never comes to a heading, so each row says what that does.
    row.badges.push({
      letter: `#${formatNumber(group.number)}`,
      style: group.number % 2 ? 'accent' : 'dim-label',
      label: joinPhrases([format(_('Group %d'), group.number), ...phrases, holder]),
    });
    if (!tree.root.isGrouped)
      row.notes.push({ text: match.isFolder ? joinPhrases(phrases) : toGain(group.gain) });
    if (holder && !isGrid) row.notes.push({ text: holder });
    if (match.isFolder) row.size = formatSize(match.size ?? 0);
  }

  async checkRemoval(files: Files): Promise<RemovalCheck> {
    const { folder } = this.host.pane;
    const groups = this.#groups;
    const pacer = new Pacer();
    const leaving = new Set<NameId>();
    const top = folder.get_uri();
    const members = membersOf(files);
    await pacer.each(files.length, (at) =>
      leaving.add(pathBelowUri(top, uriOf(members[at])) ?? ''),
    );
    const { copies, emptied } = groups.every(isOfFolders)
      ? await keptForFolders(groups, leaving, this.#lasts, pacer)
      : await keptForFiles(groups, leaving, this.#lasts, pacer);
    const warning = formatCount(
      'In %d group of duplicates, no copy would be left.',
      'In %d groups of duplicates, no copy would be left.',
      emptied,
    );
    return {
      pairs: await pairsBelow(folder, copies, pacer),
      warning: emptied > 0 ? warning : undefined,
    };
  }
}
