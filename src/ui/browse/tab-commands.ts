import type Adw from 'gi://Adw?version=1';

import { _ } from '../../platform/i18n.js';
import type { ViewState } from '../../tree/history.js';
import { stateFor } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';

const MAX_REOPENED = 20;

export function addTabCommands(workspace: Workspace, view: Adw.TabView): void {
  const { window, tabs, commands, scope } = workspace;
  const application = window.get_application();
  let closed: ViewState[] = [];
  scope.listen(tabs.closed, (state) => {
    closed = [...closed.slice(1 - MAX_REOPENED), state];
    commands.queueUpdate();
  });
  scope.connect(view, 'close-page', (_view, page) => {
    if (view.get_n_pages() > 1) return false;
    // The last tab goes with its window, so that there is always a current one.
    view.close_page_finish(page, false);
    window.close();
    return true;
  });
  scope.listen(tabs.added, (pane) =>
    pane.scope.listen(pane.middleClicked, ({ isFolder, isPlaceholder, file }) => {
      if (isFolder && !isPlaceholder) tabs.open(stateFor(file), { inBackground: true });
    }),
  );

  commands.add('windows', [
    {
      name: 'new-window',
      title: _('New Window'),
      keys: ['<Control>n'],
      menus: ['windows'],
      run: () => application?.activate_action('new-window', null),
    },
    {
      name: 'new-tab',
      title: _('New Tab'),
      keys: ['<Control>t'],
      menus: ['windows'],
      run: () => tabs.open(stateFor(workspace.pane.folder)),
    },
    {
      name: 'close-tab',
      title: _('Close Tab or Window'),
      keys: ['<Control>w'],
      run: () => tabs.close(workspace.pane),
    },
    {
      name: 'reopen-tab',
      title: _('Reopen Closed Tab'),
      keys: ['<Control><Shift>t'],
      menus: ['places'],
      hides: true,
      enabled: () => closed.length > 0,
      whyNot: () => _('No tab has been closed.'),
      run: () => tabs.open(closed.pop() as ViewState),
    },
    {
      name: 'quit',
      title: _('Quit'),
      keys: ['<Control>q'],
      run: () => application?.activate_action('quit', null),
    },
  ]);
}
