/** How one pane's measurement differs from an earlier one. */
import { formatSize } from '../../files/format.js';
import { idOfUri, parentUri, pathBelowUri } from '../../files/identity.js';
import type { IndexStore } from '../../index/store.js';
import type { Change, Summary } from '../../index/summary.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import type { Measurement } from '../../sizes/measurement.js';
import type { SortAttribute } from '../../tree/sort-and-filter.js';

/** Empty if there is none, or if it is not known. */
export function changeText(change: Change | null): string {
  if (!change?.bytes) return '';
  // Translators: by how much something has grown, or shrunk.
  const text = format(change.bytes > 0 ? _('+%s') : _('−%s'), formatSize(Math.abs(change.bytes)));
  return change.isLowerBound ? format(_('≥ %s'), text) : text;
}

/** The times of the measurements before this one, the latest first. */
export async function earlierTimes(indexes: IndexStore, root: Gio.File, before: number) {
  const times = await (await indexes.memoryOf(root))?.summaryTimes();
  return times?.filter((time) => time < before) ?? [];
}

export class SizeChanges {
  /** With the first of these times that has a summary of that folder. */
  static async since(times: number[], measurement: Measurement, indexes: IndexStore) {
    for (const time of times) {
      const summary = await (await indexes.memoryOf(measurement.root))?.summary(time);
      if (summary) return new SizeChanges(measurement, summary);
    }
    return null;
  }

  #top: string;

  private constructor(
    private readonly measurement: Measurement,
    private readonly summary: Summary,
  ) {
    this.#top = measurement.root.get_uri();
  }

  /** In milliseconds. */
  get since(): number {
    return this.summary.time;
  }

  /** Of a folder, or of a file that takes `fileBytes`. Null until its size is known anew. */
  of(uri: string, fileBytes?: number): Change | null {
    const { measurement } = this;
    const node = measurement.nodeOf(uri);
    const isSettled = measurement.rememberedAt === null && !!node?.finished && !node.gap;
    const bytes = node ? (isSettled && !node.otherDevice ? node.bytes : undefined) : fileBytes;
    const path = uri === this.#top ? '' : pathBelowUri(this.#top, uri);
    return bytes === undefined || path === null ? null : this.summary.changeOf(path, bytes);
  }

  /** For the order by change. Small files count as unchanged there. */
  newAttribute(): SortAttribute {
    const bytesOf = (uri: string) =>
      this.measurement
        .nodeOf(parentUri(uri).replace(/:\/\/$/, ':///'))
        ?.largeFiles?.get(idOfUri(uri));
    return {
      name: 'file-tree::change',
      parse: Number,
      read: async (uris) => uris.map((uri) => String(this.of(uri, bytesOf(uri))?.bytes ?? 0)),
    };
  }
}
