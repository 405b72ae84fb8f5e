import { onFolderChange } from '../../files/disk-change.js';
import { formatSize } from '../../files/format.js';
import { isBelow } from '../../files/identity.js';
import type { IndexStore } from '../../index/store.js';
import { inBackground } from '../../platform/errors.js';
import { _, format } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Measurement, type FolderSize } from '../../sizes/measurement.js';
import { eachOpenFolder } from '../pane/observe.js';
import type { Pane } from '../pane/pane.js';
import type { RowState } from '../view/row-state.js';
import { changeText, earlierTimes, SizeChanges } from './size-changes.js';

/** Rows that changed places more often than this could not be read. */
const REORDER_INTERVAL = 1000;

export function measuredText({ bytes, partial }: FolderSize): string {
  // Translators: a size or count that is at least this much.
  return partial ? format(_('≥ %s'), formatSize(bytes)) : formatSize(bytes);
}

/** The measured sizes in one pane, while they are switched on. */
export class PaneSizes {
  readonly scope: Scope;
  measurement!: Measurement;
  changes: SizeChanges | null = null;
  /** Measurements from now on are its own, and none to compare with. */
  #openedAt = Date.now();
  #reorder = new Timer(() => {
    const { column } = this.pane.ordering.order;
    if (column === 'size') this.pane.sortAgain();
    if (column === 'change') this.#showChanges();
  });

  constructor(
    private readonly pane: Pane,
    private readonly indexes: IndexStore,
    private readonly onChange: () => void,
  ) {
    const scope = (this.scope = new Scope(pane.scope));
    this.#measure();
    scope.listen(pane.rootChanged, () => {
      const measured = this.measurement.root.get_uri();
      const root = pane.folder.get_uri();
      const size = this.measurement.sizeOf(root);
      // A root below the measured one has its sizes already.
      const known = (root === measured || isBelow(root, measured)) && size && !size.otherDevice;
      if (!known) this.#measure();
    });
    scope.listen(pane.refreshed, () => {
      this.#measure();
      onChange();
    });
    onFolderChange(scope, (folder) => this.measurement.noteChange(folder));
    eachOpenFolder(pane, scope, (folder) => {
      // It was not watched while it was closed.
      if (this.measurement.state === 'done') this.measurement.noteChange(folder);
      return undefined;
    });
    scope.listen(pane.decorating, (state) => this.#decorate(state));
    pane.ordering.folderSize = (uri) => this.measurement.sizeOf(uri)?.bytes ?? 0;
    pane.ordering.sortTemporarily(scope, { column: 'size', descending: true });
    // It runs before the order is withdrawn, which sorts and paints again.
    scope.defer(() => {
      this.measurement.stop();
      this.#reorder.stop();
      pane.ordering.folderSize = undefined;
      pane.ordering.changes = undefined;
    });
  }

  /** The times that it can be compared with, the latest first. */
  earlierTimes(): Promise<number[]> {
    return earlierTimes(this.indexes, this.measurement.root, this.#openedAt);
  }

  /** With the latest, unless `time` is that of another. */
  async compare(time = this.changes?.since): Promise<void> {
    const { measurement } = this;
    const times = await this.earlierTimes();
    const preferred = [...times.filter((each) => each === time), ...times];
    const changes = await SizeChanges.since(preferred, measurement, this.indexes);
    if (this.scope.closed || measurement !== this.measurement) return;
    if (!changes && !this.pane.ordering.changes) return;
    this.changes = changes;
    this.#showChanges();
    this.onChange();
  }

  #showChanges(): void {
    const { changes } = this;
    const { ordering } = this.pane;
    ordering.changes = changes
      ? { since: changes.since, attribute: changes.newAttribute() }
      : undefined;
    if (!changes && ordering.order.column === 'change') ordering.sortBy('size');
    ordering.changed.emit();
  }

  #measure(): void {
    (this.measurement as Measurement | undefined)?.stop();
    this.measurement = new Measurement(this.pane.folder, this.indexes);
    inBackground(this.compare());
    this.changes = null;
    this.measurement.changed.connect(() => {
      if (this.scope.closed) return;
      const { state, rememberedAt } = this.measurement;
      if (rememberedAt !== null) this.#reorder.restart(0);
      else this.#reorder.start(state === 'measuring' ? REORDER_INTERVAL : 100);
      this.pane.view.repaint();
      this.onChange();
    });
  }

  #decorate(state: RowState): void {
    const { entry, details } = state;
    const { measurement } = this;
    if (measurement.state === 'failed') return;
    const folder = entry.isFolder ? measurement.sizeOf(entry.uri) : null;
    // A link's details are its target's, which is not counted here.
    const bytes = entry.isFolder || details?.linkTarget ? folder?.bytes : details?.allocatedSize;
    if (folder && folder.unreadable > 0)
      state.notes.push({ text: measurement.nodeOf(entry.uri)?.gap?.cause ?? '' });
    if (folder?.otherDevice) {
      state.size = '—';
      state.notes.push({ text: _('On another device, not counted') });
    } else if (bytes === undefined || bytes === null) {
      state.size = details?.linkTarget ? '—' : '';
    } else {
      state.size = folder ? measuredText(folder) : formatSize(bytes);
      state.change = changeText(this.changes?.of(entry.uri, bytes) ?? null);
      state.share = bytes / (measurement.sizeOf(entry.folder.uri)?.bytes || Infinity);
    }
  }
}
