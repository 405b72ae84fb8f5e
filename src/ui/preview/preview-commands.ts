import Gtk from 'gi://Gtk?version=4.0';

import type { Details } from '../../files/details.js';
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { toggles } from '../commands/commands.js';
import type { Workspace } from '../window/workspace.js';
import { PreviewPane } from './preview-pane.js';

const TREE_SHARE = 0.55;

/** The preview beside the tree, or below it in a narrow window. It follows the cursor. */
export function addPreview(workspace: Workspace, paned: Gtk.Paned): void {
  const { window, tabs, settings, commands, scope } = workspace;
  let preview: PreviewPane | null = null;
  let shown = { uri: '', stamp: '' };
  const stampOf = (details: Details | null | undefined) =>
    details ? `${details.size} ${details.modified}` : '';

  function follow(): void {
    if (!preview) return;
    const { tree, view } = workspace.pane;
    const { cursor } = tree;
    preview.show(cursor?.file ?? null, cursor ? view.rows.lookOf(tree, cursor).foundAt : undefined);
    const now = { uri: cursor?.uri ?? '', stamp: stampOf(cursor?.details) };
    if (now.uri === shown.uri && shown.stamp && now.stamp !== shown.stamp) preview.reload();
    shown = now;
  }

  function arrange(): void {
    const { isNarrow } = workspace;
    paned.set_orientation(isNarrow ? Gtk.Orientation.VERTICAL : Gtk.Orientation.HORIZONTAL);
    const room = isNarrow
      ? paned.get_height() || window.default_height
      : paned.get_width() || window.default_width;
    paned.set_position(room * TREE_SHARE);
  }

  function showOrHide(): void {
    const wanted = settings.get_boolean('show-preview');
    if (wanted === (preview !== null)) return;
    preview?.release();
    preview = wanted ? new PreviewPane() : null;
    paned.set_end_child(preview);
    arrange();
    timer.start(0);
  }

  const timer = new Timer(follow);
  const rearrange = new Timer(arrange);
  showOrHide();
  scope.connect(settings, 'changed::show-preview', showOrHide);
  scope.listen(tabs.updated, () => preview && timer.start(0));
  // Once the window has its new size.
  scope.listen(workspace.narrownessChanged, () => rearrange.start(100));
  scope.defer(() => {
    timer.stop();
    rearrange.stop();
    preview?.release();
  });
  commands.add('view', [
    {
      name: 'show-preview',
      title: _('Show Preview'),
      keys: ['space'],
      inTree: true,
      menus: ['view'],
      ...toggles(settings, 'show-preview'),
    },
  ]);
}
