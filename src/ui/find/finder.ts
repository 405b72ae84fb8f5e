import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { pathBelow } from '../../files/identity.js';
import { idFromText, printable, type NameId } from '../../files/names.js';
import { folderTouched } from '../../files/watcher.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { format, ngettext } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { ContentPattern } from '../../search/content-pattern.js';
import { excerpt, matchingLines, type Line } from '../../search/lines.js';
import { fillingRows, fitOf, type Match } from '../../search/matches.js';
import { Search, type Mode, type Results } from '../../search/search.js';
import type { Entry } from '../../tree/entry.js';
import { alignable } from '../direction.js';
import { Narrowing } from '../pane/narrowing.js';
import type { Pane } from '../pane/pane.js';
import { SEPARATOR } from '../status/summary.js';
import type { Look } from '../tree/look.js';
import { FindBar } from './find-bar.js';
import { emptyPageFor, summaryOf } from './wording.js';

/** Rows are costly, so only a screenful gets them while keys are coming or the walk is young. */
const PAUSE = 250;
const YOUNG = 5000;
/** Rows that changed more often than this during a walk could not be read or clicked. */
const RENEWAL = 2000;

/** The search in one pane, while its field is open. */
export class Finder {
  readonly bar = new FindBar();
  readonly scope = new Scope();
  #search: Search;
  #narrowing: Narrowing;
  #results: Results | null = null;
  #shown = new Map<NameId, Match>();
  /** Null while the line is being read, or if it cannot be. */
  #lines = new Map<string, Line | null>();
  #query = new Scope();
  #isNewQuery = false;
  #askedAt = 0;
  #renewedAt = 0;
  #isFull = false;
  #checksAgain = false;
  #enterWaits = false;
  #typing = new Timer(() => inBackground(this.#show()));
  #again = new Timer(() => this.#run(false));

  constructor(
    private readonly pane: Pane,
    private readonly settings: Gio.Settings,
  ) {
    const { bar, scope } = this;
    this.#narrowing = new Narrowing(pane);
    this.#search = new Search(pane.folder, (results) => {
      this.#results = results;
      inBackground(this.#show());
    });
    pane.prepend(bar);
    bar.showHint();

    scope.connect(bar.entry, 'changed', () => this.#run());
    scope.connect(bar.modes, 'notify::selected', () => {
      bar.showHint();
      bar.entry.grab_focus();
      this.#run();
    });
    scope.connect(settings, 'changed', (_settings: unknown, key: string) => {
      if (key === 'show-hidden' || key === 'skip-git-ignored') this.#run();
    });
    const searchAgain = () => {
      this.#search.forget();
      this.#again.restart(0);
    };
    scope.listen(pane.refreshed, searchAgain);
    scope.listen(folderTouched, searchAgain);
    scope.listen(pane.rootChanged, () => scope.close());
    scope.listen(pane.treeReplaced, () => {
      // Something else has taken the pane over.
      if (this.#narrowing.wasReplaced) scope.close();
    });
    scope.listen(pane.view.rows.decorating, (look) => this.#decorate(look));
    this.#handleKeys(bar.entry, true);
    this.#handleKeys(pane.view, false);

    scope.defer(pane.scope.defer(() => scope.close()));
    scope.defer(() => {
      this.#stop();
      this.#search.close();
      if (pane.scope.closed) return;
      pane.view.takeFocus();
      pane.remove(bar);
    });
  }

  start(text?: string, mode?: Mode): void {
    if (mode) this.bar.mode = mode;
    this.bar.entry.grab_focus();
    if (text === undefined) return this.bar.entry.select_region(0, -1);
    this.bar.entry.set_text(text);
    this.bar.entry.set_position(-1);
  }

  /** Moves to the next or the previous match, from the last round to the first. */
  step(direction: 1 | -1): void {
    const { tree } = this.pane;
    const entries = tree.entriesBetween();
    const from = tree.positionOf(tree.cursor);
    for (let step = 1; step <= entries.length && this.#narrowing.isShown; step++) {
      const entry = entries.at((from + step * direction) % entries.length);
      if (entry && this.#matchOf(entry)) return tree.marks.pick(entry);
    }
  }

  #matchOf(entry: Entry): Match | undefined {
    return this.#shown.get(pathBelow(this.pane.folder, entry.file) ?? '');
  }

  #stop(): void {
    this.#query.close();
    this.#typing.stop();
    this.#again.stop();
    this.#results = null;
    this.#isNewQuery = false;
    this.#narrowing.end();
  }

  #run(isNewQuery = true): void {
    const { bar, settings } = this;
    const text = bar.entry.get_text();
    bar.setNote('');
    if (!text.trim()) {
      this.#search.close();
      return this.#stop();
    }
    this.#query.close();
    this.#query = new Scope();
    this.#lines.clear();
    [this.#isNewQuery, this.#checksAgain] = [isNewQuery, !isNewQuery];
    if (isNewQuery) {
      this.#results = null;
      this.#askedAt = Date.now();
      this.#typing.restart(PAUSE);
    }
    const [showHidden, skipIgnored] = [
      settings.get_boolean('show-hidden'),
      settings.get_boolean('skip-git-ignored'),
    ];
    this.#search.run({ text, mode: bar.mode, showHidden, skipIgnored });
  }

  async #show(): Promise<void> {
    const results = this.#results;
    // A search that only checks again has rows on show already, which beat its partial results.
    if (!results || (this.#checksAgain && !results.done)) return;
    this.bar.setNote(results.problem?.badPattern ? results.problem.text : '');
    if (!this.#mayKeepRows(results)) await this.#renewRows(results);
    this.pane.describe(summaryOf(results, results.matches.length), emptyPageFor(results));
    if (this.#enterWaits && (results.matches.length > 0 || results.done)) this.#accept();
  }

  /** While the walk goes on, a full screen changes early only for a closer kind of match. */
  #mayKeepRows({ whole, matches }: Results): boolean {
    const [best] = this.#shown.values();
    if (whole || this.#isNewQuery || !this.#isFull) return false;
    if (Date.now() - this.#renewedAt > RENEWAL) return false;
    return matches.length > 0 && fitOf(matches[0]) <= fitOf(best);
  }

  async #renewRows(results: Results): Promise<void> {
    this.#renewedAt = Date.now();
    const early = this.#typing.running || (!results.whole && Date.now() - this.#askedAt < YOUNG);
    const screenful = fillingRows(results.matches, this.pane.view.scroller.screenful);
    const matches = early ? screenful : results.matches;
    const wanted = matches.map(({ path, isFolder }) => ({ path: idFromText(path), isFolder }));
    await this.#narrowing.show(wanted, this.#isNewQuery);

    this.#isNewQuery &&= matches.length === 0;
    this.#isFull = screenful.length < results.matches.length;
    this.#shown = new Map(wanted.map(({ path }, at) => [path, matches[at]]));
  }

  #decorate(look: Look): void {
    const matcher = this.#results?.matcher;
    const match = this.#narrowing.isShown ? this.#matchOf(look.entry) : undefined;
    if (!match || !matcher) return;
    if (!(matcher instanceof ContentPattern)) {
      look.highlights = matcher.rangesIn(look.entry.name);
      return;
    }
    const { uri, file } = look.entry;
    if (!this.#lines.has(uri)) inBackground(this.#readLine(file, matcher));
    const [line, count] = [this.#lines.get(uri), match.lines ?? 0];
    look.note = format(ngettext('%d line', '%d lines', count), count);
    if (!line) return;
    look.note += `${SEPARATOR}${line.number}: ${alignable(printable(excerpt(line, matcher)))}`;
    look.foundAt = { line: line.number, text: this.bar.entry.get_text() };
  }

  async #readLine(file: Gio.File, pattern: ContentPattern): Promise<void> {
    const [uri, query] = [file.get_uri(), this.#query];
    this.#lines.set(uri, null);
    const lines = matchingLines(file, pattern, query.cancellable);
    // A file that cannot be read now keeps its count alone.
    const { value } = await lines.next().catch(() => ({ value: null }));
    await lines.return(null);
    if (query.closed) return;
    this.#lines.set(uri, value ?? null);
    this.pane.tree.updated.emit();
  }

  /** Leaves the search, and shows the cursor's file in the whole tree. */
  #accept(): void {
    const { pane } = this;
    const file = this.#narrowing.isShown ? pane.tree.cursor?.file : undefined;
    this.#enterWaits = false;
    if (this.#narrowing.isShown && !file) return;
    this.scope.close();
    if (file) inBackground(pane.reveal(file));
  }

  #handleKeys(widget: Gtk.Widget, isField: boolean): void {
    const keys = new Gtk.EventControllerKey({ propagation_phase: Gtk.PropagationPhase.CAPTURE });
    const moves: Record<number, string | undefined> = {
      [Gdk.KEY_Up]: 'up',
      [Gdk.KEY_Down]: 'down',
      [Gdk.KEY_Page_Up]: 'page-up',
      [Gdk.KEY_Page_Down]: 'page-down',
    };
    this.scope.connect(
      keys,
      'key-pressed',
      (_keys: unknown, key: number, _code: number, state: number) => {
        if (state & Gtk.accelerator_get_default_mod_mask()) return false;
        if (key === Gdk.KEY_Escape) {
          this.scope.close();
        } else if (key === Gdk.KEY_Return || key === Gdk.KEY_KP_Enter) {
          // Typed faster than the search answers, Enter means the match that is yet to come.
          this.#enterWaits = this.#isNewQuery && !this.#results?.done;
          if (!this.#enterWaits) this.#accept();
        } else if (isField && key === Gdk.KEY_Tab) {
          this.pane.view.takeFocus();
        } else if (isField && moves[key]) {
          widget.activate_action(`win.cursor-${moves[key]}`, null);
        } else {
          return false;
        }
        return true;
      },
    );
    widget.add_controller(keys);
    this.scope.defer(() => widget.remove_controller(keys));
  }
}
