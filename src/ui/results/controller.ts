import { diskChanged } from '../../files/disk-change.js';
import type { Files } from '../../files/file-list.js';
import { pathBelowUri } from '../../files/identity.js';
import type Gio from '../../platform/gio.js';
import { joinPhrases } from '../../platform/i18n.js';
import { isOver, phrasesOf } from '../../platform/progress.js';
import { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane, RemovalCheck, ShownResults } from '../pane/pane.js';
import type { Page } from '../pane/root-page.js';
import { Narrowing } from './narrowing.js';
import type { Provider, ProviderHost } from './provider.js';

/**
 * The life of one provider's results in a pane. They end when `scope` is closed: by their owner, by
 * a new root, or by other results.
 */
export class ResultsController implements ShownResults, ProviderHost {
  readonly scope: Scope;
  readonly rows: Narrowing;
  summary = '';
  emptyPage: Page | null = null;
  isUnfinished = true;

  constructor(
    readonly pane: Pane,
    private readonly provider: Provider,
    owner: Scope,
  ) {
    const scope = (this.scope = new Scope(pane.scope, owner));
    this.rows = new Narrowing(pane, scope, () => this.describe());
    // The former results leave their rows, so that the whole tree does not flash between the two.
    const former = pane.results;
    pane.results = this;
    this.rows.begin();
    former?.scope.close();
    scope.defer(() => {
      if (pane.results !== this) return;
      pane.results = null;
      if (!pane.scope.closed) pane.narrow(null);
    });

    scope.listen(pane.rootChanged, () => scope.close());
    scope.listen(pane.refreshed, () => provider.update?.(null));
    scope.listen(diskChanged, (change) => provider.update?.(change));
    scope.listen(pane.decorating, (row) => {
      const path = this.rows.isShown && pathBelowUri(pane.tree.root.uri, row.entry.uri);
      if (path) provider.decorate?.(row, path);
    });
    provider.start(this);
  }

  describe(): void {
    if (this.scope.closed) return;
    const { counts, progress, remarks = [], emptyPage } = this.provider.summarize();
    const phrases = [...counts, this.rows.activity, ...phrasesOf(progress), ...remarks];
    this.summary = progress.state === 'failed' ? '' : joinPhrases(phrases);
    this.emptyPage = emptyPage;
    this.isUnfinished = !isOver(progress);
    this.pane.tree.updated.emit();
  }

  activate(entry: Entry): boolean {
    return this.provider.activate?.(entry) ?? false;
  }

  counterpartOf(entry: Entry): Gio.File | null | undefined {
    return this.provider.counterpartOf?.(entry);
  }

  async dropMismatches(uris: string[], cancellable: Gio.Cancellable): Promise<number> {
    return (await this.provider.dropMismatches?.(uris, cancellable)) ?? 0;
  }

  async checkRemoval(files: Files): Promise<RemovalCheck> {
    return (await this.provider.checkRemoval?.(files)) ?? { pairs: [] };
  }
}
