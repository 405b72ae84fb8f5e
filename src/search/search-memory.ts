/** The last whole walk below a root: of this search, or else of an earlier one. */
import { losslessTextOf } from '../files/names.js';
import { Coverage } from '../files/walk/coverage.js';
import type { DiskIndex } from '../index/disk-index.js';
import type { FolderMemory } from '../index/folder-memory.js';
import type { IndexStore } from '../index/store.js';
import type { Summary } from '../index/summary.js';
import { collectSoon } from '../platform/collector.js';
import type Gio from '../platform/gio.js';
import { type ExcludedPaths, Exclusions } from './exclusions.js';
import type { Survey, Walk, WalkOptions } from './walk.js';

async function readExcluded(memory: FolderMemory): Promise<ExcludedPaths> {
  for await (const [{ facts }, below] of memory.read<ExcludedPaths>('rules')) {
    const top = below && `${losslessTextOf(below)}/`;
    const inside = (paths: string[]) =>
      paths.filter((path) => path.startsWith(top)).map((path) => path.slice(top.length));
    return { ignored: facts.ignored && inside(facts.ignored), listed: inside(facts.listed) };
  }
  return { ignored: null, listed: [] };
}

export class SearchMemory {
  #stored: FolderMemory | null = null;
  #index: DiskIndex | null = null;
  #excluded: ExcludedPaths = { ignored: null, listed: [] };
  #loaded?: Promise<void>;

  /** Without a store it knows only of its own walks. */
  constructor(
    private readonly root: Gio.File,
    private readonly store: IndexStore | null,
  ) {}

  /** Whether what it is given to keep outlasts the program. */
  get isStored(): boolean {
    return this.#stored !== null;
  }

  /** Null if it has no index, or none with the details that are asked for. */
  async recall(options: WalkOptions): Promise<Survey | null> {
    await this.#load();
    const index = this.#index;
    const { hasDetails } = options;
    if (!index || (hasDetails && !index.hasDetails)) return null;
    const exclusions = new Exclusions(options, this.#excluded);
    return {
      index,
      exclusions,
      coverage: new Coverage(),
      hasDetails,
      isComplete: true,
      error: null,
    };
  }

  /** As `FolderMemory.summary`. */
  async summary(time?: number): Promise<Summary | null> {
    await this.#load();
    return this.#stored?.summary(time) ?? null;
  }

  keep({ index, exclusions, options, error }: Walk): void {
    if (error) return;
    const excluded = {
      ignored: options.skipIgnored ? exclusions.paths.ignored : this.#excluded.ignored,
      listed: options.showHidden ? this.#excluded.listed : exclusions.paths.listed,
    };
    if (JSON.stringify(excluded) !== JSON.stringify(this.#excluded))
      this.#stored?.write('rules', async () => ({ facts: excluded, columns: [] }), 'minor');
    this.#excluded = excluded;
    if (index === this.#index) return;
    this.forget();
    this.#index = index;
    this.#stored?.keepIndex(index);
  }

  forget(): void {
    if (this.#index && this.#index.pages.length > 2) collectSoon();
    this.#index = null;
  }

  #load(): Promise<void> {
    const load = async () => {
      const stored = (this.#stored = (await this.store?.memoryOf(this.root)) ?? null);
      if (stored)
        [this.#index, this.#excluded] = await Promise.all([stored.index(), readExcluded(stored)]);
    };
    return (this.#loaded ??= load());
  }
}
