import { _ } from '../../platform/i18n.js';
import type { Mode } from '../../search/search.js';
import { toggles } from '../commands/commands.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../window/workspace.js';
import { MODES } from './find-bar.js';
import { Finder } from './finder.js';

/** Returns what starts a search in the current tab. */
export function addFind(workspace: Workspace): (text?: string) => void {
  const { commands, settings } = workspace;
  const finders = new Map<Pane, Finder>();
  const current = () => finders.get(workspace.pane);
  const enabled = () => current() !== undefined;

  function find(text?: string, mode?: Mode): void {
    const { pane } = workspace;
    let finder = current();
    if (!finder) {
      finders.set(pane, (finder = new Finder(pane, settings)));
      finder.scope.defer(() => {
        finders.delete(pane);
        commands.queueUpdate();
      });
    }
    finder.start(text, mode);
    commands.queueUpdate();
  }

  commands.add('find', [
    { name: 'find', title: _('Find by Name'), keys: ['<Control>f'], run: () => find() },
    {
      name: 'toggle-find',
      title: _('Find'),
      checked: enabled,
      run: () => (enabled() ? current()?.scope.close() : find()),
    },
    {
      name: 'find-contents',
      title: _('Find in Contents'),
      keys: ['<Control><Shift>f'],
      run: () => find(undefined, 'contents'),
    },
    {
      name: 'find-next-mode',
      title: _('Next Way to Match'),
      keys: ['<Control>m'],
      enabled,
      run: () => {
        const bar = current()?.bar;
        if (bar) bar.mode = MODES[(MODES.indexOf(bar.mode) + 1) % MODES.length];
      },
    },
    {
      name: 'find-next',
      title: _('Next Match'),
      keys: ['F3'],
      enabled,
      run: () => current()?.step(1),
    },
    {
      name: 'find-previous',
      title: _('Previous Match'),
      keys: ['<Shift>F3'],
      enabled,
      run: () => current()?.step(-1),
    },
    {
      name: 'skip-git-ignored',
      title: _('Skip What Git Ignores'),
      keys: ['<Control>i'],
      ...toggles(settings, 'skip-git-ignored'),
    },
  ]);
  return find;
}
