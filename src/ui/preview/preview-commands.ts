import type { Details } from '../../files/details.js';
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { toggles } from '../commands/commands.js';
import type { SidePanel } from '../workspace/side-panel.js';
import type { Workspace } from '../workspace/workspace.js';
import { PreviewPane } from './preview-pane.js';

/** The preview follows the cursor. */
export function addPreview(workspace: Workspace, panel: SidePanel): void {
  const { tabs, settings, commands, scope } = workspace;
  /** It outlasts being hidden, because GtkSourceView loses memory with each view that goes. */
  let preview: PreviewPane | undefined;
  const isOn = () => settings.get_boolean('show-preview');
  let shown = { uri: '', stamp: '' };
  const stampOf = (details: Details | null | undefined) =>
    details ? `${details.size} ${details.modified}` : '';

  function follow(): void {
    if (!preview || !isOn()) return;
    const { pane } = workspace;
    const cursor = pane.tree.cursor?.isPlaceholder ? null : pane.tree.cursor;
    const state = cursor && pane.stateOf(cursor);
    preview.showFile(cursor?.file ?? null, { match: state?.foundAt, changes: state?.changes });
    const now = {
      uri: cursor?.uri ?? '',
      stamp: state?.isGone ? 'gone' : stampOf(cursor?.details),
    };
    if (now.uri === shown.uri && shown.stamp && now.stamp !== shown.stamp) preview.reload();
    shown = now;
  }

  function showOrHide(): void {
    if (!isOn()) preview?.showFile(null);
    panel.show('preview', isOn() ? (preview ??= new PreviewPane()) : null);
    timer.start(0);
  }

  const timer = new Timer(follow, scope);
  showOrHide();
  scope.connect(settings, 'changed::show-preview', showOrHide);
  scope.listen(tabs.updated, () => isOn() && timer.start(0));
  scope.defer(() => preview?.release());

  commands.add('view', [
    {
      name: 'show-preview',
      title: _('Show Preview'),
      keys: ['space'],
      inTree: true,
      menus: ['view'],
      ...toggles(settings, 'show-preview'),
    },
    {
      name: 'play',
      title: _('Play or Pause the Preview'),
      keys: ['<Control><Shift>space'],
      inTree: true,
      run: () => preview?.canPlay && preview.togglePlaying(),
    },
  ]);
}
