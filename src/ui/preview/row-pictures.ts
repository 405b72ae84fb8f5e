/** Thumbnails in rows, and the size of rows. */
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { sideFor } from '../../preview/thumbnails/cache.js';
import { Thumbnails } from '../../preview/thumbnails/thumbnails.js';
import type { Workspace } from '../workspace/workspace.js';
import { onZoomWheel } from './zoom-wheel.js';

/** The pictures' size in pixels for each value of `row-size`. tree.css has the same. */
const PICTURE_SIZES = [16, 20, 32, 56, 96, 160];

export function addRowPictures(workspace: Workspace): void {
  const { window, tabs, settings, commands, scope } = workspace;
  const thumbnails = new Thumbnails();
  let isOn = false;
  let rowSize = 0;
  const later = new Timer(() => {
    const rows = isOn ? workspace.pane.view.onScreen.filter((entry) => !entry.isFolder) : [];
    const side = sideFor(PICTURE_SIZES[rowSize] * window.get_scale_factor());
    thumbnails.want(rows, side);
  }, scope);

  function follow(): void {
    isOn = settings.get_boolean('show-thumbnails');
    rowSize = settings.get_int('row-size');
    for (const { view } of tabs.panes) view.repaint();
  }

  function step(by: number): void {
    settings.set_int('row-size', Math.max(0, Math.min(PICTURE_SIZES.length - 1, rowSize + by)));
  }

  follow();
  for (const key of ['show-thumbnails', 'row-size'])
    scope.connect(settings, `changed::${key}`, follow);
  scope.listen(thumbnails.arrived, () => workspace.pane.view.repaint());
  scope.listen(tabs.added, ({ frame, scope: paneScope, refreshed, laidOut, decorating }) => {
    onZoomWheel(frame, paneScope, step);
    paneScope.listen(laidOut, () => later.start(0));
    paneScope.listen(refreshed, () => thumbnails.forgetMissing());
    paneScope.listen(decorating, (state) => {
      if (isOn && !state.entry.isFolder) state.thumbnail = thumbnails.textureOf(state.entry.uri);
    });
  });
  scope.defer(() => thumbnails.close());

  commands.add('view', [
    {
      name: 'larger-rows',
      title: _('Larger Rows'),
      keys: ['<Control>plus', '<Control>equal', '<Control>KP_Add'],
      menus: ['row-size'],
      enabled: () => rowSize < PICTURE_SIZES.length - 1,
      run: () => step(1),
    },
    {
      name: 'smaller-rows',
      title: _('Smaller Rows'),
      keys: ['<Control>minus', '<Control>KP_Subtract'],
      menus: ['row-size'],
      enabled: () => rowSize > 0,
      run: () => step(-1),
    },
    {
      name: 'normal-rows',
      title: _('Normal Rows'),
      keys: ['<Control>0', '<Control>KP_0'],
      menus: ['row-size'],
      run: () => settings.reset('row-size'),
    },
  ]);
}
