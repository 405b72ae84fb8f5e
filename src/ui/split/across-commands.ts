import { idOf, pathBelow } from '../../files/identity.js';
import { can, isFolderless, isTrash } from '../../files/location.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { toggles } from '../commands/commands.js';
import { pickFolder } from '../dialogs/folder-picker.js';
import { stateFor } from '../pane/pane.js';
import type { Jobs } from '../operations/jobs.js';
import { filesOf, mayActOn } from '../operations/selection.js';
import type { Workspace } from '../workspace/workspace.js';
import { Comparing } from './comparing.js';

/** What takes both panes: comparing them, and sending files across. */
export function addAcrossCommands(workspace: Workspace, jobs: Jobs): void {
  const { tabs, commands } = workspace;
  let comparing: Comparing | null = null;

  async function openOtherSide(): Promise<void> {
    const wording = { heading: _('Compare With'), verb: _('C_ompare') };
    const options = { remembers: false, other: tabs.current.folder };
    const folder = await pickFolder(workspace, wording, options);
    if (folder && !tabs.other) tabs.openSecond(stateFor(folder));
  }

  async function toggleComparing(): Promise<void> {
    if (comparing) return comparing.scope.close();
    if (!tabs.other) await openOtherSide();
    if (!tabs.other) return;
    comparing = new Comparing(workspace);
    commands.queueUpdate();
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

  const canSend = () =>
    !!tabs.other && can('write', tabs.other.folder) && !isFolderless(tabs.other.folder);
  function whyNotSend(): string {
    if (!tabs.other) return _('Open a second pane first, with Two Panes.');
    return canSend()
      ? _('This does not work in the Trash.')
      : _('Nothing can be put into the other pane’s folder.');
  }
  commands.addForRows([
    {
      name: 'copy-across',
      title: _('Copy to Other Pane'),
      keys: ['<Control>F5'],
      menus: ['clipboard'],
      needs: ['selection'],
      enabled: () => canSend() && !isTrash(tabs.current.folder),
      whyNot: whyNotSend,
      run: () => send('copy'),
    },
    {
      name: 'move-across',
      title: _('Move to Other Pane'),
      keys: ['<Control>F6'],
      menus: ['send'],
      needs: ['selection', 'remove'],
      enabled: canSend,
      whyNot: whyNotSend,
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
      enabled: () => !tabs.sides.some(({ folder }) => isTrash(folder)),
      whyNot: () => _('This does not work in the Trash.'),
      checked: () => comparing !== null,
      run: toggleComparing,
    },
    {
      name: 'quick-compare',
      title: _('Compare by Size and Date'),
      ...toggles(workspace.settings, 'quick-compare'),
    },
    {
      name: 'stop-comparing',
      title: _('Stop Comparing'),
      keys: ['Escape'],
      inTree: true,
      enabled: () => comparing !== null,
      whyNot: () => _('Nothing is being compared.'),
      run: toggleComparing,
    },
  ]);
}
