import { onFolderChange } from '../../files/disk-change.js';
import { formatSize } from '../../files/format.js';
import { isBelow } from '../../files/identity.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount, SEPARATOR } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Measurement, type FolderSize } from '../../sizes/measurement.js';
import type { ContextMenu } from '../browse/context-menu.js';
import { toggles } from '../commands/commands.js';
import { eachOpenFolder } from '../pane/observe.js';
import type { Pane } from '../pane/pane.js';
import type { RowState } from '../view/row-state.js';
import type { Activity } from '../workspace/status-line.js';
import type { SidePanel } from '../workspace/side-panel.js';
import type { Workspace } from '../workspace/workspace.js';
import { MapPanel } from './map-panel.js';

/** Rows that changed places more often than this could not be read. */
const REORDER_INTERVAL = 1000;

function sizeText({ bytes, partial }: FolderSize): string {
  // Translators: a size or count that is at least this much.
  return partial ? format(_('≥ %s'), formatSize(bytes)) : formatSize(bytes);
}

/** The measured sizes in one pane, while they are switched on. */
class PaneSizes {
  readonly scope: Scope;
  measurement!: Measurement;
  #reorder = new Timer(() => this.pane.ordering.order.column === 'size' && this.pane.sortAgain());

  constructor(
    private readonly pane: Pane,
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
    });
  }

  #measure(): void {
    (this.measurement as Measurement | undefined)?.stop();
    this.measurement = new Measurement(this.pane.folder);
    this.measurement.changed.connect(() => {
      if (this.scope.closed) return;
      this.#reorder.start(this.measurement.state === 'measuring' ? REORDER_INTERVAL : 100);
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
      state.size = folder ? sizeText(folder) : formatSize(bytes);
      state.share = bytes / (measurement.sizeOf(entry.folder.uri)?.bytes || Infinity);
    }
  }
}

/** Returns what switches sizes on in the current tab. */
export function addFolderSizes(
  workspace: Workspace,
  panel: SidePanel,
  contextMenu: ContextMenu,
): () => void {
  const { tabs, settings, commands, status, scope } = workspace;
  const panes = new Map<Pane, PaneSizes>();
  const setNote = status.addNote();
  let activity: Activity | null = null;

  let map: MapPanel | undefined;
  let mapped: { folder?: Gio.File; measurement?: Measurement } = {};

  function updateMap(): void {
    const { pane } = workspace;
    const measurement = settings.get_boolean('show-map') ? panes.get(pane)?.measurement : undefined;
    if (measurement === mapped.measurement && pane.folder === mapped.folder) return;
    mapped = { folder: pane.folder, measurement };
    if (measurement) map ??= new MapPanel(contextMenu, scope);
    map?.follow(measurement ? { pane, measurement } : null);
    panel.show('map', (measurement && map?.widget) ?? null);
  }

  function updateStatus(): void {
    updateMap();
    const measurement = panes.get(workspace.pane)?.measurement;
    if (measurement?.state === 'measuring') {
      const count = measurement.total.files;
      const text = formatCount('Measuring… %d file', 'Measuring… %d files', count);
      activity ??= status.begin(text, () => panes.get(workspace.pane)?.measurement.stop());
      activity.update(text);
      return setNote('');
    }
    activity?.end();
    activity = null;
    const uri = workspace.pane.folder.get_uri();
    const total = measurement?.sizeOf(uri);
    if (!total) return setNote(measurement?.problem ?? '');
    const gaps = measurement?.nodeOf(uri)?.coverage.describe() ?? [];
    setNote([format(_('%s on disk'), sizeText(total)), ...gaps].join(SEPARATOR));
  }

  function show(): void {
    const { pane } = workspace;
    if (panes.has(pane)) return;
    const sizes = new PaneSizes(pane, updateStatus);
    panes.set(pane, sizes);
    sizes.scope.defer(() => panes.delete(pane));
    pane.view.repaint();
    commands.queueUpdate();
    updateStatus();
  }

  // After the panes have heard of a new root.
  const later = new Timer(updateStatus, scope);
  scope.listen(tabs.rootChanged, () => later.start(0));
  scope.connect(settings, 'changed::show-map', updateMap);
  commands.add('view', [
    {
      name: 'show-sizes',
      title: _('Show Folder Sizes'),
      keys: ['<Control><Shift>s'],
      menus: ['view'],
      checked: () => panes.has(workspace.pane),
      run: () => {
        const sizes = panes.get(workspace.pane);
        if (!sizes) return show();
        sizes.scope.close();
        updateStatus();
      },
    },
    {
      name: 'show-map',
      title: _('Show the Map of Sizes'),
      menus: ['view'],
      hides: true,
      enabled: () => panes.has(workspace.pane),
      ...toggles(settings, 'show-map'),
    },
  ]);
  return show;
}
