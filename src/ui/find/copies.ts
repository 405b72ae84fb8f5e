/** Matches of `copy-in:`, with the sentence that sums them up. */
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import type { DiskChange } from '../../files/disk-change.js';
import { fileOf, type Files, membersOf, uriOf } from '../../files/file-list.js';
import { childOf, isBelow } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { pathsDownTo } from '../../files/paths.js';
import type { IndexStore } from '../../index/store.js';
import type { FolderPair } from '../../operations/removal/duplicate-removal.js';
import { _, format, ngettext } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { announce } from '../../platform/versions.js';
import { ChangedPaths } from '../../search/changed-paths.js';
import { CopySearch } from '../../search/copies/copy-search.js';
import type { Findings } from '../../search/copies/findings.js';
import type { Results, Searcher } from '../../search/run.js';
import { loadLayout } from '../layout.js';
import type { RemovalCheck } from '../pane/pane.js';
import type { ProviderHost, Summary } from '../results/provider.js';
import type { RowState } from '../view/row-state.js';
import {
  emptyPageOf,
  noteOnFile,
  noteOnFolder,
  placesText,
  remarksOn,
  sentenceOf,
} from './copies-wording.js';
import { MatchProvider, pathsBelow } from './match-provider.js';

export class CopiesProvider extends MatchProvider {
  #search!: CopySearch;
  #parts = loadLayout('find/copies-bar.ui', {
    bar: Gtk.Box,
    sentence: Gtk.Label,
    remarks: Gtk.Label,
    turn: Gtk.Button,
    step: Gtk.Button,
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
    const { bar } = this.#parts;
    pane.insert_child_after(bar, this.field);
    scope.defer(() => pane.remove(bar));
    scope.listen(this.rows.updated, () => {
      this.#showSentence();
      pane.view.repaint();
    });
  }

  /** Null until the check has ended, and again while it is repeated. */
  get findings(): Findings | null {
    const hasFailed = this.rows.results?.progress.state === 'failed';
    return this.rows.isComplete && !hasFailed && this.#search.isCurrent
      ? this.#search.findings
      : null;
  }

  override update(change: DiskChange | null): void {
    super.update(change);
    const tops = this.#search.places.map((place) => place.get_uri());
    const touches = (uri: string) =>
      tops.some((top) => top === uri || isBelow(uri, top) || isBelow(top, uri));
    if (change?.isOurs && change.files.uris.some(touches)) this.#search.checkAgain();
  }

  override decorate(row: RowState, path: NameId): void {
    super.decorate(row, path);
    const { findings } = this.#search;
    const verdict = findings?.byPath.get(path)?.verdict;
    const cause = findings?.unchecked.get(path);
    const share = findings?.shareOf(path);
    if (verdict) row.notes.push({ text: noteOnFile(verdict) });
    else if (cause) row.notes.push({ text: format(_('Not checked: %s'), cause) });
    else if (share) row.notes.push({ text: noteOnFolder(share) });
  }

  override summarize(): Summary {
    const summary = super.summarize();
    const { findings } = this;
    const isFailure = summary.progress.state === 'failed';
    const page = findings && emptyPageOf(findings, this.#search.showsCopied);
    return { ...summary, emptyPage: isFailure ? summary.emptyPage : page };
  }

  async checkRemoval(files: Files): Promise<RemovalCheck> {
    const { findings, showsCopied } = this.#search;
    const { folder, scope } = this.host.pane;
    const leaving = new ChangedPaths();
    const uris = membersOf(files).map(uriOf);
    leaving.add(await pathsBelow(folder.get_uri(), uris, scope.cancellable));
    const all = [...(findings?.byPath.values() ?? [])];
    const pairs: FolderPair[] = [];
    const wholeFolders = new Map(
      leaving.outermost
        .filter((path) => findings?.isWhollyCopied(path))
        .map((path) => [path, childOf(folder, path)]),
    );
    let last = 0;
    await new Pacer().each(all.length, (at) => {
      const { match, verdict } = all[at];
      if (!leaving.covers(match.path)) return;
      if (verdict.kind !== 'copied') return last++;
      const wholeFolder = pathsDownTo(match.path)
        .map((path) => wholeFolders.get(path))
        .find(Boolean);
      pairs.push({ copy: childOf(folder, match.path), kept: fileOf(verdict.copy), wholeFolder });
    });
    // Among the files that are only here, nobody expects a copy.
    if (!findings || !showsCopied || last === 0) return { pairs };
    const warning = ngettext(
      '%1$d file in there has no copy in %2$s.',
      '%1$d files in there have no copy in %2$s.',
      last,
    );
    return { pairs, warning: format(warning, last, placesText(findings)) };
  }

  protected override newSearcher(onResults: (results: Results) => void): Searcher {
    return (this.#search = new CopySearch(this.host.pane.folder, onResults, this.indexes));
  }

  /** The bar keeps its place during a new check, so that the rows below it do not jump. */
  #showSentence(): void {
    const { bar, sentence, remarks, turn, step } = this.#parts;
    const { findings } = this;
    const { showsCopied } = this.#search;
    bar.visible = this.rows.results?.progress.state !== 'failed';
    const text = findings ? sentenceOf(findings) : _('Checking for copies…');
    if (findings && text !== sentence.label) announce(sentence, text);
    sentence.label = text;
    remarks.label = findings ? remarksOn(findings) : '';
    remarks.visible = remarks.label !== '';
    turn.label = showsCopied ? _('Show the Missing') : _('Show the Copied');
    const copied = findings?.totals.copied.files ?? 0;
    const offersTrash = showsCopied || (copied > 0 && copied === findings?.byPath.size);
    step.label = offersTrash ? _('Trash the Copied…') : _('Copy the Missing…');
    step.action_name = offersTrash ? 'win.trash-copied' : 'win.copy-missing';
    for (const { child } of [turn, step]) (child as Gtk.Label).ellipsize = Pango.EllipsizeMode.END;
  }
}
