import { queryIfPresent } from '../files/details.js';
import { childOf } from '../files/identity.js';
import { FULL_ACCESS, newItem, type Batch, type Listing } from '../files/listing.js';
import { bytesOf, textOf, type NameId } from '../files/names.js';
import { joinPath, lastName } from '../files/paths.js';
import type { Changes } from '../files/watcher.js';
import { fillWithNames } from '../platform/file-info-array.js';
import type Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import type { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';
import type { MatchSet } from './match-set.js';
import type { Match, Source } from './source.js';

/** So many files are asked about, or listed, at a time. */
const STEP = 200;

const hasRank = (match?: Match, attribute = '') => !!match?.rank && attribute.endsWith('size');

function knownValue(match: Match, attribute: string): number | undefined {
  if (hasRank(match, attribute)) return match.rank;
  // The order of sizes takes no folder's from the disk.
  if (attribute === 'standard::size') return match.isFolder ? 0 : match.size;
  return attribute === 'time::modified' ? match.modified : undefined;
}

/** One folder of a `MatchSet`. It asks the disk only for details, and whether files still exist. */
export class MatchSource implements Source {
  readonly changed = new Signal<[Changes]>();
  readonly access = FULL_ACCESS;
  readonly matches: NonNullable<Source['matches']>;

  constructor(
    private readonly set: MatchSet,
    private readonly path: NameId,
    private readonly folder: Gio.File,
    private readonly scope: Scope,
  ) {
    this.matches = {
      isFlat: set.isFlat,
      get: (id) => set.rowsIn(path)?.get(id),
      isNarrowed: (id) => set.holdsMatches(joinPath(path, id)),
      omitsContents: (id) => set.omitsContents(joinPath(path, id)),
    };
  }

  async list(attribute?: string): Promise<Listing> {
    const files = this.set.rowsIn(this.path) ?? new Map<NameId, Match>();
    const ids = [...files.keys()];
    const matches = [...files.values()];
    const itemAt = (at: number) => newItem(this.folder, ids[at], matches[at].isFolder);
    return {
      hasDetails: false,
      hasLabels: this.set.isFlat,
      isRanked: this.set.isFlat && hasRank(matches.at(0), attribute),
      isReading: false,
      read: () => this.#read(ids, matches, attribute),
      itemAt,
      fill: (store, positions) =>
        fillWithNames(
          store,
          Array.from(positions, (at) => (matches[at].isFolder ? itemAt(at) : ids[at])),
        ),
      close: () => {},
    };
  }

  /** A file that is gone leaves the set. Only the set's owner can say that a new one belongs. */
  async query(id: NameId): Promise<Gio.FileInfo | null | undefined> {
    const match = this.matches.get(id);
    if (!match) return null;
    if (match.isGone) return undefined;
    const info = await queryIfPresent(childOf(this.folder, id), this.scope.cancellable);
    // Its owner may have learnt meanwhile that it is gone.
    if (this.matches.get(id)?.isGone) return undefined;
    if (info === null) this.set.rowsIn(this.path)?.delete(id);
    return this.matches.get(id) ? info : null;
  }

  async *#read(allIds: NameId[], allMatches: Match[], attribute?: string): AsyncGenerator<Batch> {
    const pacer = new Pacer(this.scope.cancellable);
    for (let start = 0; start < allIds.length; start += STEP) {
      const ids = allIds.slice(start, start + STEP);
      const matches = allMatches.slice(start, start + STEP);
      const names = bytesOf(ids.join('\0'));
      let end = -1;
      yield {
        names,
        ends: ids.map(() => ((end = names.indexOf(0, end + 1)) < 0 ? names.length : end)),
        areFolders: matches.map(({ isFolder }) => isFolder),
        values: attribute ? await this.#valuesOf(ids, matches, attribute) : [],
        labels: this.set.isFlat ? ids.map((id) => textOf(lastName(id))) : [],
      };
      if (pacer.due) await pacer.rest();
    }
  }

  async #valuesOf(ids: NameId[], matches: Match[], attribute: string): Promise<string[]> {
    const values = matches.map((match) => knownValue(match, attribute)?.toString());
    const ask = async (at: number) => {
      const info = await queryIfPresent(childOf(this.folder, ids[at]), this.scope.cancellable);
      values[at] = info?.get_attribute_as_string(attribute) ?? '';
    };
    await Promise.all([...values.keys()].filter((at) => !values[at]).map(ask));
    return values as string[];
  }
}
