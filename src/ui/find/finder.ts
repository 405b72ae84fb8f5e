import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import type { FileList } from '../../files/file-list.js';
import { isBelow, pathBelowUri } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { folderTouched } from '../../files/watcher.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { Pacer, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Mode } from '../../search/plan.js';
import type { SearchView } from '../../search/saved.js';
import { Search } from '../../search/search.js';
import type { Pane } from '../pane/pane.js';
import { setInitialText } from '../widgets.js';
import { Duplicates } from './duplicates.js';
import { FindBar } from './find-bar.js';
import { keepLine, MatchNotes } from './match-notes.js';
import { ResultRows } from './result-rows.js';
import { emptyPageFor, readingOf, summaryOf } from './wording.js';

/** The search in one pane, while its field is open. */
export class Finder {
  readonly scope = new Scope();
  readonly bar = new FindBar(this.scope);
  /** From the first search for them on. */
  duplicates?: Duplicates;
  #search: Search;
  #rows: ResultRows;
  #notes: MatchNotes;
  /** A refresh keeps the rows on show until its own results are complete. */
  #isRefresh = false;
  #isEnterPending = false;
  #refresh = new Timer(() => {
    this.#search.forget();
    this.#run(true);
  });

  constructor(
    private readonly pane: Pane,
    private readonly settings: Gio.Settings,
  ) {
    const { bar, scope } = this;
    const rows = (this.#rows = new ResultRows(pane, scope));
    this.#notes = new MatchNotes(pane);
    this.#search = new Search(pane.folder, (results) => {
      if (results.done || !this.#isRefresh) rows.set(results);
    });
    rows.isFlat = settings.get_boolean('matches-as-list');
    pane.insert_child_after(bar, pane.heading);
    bar.showHint();

    scope.listen(rows.updated, () => this.#describe());
    scope.connect(bar.entry, 'changed', () => this.#run());
    scope.connect(bar.modes, 'notify::selected', () => {
      bar.showHint();
      bar.entry.grab_focus();
      this.#run();
    });
    scope.connect(settings, 'changed', (_settings, key) => {
      if (['show-hidden', 'skip-git-ignored', 'search-documents'].includes(key)) this.#run();
    });
    scope.listen(pane.refreshed, () => this.#refresh.restart(0));
    if (pane.folder.has_uri_scheme('file')) {
      scope.listen(pane.filesChanged, (files) => inBackground(this.#follow(files)));
    } else {
      scope.listen(folderTouched, (folder) => {
        const uri = folder.get_uri();
        const root = pane.folder.get_uri();
        if (uri === root || isBelow(uri, root)) this.#refresh.restart(0);
      });
    }
    scope.listen(pane.rootChanged, () => scope.close());
    scope.listen(pane.treeReplaced, () => {
      // Something else has taken the pane over.
      if (rows.narrowing.wasReplaced) scope.close();
    });
    scope.listen(pane.view.painter.decorating, (state) => {
      if (rows.narrowing.isShown) this.#notes.decorate(state, rows.results?.plan ?? null);
    });
    this.#handleKeys(bar.entry, true);
    this.#handleKeys(pane.view, false);

    scope.defer(pane.scope.defer(() => scope.close()));
    scope.defer(() => {
      this.#stop();
      if (pane.scope.closed) return;
      pane.view.columns.sortTemporarily(this, null);
      pane.view.takeFocus();
      pane.remove(bar);
    });
  }

  get isComplete(): boolean {
    return this.#rows.isComplete;
  }

  get isFlat(): boolean {
    return this.#rows.isFlat;
  }

  set isFlat(isFlat: boolean) {
    const rows = this.#rows;
    if (isFlat === rows.isFlat) return;
    rows.isFlat = isFlat;
    if (rows.results) rows.restart(rows.results);
  }

  /** All that a saved search keeps. */
  get view(): SearchView {
    const { bar, isFlat, pane } = this;
    return { text: bar.entry.get_text(), mode: bar.mode, isFlat, order: pane.view.columns.order };
  }

  set view({ text, mode, isFlat, order }: SearchView) {
    this.bar.entry.set_text('');
    this.isFlat = isFlat;
    this.pane.view.columns.sortTemporarily(this, order);
    this.start(text, mode);
  }

  start(text?: string, mode?: Mode): void {
    if (mode) this.bar.mode = mode;
    this.bar.entry.grab_focus();
    if (text === undefined) return this.bar.entry.select_region(0, -1);
    setInitialText(this.bar.entry, text);
    this.bar.entry.set_position(-1);
  }

  /** Moves to the next or the previous match, and wraps around at the ends. */
  step(direction: 1 | -1): void {
    const { tree } = this.pane;
    const { folders, cursor } = tree;
    if (!this.#rows.narrowing.isShown) return;
    let entry = cursor;
    do entry = direction > 0 ? folders.entryAfter(entry) : folders.entryBefore(entry);
    while (entry !== cursor && !entry?.isMatch);
    if (entry) tree.selection.selectOnly(entry);
  }

  #stop(): void {
    this.#search.close();
    this.#refresh.stop();
    this.#notes.forget();
    this.duplicates?.show([]);
    this.#rows.end();
  }

  #run(isRefresh = false): void {
    const { bar, settings } = this;
    const text = bar.entry.get_text();
    const { mode } = bar;
    bar.setNote(mode === 'fuzzy' ? readingOf(text) : '');
    if (!text.trim()) return this.#stop();
    this.#notes.forget();
    this.#isRefresh = isRefresh;
    if (!isRefresh) this.#rows.restart();
    this.#search.run({
      text,
      mode,
      showHidden: settings.get_boolean('show-hidden'),
      skipIgnored: settings.get_boolean('skip-git-ignored'),
      readsDocuments: settings.get_boolean('search-documents'),
    });
  }

  /** Brings the results up to date after an operation. */
  #follow({ uris }: FileList): Promise<void> {
    const { folder } = this.pane;
    const rows = this.#rows;
    const top = folder.get_uri();
    if (!uris.some((uri) => isBelow(uri, top))) return Promise.resolve();
    const update = async () => {
      const paths: NameId[] = [];
      await new Pacer(this.scope.cancellable).each(uris.length, (at) => {
        const path = pathBelowUri(top, uris[at]);
        if (path) paths.push(path);
      });
      const couldUpdate = await this.#search.update(paths);
      if (this.scope.closed) return;
      this.#notes.forget();
      if (!couldUpdate) this.#refresh.restart(0);
      await rows.settled;
    };
    const work = update();
    rows.narrowing.expect(work);
    return work;
  }

  #describe(): void {
    const { results, isComplete } = this.#rows;
    if (!results) return;
    if (results.groups) this.duplicates ??= new Duplicates(this.pane, this.bar, this.scope);
    // Rows that are still those of an earlier answer keep its groups.
    if (results.groups || !this.#rows.isOutdated || isComplete)
      this.duplicates?.show(results.groups ?? []);
    if (results.problem?.isQueryToBlame) this.bar.setNote(results.problem.text, true);
    this.pane.describe(summaryOf(results, isComplete), emptyPageFor(results));
    if (this.#isEnterPending && (!this.#rows.isOutdated || isComplete)) this.#accept();
  }

  /** Leaves the search, and shows the cursor's file in the whole tree. */
  #accept(): void {
    const { pane } = this;
    const file = this.#rows.narrowing.isShown ? pane.tree.cursor?.file : undefined;
    this.#isEnterPending = false;
    if (this.#rows.narrowing.isShown && !file) return;
    // Only a window for `--pick` has this action.
    if (file && pane.activate_action('win.choose', null)) return;
    const { cursor } = pane.tree;
    const foundAt = cursor && pane.view.painter.stateOf(pane.tree, cursor).foundAt;
    this.scope.close();
    if (file) inBackground(pane.reveal(file).then(() => foundAt && keepLine(pane, file, foundAt)));
  }

  #handleKeys(widget: Gtk.Widget, isField: boolean): void {
    const keys = new Gtk.EventControllerKey({ propagation_phase: Gtk.PropagationPhase.CAPTURE });
    const moves: Record<number, string | undefined> = {
      [Gdk.KEY_Up]: 'up',
      [Gdk.KEY_Down]: 'down',
      [Gdk.KEY_Page_Up]: 'page-up',
      [Gdk.KEY_Page_Down]: 'page-down',
    };
    this.scope.connect(keys, 'key-pressed', (_keys, key, _code, state) => {
      if (state & Gtk.accelerator_get_default_mod_mask()) return false;
      if (key === Gdk.KEY_Escape) {
        this.scope.close();
      } else if (key === Gdk.KEY_Return || key === Gdk.KEY_KP_Enter) {
        // If Enter comes before the results, it takes the first match when that arrives.
        this.#isEnterPending = this.#rows.isOutdated && !this.#rows.isComplete;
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
    widget.add_controller(keys);
    this.scope.defer(() => widget.remove_controller(keys));
  }
}
