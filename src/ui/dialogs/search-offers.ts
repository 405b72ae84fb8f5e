import { childOf, homeFolder } from '../../files/identity.js';
import { displayPathOf, titleOfFolder } from '../../files/labels.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { isOver } from '../../platform/progress.js';
import type { Scope } from '../../platform/scope.js';
import { Turns } from '../../platform/turns.js';
import { existingAmong } from '../../search/existing.js';
import { Fit } from '../../search/fuzzy.js';
import { fitOf } from '../../search/matches.js';
import type { SearchRequest } from '../../search/plan.js';
import type { Results } from '../../search/run.js';
import { Search } from '../../search/search.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Offer, Option } from './picker.js';

const MAX_OFFERED = 100;

export const optionFor = (value: Gio.File): Option<Gio.File> => ({
  value,
  title: titleOfFolder(value),
  detail: displayPathOf(value),
});

/** Offers a picker the matches below the root, and then those below Home. */
export class SearchOffers {
  #roots: Gio.File[];
  #listeners: ((results: Results) => void)[] = [];
  #searches: Search[];

  constructor({ pane, indexes }: Workspace) {
    const home = homeFolder();
    this.#roots = pane.folder.equal(home) ? [home] : [pane.folder, home];
    this.#searches = this.#roots.map(
      (root, at) => new Search(root, (results) => this.#listeners[at](results), indexes),
    );
    inBackground(indexes.prepare(pane.folder));
  }

  async search(request: SearchRequest, offer: Offer<Gio.File>, scope: Scope): Promise<void> {
    const turns = new Turns();
    const unfinished = new Set(this.#roots);
    for (const [at, root] of this.#roots.entries()) {
      if (scope.closed) return;
      await new Promise<void>((resolve) => {
        this.#listeners[at] = ({ matches, progress }) => {
          const isWhole = progress.state !== 'running';
          // A poor match must not take the first row from a good one that is still to come.
          const best = matches
            .best()
            .filter((match) => isOver(progress) || fitOf(match) >= Fit.Inside);
          const files = best.slice(0, MAX_OFFERED).map(({ path }) => childOf(root, path));
          const offered = turns.take(async () => {
            const existing = scope.closed ? [] : await existingAmong(files);
            if (isOver(progress)) unfinished.delete(root);
            offer(existing.map(optionFor), unfinished.size === 0);
            if (isWhole) resolve();
          });
          inBackground(offered);
        };
        this.#searches[at].run(request);
      });
    }
  }

  close(): void {
    for (const search of this.#searches) search.close();
  }
}
