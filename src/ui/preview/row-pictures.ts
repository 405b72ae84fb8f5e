/** Thumbnails in rows and tiles, and their size. */
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { sideFor } from '../../preview/thumbnails/cache.js';
import { Thumbnails } from '../../preview/thumbnails/thumbnails.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane } from '../pane/pane.js';
import { PICTURE_SIDES, pictureSideOf, sizeKeyOf } from '../view/picture-sizes.js';
import type { Workspace } from '../workspace/workspace.js';
import { onZoomWheel } from './zoom-wheel.js';

/** The size that so many steps lead to; null past either end. */
function sizeAfter({ options }: Pane, steps: number): number | null {
  const key = sizeKeyOf(options.current);
  const size = options.current[key] + steps;
  return size in PICTURE_SIDES[key] ? size : null;
}

function setSize({ options }: Pane, size: number | null): void {
  if (size !== null) options.set({ [sizeKeyOf(options.current)]: size });
}

/** In a grid, the line below the window, so that it does not scroll in empty. */
function nextLineOf({ view, tree, isGrid }: Pane): Entry[] {
  const last = isGrid ? view.onScreen.at(-1) : undefined;
  if (!last || !tree.folders.hasRow(last)) return [];
  const next = (_none: unknown, at: number) => tree.root.entryAt(last.index + 1 + at) ?? [];
  const entries = Array.from({ length: view.stepOf('line') }, next).flat();
  for (const entry of entries) void entry.loadDetails();
  return entries;
}

export function addRowPictures(workspace: Workspace): void {
  const { window, tabs, settings, commands, scope } = workspace;
  const thumbnails = new Thumbnails();
  let isOn = settings.get_boolean('show-thumbnails');
  const repaint = () => tabs.sides.forEach(({ view }) => view.repaint());
  const later = new Timer(() => {
    const panes = isOn ? [workspace.pane, ...(tabs.other ? [tabs.other] : [])] : [];
    const rows = [...panes.flatMap(({ view }) => view.onScreen), ...panes.flatMap(nextLineOf)];
    const side = Math.max(0, ...panes.map(({ options }) => pictureSideOf(options.current)));
    thumbnails.want(
      rows.filter((entry) => !entry.isFolder && !entry.isPlaceholder),
      sideFor(side * window.get_scale_factor()),
    );
  }, scope);

  scope.connect(settings, 'changed::show-thumbnails', () => {
    isOn = settings.get_boolean('show-thumbnails');
    for (const { view } of tabs.panes) view.repaint();
  });
  scope.listen(thumbnails.arrived, repaint);
  scope.listen(tabs.added, (pane) => {
    onZoomWheel(pane.frame, pane.scope, (steps) => setSize(pane, sizeAfter(pane, steps)));
    pane.scope.listen(pane.laidOut, () => later.start(0));
    pane.scope.listen(pane.refreshed, () => thumbnails.forgetMissing());
    pane.scope.listen(pane.decorating, (state) => {
      if (isOn && !state.entry.isFolder) state.thumbnail = thumbnails.textureOf(state.entry.uri);
    });
  });
  scope.defer(() => thumbnails.close());

  const steps = (count: number) => ({
    enabled: () => sizeAfter(workspace.pane, count) !== null,
    run: () => setSize(workspace.pane, sizeAfter(workspace.pane, count)),
  });
  commands.add('view', [
    {
      name: 'larger-rows',
      title: _('Zoom In'),
      keys: ['<Control>plus', '<Control>equal', '<Control>KP_Add'],
      menus: ['row-size'],
      ...steps(1),
    },
    {
      name: 'smaller-rows',
      title: _('Zoom Out'),
      keys: ['<Control>minus', '<Control>KP_Subtract'],
      menus: ['row-size'],
      ...steps(-1),
    },
    {
      name: 'normal-rows',
      title: _('Normal Size'),
      keys: ['<Control>0', '<Control>KP_0'],
      menus: ['row-size'],
      run() {
        const usual = settings.get_default_value(workspace.pane.isGrid ? 'grid-size' : 'row-size');
        setSize(workspace.pane, usual?.get_int32() ?? null);
      },
    },
  ]);
}
