import { idOf, pathBelow } from '../../files/identity.js';
import { can, isTrash } from '../../files/location.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Jobs } from '../operations/jobs.js';
import { filesOf, mayActOn } from '../operations/selection.js';
import type { Workspace } from '../workspace/workspace.js';
import { Comparing } from './comparing.js';

/** What takes both panes: comparing them, and sending files across. */
export function addAcrossCommands(workspace: Workspace, jobs: Jobs): void {
  const { tabs, commands } = workspace;
  let comparing: Comparing | null = null;

  function toggleComparing(): void {
    if (comparing) return comparing.scope.close();
    comparing = new Comparing(workspace);
    comparing.scope.defer(() => {
      comparing = null;
      commands.queueUpdate();
    });
  }

  async function send(verb: 'copy' | 'move'): Promise<void> {
    const { current, other } = tabs;
    if (!other) return;
    const { entries } = current.tree.selection;
    const { folder } = other;
    // A difference belongs at the same place on the other side.
    const counterpartOf = comparing?.comparison.counterpartsOf(tabs.sides.indexOf(current));
    const root = current.folder;
    const pathFor =
      counterpartOf && ((file: Gio.File) => counterpartOf(pathBelow(root, file) ?? idOf(file)));
    const files = await filesOf(entries);
    if (!(await mayActOn(workspace, entries, verb === 'move' ? _('_Move All') : _('C_opy All'))))
      return;
    await jobs.run((operations, decisions) => operations[verb](files, folder, decisions, pathFor), {
      pane: pathFor ? null : other,
    });
  }

  const canSend = () => !!tabs.other && can('write', tabs.other.folder);
  commands.addForRows([
    {
      name: 'copy-across',
      title: _('Copy to Other Pane'),
      keys: ['<Control>F5'],
      menus: ['clipboard'],
      needs: ['selection'],
      enabled: () => canSend() && !isTrash(tabs.current.folder),
      run: () => send('copy'),
    },
    {
      name: 'move-across',
      title: _('Move to Other Pane'),
      keys: ['<Control>F6'],
      menus: ['send'],
      needs: ['selection', 'remove'],
      enabled: canSend,
      run: () => send('move'),
    },
  ]);
  commands.add('find', [
    {
      name: 'compare',
      title: _('Compare Panes'),
      keys: ['<Control><Alt>c'],
      menus: ['tools'],
      hides: true,
      enabled: () => !!tabs.other && !tabs.sides.some(({ folder }) => isTrash(folder)),
      checked: () => comparing !== null,
      run: toggleComparing,
    },
    {
      name: 'stop-comparing',
      title: _('Stop Comparing'),
      keys: ['Escape'],
      inTree: true,
      enabled: () => comparing !== null,
      run: toggleComparing,
    },
  ]);
}
