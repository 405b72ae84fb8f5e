import { _ } from '../../platform/i18n.js';
import { pick, searchAmong } from '../dialogs/picker.js';
import type { Workspace } from '../workspace/workspace.js';
import { labelOfKey } from '../commands/keys.js';

/** Runs any command by a few letters of its name. */
export function addPalette(workspace: Workspace): void {
  const { commands } = workspace;
  let recent: string[] = [];

  async function show(): Promise<void> {
    commands.update();
    const rank = (name: string) => recent.lastIndexOf(name);
    const options = commands.all
      .filter(({ command, action }) => action.enabled && command.fullTitle !== null)
      .map(({ command: { fullTitle, title, keys }, action }) => ({
        value: action,
        title: fullTitle ?? title,
        detail: keys?.length ? labelOfKey(keys[0]) : '',
      }))
      .sort((a, b) => rank(b.value.name) - rank(a.value.name) || a.title.localeCompare(b.title));
    const action = await pick(workspace, {
      heading: _('Commands'),
      verb: _('_Run'),
      hint: _('A few letters of a command'),
      search: searchAmong(options),
    });
    if (!action) return;
    recent = [...recent.filter((name) => name !== action.name), action.name];
    // The selection may have changed with the disk meanwhile.
    commands.update();
    action.activate(null);
  }

  commands.add('windows', [
    {
      name: 'command-palette',
      title: _('Find a Command…'),
      fullTitle: null,
      keys: ['<Control><Shift>p'],
      menus: ['commands'],
      run: show,
    },
  ]);
}
