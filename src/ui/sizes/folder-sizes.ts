import { formatDate, formatFullDate } from '../../files/format.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import type { Measurement } from '../../sizes/measurement.js';
import type { ContextMenu } from '../browse/context-menu.js';
import { toggles } from '../commands/commands.js';
import { pick, searchAmong } from '../dialogs/picker.js';
import type { Pane } from '../pane/pane.js';
import { titleOfColumn } from '../view/column-kinds.js';
import type { Activity } from '../workspace/status-line.js';
import type { SidePanel } from '../workspace/side-panel.js';
import type { Workspace } from '../workspace/workspace.js';
import { MapPanel } from './map-panel.js';
import { measuredText, PaneSizes } from './pane-sizes.js';
import { changeText, type SizeChanges } from './size-changes.js';

const dateText = (time: number) => formatDate(Math.floor(time / 1000));

function sinceText(changes: SizeChanges | null, uri: string): string | false {
  const change = changes?.of(uri);
  if (!changes || !change) return false;
  const date = dateText(changes.since);
  return change.bytes === 0
    ? format(_('The same as on %s'), date)
    : format(_('%1$s since %2$s'), changeText(change), date);
}

async function chooseEarlier(workspace: Workspace, sizes: PaneSizes): Promise<void> {
  const options = (await sizes.earlierTimes()).map((value) => ({
    value,
    title: formatFullDate(Math.floor(value / 1000)),
    detail: '',
  }));
  const time = await pick(workspace, {
    heading: _('Show Changes Since'),
    verb: _('_Show'),
    hint: _('An earlier measurement'),
    search: searchAmong(options),
  });
  if (time !== null) await sizes.compare(time);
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
  const changesOf = (pane: Pane) => panes.get(pane)?.changes ?? null;

  function updateMap(): void {
    const { pane } = workspace;
    const measurement = settings.get_boolean('show-map') ? panes.get(pane)?.measurement : undefined;
    if (measurement) map ??= new MapPanel(contextMenu, scope);
    if (measurement !== mapped.measurement || pane.folder !== mapped.folder) {
      mapped = { folder: pane.folder, measurement };
      map?.follow(measurement ? { pane, measurement } : null);
      panel.show('map', (measurement && map?.widget) ?? null);
    }
    map?.showChanges(changesOf(pane), settings.get_boolean('map-changes'));
  }

  function updateStatus(): void {
    updateMap();
    commands.queueUpdate();
    const measurement = panes.get(workspace.pane)?.measurement;
    if (measurement?.state === 'measuring') {
      const { total, rememberedAt } = measurement;
      const text =
        rememberedAt === null
          ? formatCount('Measuring… %d file', 'Measuring… %d files', total.files)
          : format(_('Checking the sizes of %s…'), dateText(rememberedAt));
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
    const { rememberedAt = null } = measurement ?? {};
    setNote(
      joinPhrases([
        format(_('%s on disk'), measuredText(total)),
        rememberedAt !== null && format(_('Not checked since %s'), dateText(rememberedAt)),
        sinceText(changesOf(workspace.pane), uri),
        ...gaps,
      ]),
    );
  }

  function show(): void {
    const { pane } = workspace;
    if (panes.has(pane)) return;
    const sizes = new PaneSizes(pane, workspace.indexes, updateStatus);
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
  scope.connect(settings, 'changed::map-changes', updateMap);
  const hasChanges = () => changesOf(workspace.pane) !== null;
  const whyNot = () =>
    panes.has(workspace.pane)
      ? _('There is no earlier measurement of this folder to compare with.')
      : _('Turn on Show Folder Sizes first.');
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
      whyNot,
      ...toggles(settings, 'show-map'),
    },
    {
      name: 'changes-since',
      title: _('Show Changes Since…'),
      menus: ['view'],
      hides: true,
      enabled: hasChanges,
      whyNot,
      run: () => chooseEarlier(workspace, panes.get(workspace.pane) as PaneSizes),
    },
    {
      name: 'map-changes',
      title: _('Show Changes on the Map'),
      enabled: hasChanges,
      whyNot,
      ...toggles(settings, 'map-changes'),
    },
    {
      name: 'sort-by-change',
      title: titleOfColumn('change'),
      fullTitle: format(_('Sort By: %s'), titleOfColumn('change')),
      menus: ['sort'],
      hides: true,
      enabled: hasChanges,
      whyNot,
      checked: () => workspace.pane.ordering.order.column === 'change',
      run: () => workspace.pane.ordering.sortBy('change'),
    },
  ]);
  return show;
}
