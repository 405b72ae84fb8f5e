import { forEachName, newItem, type Listing } from '../files/listing.js';
import { idFromBytes, type NameId } from '../files/names.js';
import { fillWithNames } from '../platform/file-info-array.js';
import type Gio from '../platform/gio.js';
import type { Scope } from '../platform/scope.js';
import { DirectorySource } from './directory-source.js';
import type { Match, Source } from './source.js';

const PLACEHOLDER: Match = { isFolder: false, isGone: true, isPlaceholder: true };

/**
 * All that a folder holds which only one of two compared sides has. Both sides list and watch the
 * `real` one, and so have the same rows. On the side that lacks it, they are placeholders.
 */
export class OneSidedSource extends DirectorySource {
  readonly matches: NonNullable<Source['matches']>;
  /** Where it would be, on the side that lacks it. */
  #missing: Gio.File | null;

  constructor(folder: Gio.File, real: Gio.File, scope: Scope) {
    super(real, scope);
    this.#missing = folder.equal(real) ? null : folder;
    this.matches = {
      isFlat: false,
      get: () => (this.#missing ? PLACEHOLDER : undefined),
      isNarrowed: () => false,
      omitsContents: async () => false,
    };
  }

  override async list(attribute?: string): Promise<Listing> {
    const listing = await super.list(attribute);
    return this.#missing ? movedTo(this.#missing, listing) : listing;
  }
}

/** The same names, with items that lead into another folder. */
function movedTo(folder: Gio.File, listing: Listing): Listing {
  const ids: NameId[] = [];
  const areFolders: boolean[] = [];
  const itemAt = (at: number) => newItem(folder, ids[at], areFolders[at]);
  return {
    hasDetails: false,
    hasLabels: listing.hasLabels,
    get isReading() {
      return listing.isReading;
    },
    async *read(cancellable) {
      for await (const batch of listing.read(cancellable)) {
        forEachName(batch, (start, end, isFolder) => {
          ids.push(idFromBytes(batch.names.subarray(start, end)));
          areFolders.push(isFolder);
        });
        yield batch;
      }
    },
    itemAt,
    fill: (store, positions) =>
      fillWithNames(
        store,
        Array.from(positions, (at) => (areFolders[at] ? itemAt(at) : ids[at])),
      ),
    close: () => listing.close(),
  };
}
