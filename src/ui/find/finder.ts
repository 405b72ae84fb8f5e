import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type { NameId } from '../../files/names.js';
import type { IndexStore } from '../../index/store.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { asksForDuplicates } from '../../search/duplicate-search.js';
import { asksForCopies, type Mode, requestFor, type SearchRequest } from '../../search/plan.js';
import { BadQuery, mentions, tokensOf } from '../../search/query/parse.js';
import type { Results } from '../../search/run.js';
import type { SearchView } from '../../search/saved.js';
import { MatchTree } from '../../tree/match-tree.js';
import type { Pane } from '../pane/pane.js';
import { ResultsController } from '../results/controller.js';
import { onKey, setInitialText } from '../widgets.js';
import { CopiesProvider } from './copies.js';
import { DuplicatesProvider } from './duplicates.js';
import { FindBar } from './find-bar.js';
import { keepLine } from './match-notes.js';
import { MatchProvider } from './match-provider.js';
import { readingOf } from './wording.js';

function providerKindFor(
  request: SearchRequest,
): new (indexes: IndexStore, field: Gtk.Widget) => MatchProvider {
  if (asksForCopies(request)) return CopiesProvider;
  return asksForDuplicates(request) ? DuplicatesProvider : MatchProvider;
}

/** The search in one pane, while its field is open. */
export class Finder {
  readonly scope: Scope;
  readonly bar: FindBar;
  /** Null while the field is empty. */
  #shown: { provider: MatchProvider; controller: ResultsController } | null = null;
  #isFlat: boolean;
  #isEnterPending = false;
  /** The items that are checked for copies, if not all. It lasts while the field asks for that. */
  #only: NameId[] | undefined;

  constructor(
    private readonly pane: Pane,
    private readonly settings: Gio.Settings,
    private readonly indexes: IndexStore,
  ) {
    inBackground(indexes.prepare(pane.folder));
    const scope = (this.scope = new Scope(pane.scope));
    const bar = (this.bar = new FindBar(scope));
    this.#isFlat = settings.get_boolean('matches-as-list');
    pane.insert_child_after(bar, pane.heading);
    bar.showHint();

    scope.connect(bar.entry, 'changed', () => this.#run());
    scope.connect(bar.modes, 'notify::selected', () => {
      bar.showHint();
      bar.entry.grab_focus();
      this.#run();
    });
    scope.connect(settings, 'changed', (_settings, key) => {
      if (['show-hidden', 'skip-git-ignored', 'search-documents'].includes(key)) this.#run();
    });
    let since = pane.ordering.changes?.since;
    scope.listen(pane.ordering.changed, () => {
      const before = since;
      since = pane.ordering.changes?.since;
      if (since !== before && mentions(bar.entry.get_text(), 'new')) this.#run();
    });
    scope.listen(pane.rootChanged, () => scope.close());
    this.#handleKeys(bar.entry, true);
    this.#handleKeys(pane.frame, false);
    scope.defer(() => {
      if (pane.scope.closed) return;
      pane.results?.filter?.('');
      pane.view.takeFocus();
      pane.remove(bar);
    });
  }

  get duplicates(): DuplicatesProvider | null {
    const provider = this.#shown?.provider;
    return provider instanceof DuplicatesProvider ? provider : null;
  }

  get copies(): CopiesProvider | null {
    const provider = this.#shown?.provider;
    return provider instanceof CopiesProvider ? provider : null;
  }

  get isFlat(): boolean {
    return this.#shown?.provider.rows.isFlat ?? this.#isFlat;
  }

  set isFlat(isFlat: boolean) {
    const rows = this.#shown?.provider.rows;
    this.#isFlat = isFlat;
    if (!rows || isFlat === rows.isFlat) return;
    rows.isFlat = isFlat;
    if (rows.results) rows.restart(rows.results);
  }

  /** All that a saved search keeps. */
  get view(): SearchView {
    const { bar, isFlat, pane } = this;
    const { column, descending } = pane.ordering.order;
    // That order needs a measurement, which a saved search does not bring.
    const order = { column: column === 'change' ? 'size' : column, descending };
    return { text: bar.entry.get_text(), mode: bar.mode, isFlat, order };
  }

  set view({ text, mode, isFlat, order }: SearchView) {
    this.bar.entry.set_text('');
    this.start(text, mode);
    this.isFlat = isFlat;
    this.pane.ordering.sortTemporarily(this.scope, order);
  }

  start(text?: string, mode?: Mode): void {
    if (mode) this.bar.mode = mode;
    this.bar.entry.grab_focus();
    if (text === undefined) return this.bar.entry.select_region(0, -1);
    setInitialText(this.bar.entry, text);
    this.bar.entry.set_position(-1);
  }

  checkCopies(filter: string, only?: NameId[]): void {
    this.start('', 'fuzzy');
    this.isFlat = false;
    this.#only = only;
    this.start(filter);
  }

  /** Turns the last `copy-in:` round. Setting the text anew would end the check, by emptying the field. */
  turnCopies(): void {
    const { entry } = this.bar;
    const text = entry.get_text();
    const [last] = tokensOf(text)
      .filter(({ key }) => key === 'copy-in')
      .slice(-1);
    const at = [...text.slice(0, last.start)].length;
    if (last.isExcluded) entry.delete_text(at, at + 1);
    else entry.insert_text('!', 1, at);
  }

  /** Moves to the next or the previous match, and wraps around at the ends. */
  async step(direction: 1 | -1): Promise<void> {
    const { tree } = this.pane;
    if (!this.#hasRows || !(tree instanceof MatchTree)) return;
    const { placements } = tree.selection;
    for (const from of [tree.cursor, null]) {
      for await (const entry of tree.waiting.rowsBeyond(from, direction)) {
        if (placements !== tree.selection.placements) return;
        if (entry.isMatch) return tree.selection.selectOnly(entry);
      }
    }
  }

  get #hasRows(): boolean {
    return this.#shown?.controller.rows.isShown ?? false;
  }

  /** The rows on show are those of an earlier query, and others may yet come. */
  get #awaitsRows(): boolean {
    const rows = this.#shown?.provider.rows;
    return !!rows && rows.isOutdated && !rows.isComplete;
  }

  #run(): void {
    const { bar, settings } = this;
    if (this.pane.results?.filter) {
      bar.setNote(_('Only names are matched here.'));
      return this.pane.results.filter(bar.entry.get_text());
    }
    const since = this.pane.ordering.changes?.since;
    const request = { ...requestFor(bar.entry.get_text(), settings, bar.mode), since };
    if (!asksForCopies(request)) this.#only = undefined;
    bar.setNote(request.mode === 'fuzzy' ? readingOf(request.text) : '');
    if (request.text.trim())
      return this.#providerFor(request).ask({ ...request, only: this.#only });
    const former = this.#shown;
    this.#shown = null;
    former?.controller.scope.close();
  }

  #providerFor(request: SearchRequest): MatchProvider {
    const Kind = providerKindFor(request);
    if (this.#shown?.provider.constructor === Kind) return this.#shown.provider;
    this.#shown = null;
    const provider = new Kind(this.indexes, this.bar);
    const controller = new ResultsController(this.pane, provider, this.scope);
    this.#shown = { provider, controller };
    provider.rows.isFlat = Kind === DuplicatesProvider || this.#isFlat;
    controller.scope.listen(provider.rows.updated, () => this.#onRows(provider.rows.results));
    // Something else has taken the pane over.
    controller.scope.defer(() => this.#shown?.provider === provider && this.scope.close());
    return provider;
  }

  #onRows(results: Results | null): void {
    if (results?.progress.state === 'failed' && results.progress.error instanceof BadQuery)
      this.bar.setNote(causeOf(results.progress.error), true);
    if (this.#isEnterPending && !this.#awaitsRows) this.#accept();
  }

  /** Leaves the search, and shows the cursor's file in the whole tree. */
  #accept(): void {
    const { pane } = this;
    const file = this.#hasRows ? pane.tree.cursor?.file : undefined;
    this.#isEnterPending = false;
    if (this.#hasRows && !file) return;
    // Only a window for `--pick` has this action.
    if (file && pane.activate_action('win.choose', null)) return;
    const { cursor } = pane.tree;
    const foundAt = cursor && pane.stateOf(cursor).foundAt;
    this.scope.close();
    if (file) inBackground(pane.reveal(file).then(() => foundAt && keepLine(pane, file, foundAt)));
  }

  #handleKeys(widget: Gtk.Widget, isField: boolean): void {
    const moves: Record<number, string | undefined> = {
      [Gdk.KEY_Up]: 'up',
      [Gdk.KEY_Down]: 'down',
      [Gdk.KEY_Page_Up]: 'page-up',
      [Gdk.KEY_Page_Down]: 'page-down',
    };
    const keys = onKey(widget, this.scope, (key, state) => {
      if (state & Gtk.accelerator_get_default_mod_mask()) return false;
      if (key === Gdk.KEY_Escape) {
        this.scope.close();
      } else if (key === Gdk.KEY_Return || key === Gdk.KEY_KP_Enter) {
        // If Enter comes before the results, it takes the first match when that arrives.
        this.#isEnterPending = this.#awaitsRows;
        if (!this.#isEnterPending) this.#accept();
      } else if (isField && key === Gdk.KEY_Tab) {
        this.pane.view.takeFocus();
      } else if (isField && moves[key]) {
        widget.activate_action(`win.cursor-${moves[key]}`, null);
      } else {
        return false;
      }
      return true;
    });
    this.scope.defer(() => widget.remove_controller(keys));
  }
}
