import { isLocal } from '../../files/identity.js';
import { _, format } from '../../platform/i18n.js';
import { inFlatpak } from '../../platform/sandbox.js';
import { Scope } from '../../platform/scope.js';
import { requireOnDisk } from '../../platform/virtual-folders.js';
import {
  CUSTOM_COMMANDS,
  readCommands,
  runCommand,
  suits,
  writeCommands,
  type CustomCommand,
} from '../../programs/custom.js';
import { isUsableKey } from '../commands/keys.js';
import { filesOf, mayActOn } from '../operations/selection.js';
import { pick, searchAmong } from '../dialogs/picker.js';
import type { Workspace } from '../workspace/workspace.js';
import { editCommand } from './command-editor.js';
import { watchProgram } from './launch-commands.js';

/** Looking through a larger selection at each change would slow every key. */
const MAX_TESTED = 200;

/** The user's own commands, as the actions `win.custom-1` and so on, and the dialog for them. */
export function addCustomCommands(workspace: Workspace): void {
  const { settings, commands, scope } = workspace;
  const selection = () => workspace.pane.tree.selection;

  function fits(command: CustomCommand, limit: number): boolean {
    const { size } = selection();
    if (!isLocal(workspace.pane.folderAtCursor)) return false;
    if (size === 0) return suits(command, { id: '', isFolder: true });
    return size > limit || selection().entries.every((entry) => suits(command, entry));
  }

  async function run(command: CustomCommand): Promise<void> {
    const { folder } = workspace.pane;
    const { entries } = selection();
    if (!fits(command, Infinity))
      return workspace.toast(_('The command does not suit all of these'));
    const files = entries.length > 0 ? await filesOf(entries) : [folder];
    if (!(await mayActOn(workspace, entries, _('_Run')))) return;
    const here = (entries.length > 0 && files[0].get_parent()) || folder;
    await watchProgram(workspace, command.name, async () => {
      await requireOnDisk(here, scope.cancellable);
      return runCommand(command, files, here);
    });
  }

  let added = new Scope();
  function follow(): void {
    added = added.renewed();
    const own = readCommands(settings).map((command, at) => ({
      name: `custom-${at + 1}`,
      title: command.name,
      keys:
        isUsableKey(command.key) && commands.withKey(command.key).length === 0 ? [command.key] : [],
      menus: ['custom' as const],
      inTree: true,
      // Its action's name changes with its place in the list.
      hasFixedKeys: true,
      enabled: () => fits(command, MAX_TESTED),
      whyNot: () =>
        isLocal(workspace.pane.folder)
          ? format(_('It is only for these file types: %s'), command.types)
          : _('This works only in folders on this computer.'),
      run: () => run(command),
    }));
    commands.add('files', own, added);
  }

  async function manage(): Promise<void> {
    const all = readCommands(settings);
    const options = all.map(({ name, line }, value) => ({ value, title: name, detail: line }));
    const at =
      all.length === 0
        ? 0
        : await pick(workspace, {
            heading: _('Your Commands'),
            verb: _('_Edit'),
            hint: _('A few letters of a command'),
            search: searchAmong([
              { value: all.length, title: _('New Command'), detail: '' },
              ...options,
            ]),
          });
    if (at === null) return;
    const edited = await editCommand(workspace, all.at(at), `custom-${at + 1}`);
    if (!edited) return;
    // Another window may have changed the list meanwhile.
    const now = readCommands(settings);
    const place = now.findIndex((each) => JSON.stringify(each) === JSON.stringify(all.at(at)));
    const removed = now.splice(place < 0 ? now.length : place, 1, ...edited);
    writeCommands(settings, now);
    if (edited.length > 0) return;
    const undo = () => writeCommands(settings, [...readCommands(settings), ...removed]);
    workspace.toast(_('Removed the command'), { label: _('Undo'), run: undo });
  }

  commands.add('windows', [
    {
      name: 'edit-commands',
      title: _('Your Commands…'),
      menus: ['commands'],
      hides: true,
      // A sandbox cannot start the computer's programs.
      enabled: () => !inFlatpak,
      whyNot: () => _('A Flatpak cannot start the programs of this computer.'),
      run: manage,
    },
  ]);
  if (inFlatpak) return;
  follow();
  scope.connect(settings, `changed::${CUSTOM_COMMANDS}`, follow);
  scope.listen(commands.rebound, follow);
  scope.defer(() => added.close());
}
