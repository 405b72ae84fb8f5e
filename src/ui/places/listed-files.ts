import { diskChanged } from '../../files/disk-change.js';
import { fileOf } from '../../files/file-list.js';
import { fileAt, parentUri } from '../../files/identity.js';
import { displayPathOf } from '../../files/labels.js';
import { textOf } from '../../files/names.js';
import { lastName } from '../../files/paths.js';
import { availableAmong } from '../../places/available.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import { _, formatCount, joinPhrases } from '../../platform/i18n.js';
import { SerialTask } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { rankedBy } from '../../search/ranking.js';
import { MatchTree } from '../../tree/match-tree.js';
import type { Pane, RemovalCheck, ShownResults } from '../pane/pane.js';
import type { Page } from '../pane/root-page.js';
import type { RowState } from '../view/row-state.js';

/** Which files a list has. */
export interface ListSource {
  /** Their URIs, each with when it was last used, in milliseconds, if the list knows that. */
  read(): Promise<Map<string, number | undefined>>;
  /** Calls `listener` when they may have changed. */
  watch(scope: Scope, listener: () => void): void;
  emptyPage(): Page;
  /** It holds only files, the latest first, and those that have gone are not worth a word. */
  isHistory: boolean;
}

/**
 * Shows files from all over the disk as one flat list. Unlike a provider's results they do not lie
 * below the pane's root, so their tree has a root of its own.
 */
export class ListedFiles implements ShownResults {
  readonly scope: Scope;
  summary = '';
  emptyPage: Page | null = null;
  isUnfinished = true;
  /** The URIs that have no row, since their files cannot be found now. */
  missing: string[] = [];
  #files = new Map<string, number | undefined>();
  #folders = new Set<string>();
  #text = '';
  #tree: MatchTree;
  #task: SerialTask;

  /** The cursor begins at the URI `cursor`, if that has a row. */
  constructor(
    private readonly pane: Pane,
    private readonly source: ListSource,
    owner: Scope,
    private readonly cursor?: string,
  ) {
    const scope = (this.scope = new Scope(owner));
    const former = pane.results;
    pane.results = this;
    former?.scope.close();
    if (source.isHistory) {
      scope.defer(() => {
        pane.ordering.used = undefined;
        if (!pane.scope.closed) pane.ordering.changed.emit();
      });
      this.#readTimesAgain();
      pane.ordering.sortTemporarily(scope, { column: 'used', descending: true });
    }
    this.#tree = new MatchTree(fileAt('/'), pane.sortAndFilter, true);
    pane.narrow(this.#tree);
    scope.defer(() => {
      if (pane.results !== this) return;
      pane.results = null;
      if (!pane.scope.closed) pane.narrow(null);
    });

    const announce = () => this.#tree.updated.emit();
    this.#task = new SerialTask(() => this.#read(), announce, scope);
    source.watch(scope, () => this.update());
    scope.listen(pane.refreshed, () => this.update());
    scope.listen(diskChanged, ({ isOurs, folders }) => {
      if (isOurs || [...folders].some((uri) => this.#folders.has(uri))) this.update();
    });
    scope.listen(pane.decorating, (row) => this.#decorate(row));
    this.update();
  }

  update(): void {
    this.#task.request();
    this.#tree.pendingUpdate = this.#task.settled;
  }

  filter(text: string): void {
    if (text.trim() === this.#text) return;
    this.#text = text.trim();
    // Until the rows follow, a command must not reach those that no longer match.
    const resume = this.#tree.selection.suspend();
    this.update();
    void this.#task.settled.then(resume);
  }

  /** A row is its file, whatever became of that, so it cannot cease to match. */
  dropMismatches(): Promise<number> {
    return Promise.resolve(0);
  }

  checkRemoval(): Promise<RemovalCheck> {
    return Promise.resolve({ pairs: [] });
  }

  #decorate(row: RowState): void {
    if (this.pane.tree !== this.#tree) return;
    row.notes.push({ text: displayPathOf(row.entry.parentFile) });
    const used = this.#files.get(row.entry.uri);
    if (used) row.used = Math.floor(used / 1000);
  }

  #readTimesAgain(): void {
    const { ordering } = this.pane;
    const read = (uris: string[]) =>
      Promise.resolve(uris.map((uri) => String(this.#files.get(uri) ?? 0)));
    ordering.used = { name: 'file-tree::used', parse: Number, read };
    ordering.changed.emit();
  }

  async #read(): Promise<void> {
    const { source } = this;
    const { cancellable } = this.scope;
    const tree = this.#tree;
    let { emptyPage } = this;
    const files = await source.read().then(
      (all) => ((emptyPage = source.emptyPage()), all),
      (error: unknown) => {
        if (isCancelled(error)) throw error;
        const title = _('Cannot Read the List');
        emptyPage = { icon: 'dialog-warning-symbolic', title, text: causeOf(error) };
        return new Map<string, undefined>();
      },
    );
    const text = this.#text;
    const uris = [...files.keys()];
    const found = await availableAmong(uris, cancellable);
    cancellable.set_error_if_cancelled();
    const all = [...found.values()].filter(({ isFolder }) => !isFolder || !source.isHistory);
    const rows = text ? rankedBy(text, all, ({ path }) => [textOf(lastName(path))]) : all;
    const before = this.#files;
    this.#files = files;
    this.#folders = new Set(uris.map(parentUri));
    if (uris.some((uri) => before.has(uri) && before.get(uri) !== files.get(uri)))
      this.#readTimesAgain();
    await tree.setMatches(rows, cancellable);

    this.missing = source.isHistory ? [] : uris.filter((uri) => !found.has(uri));
    const { length } = this.missing;
    this.summary = joinPhrases([
      rows.length > 0 && formatCount('%d item', '%d items', rows.length),
      length > 0 && formatCount('%d not available now', '%d not available now', length),
    ]);
    const noMatches = { icon: 'edit-find-symbolic', title: _('No Matches'), text: '' };
    this.emptyPage = all.length > 0 ? noMatches : emptyPage;
    if (!this.isUnfinished && !tree.cursor) tree.selection.selectOnly(tree.root.entryAt(0));
    if (this.isUnfinished) {
      const former = this.cursor ? tree.folders.entryFor(fileOf(this.cursor)) : null;
      tree.selection.selectOnly(former ?? tree.root.entryAt(0));
    }
    this.isUnfinished = false;
  }
}
