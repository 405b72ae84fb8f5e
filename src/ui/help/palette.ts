import { _ } from '../../platform/i18n.js';
import { pick, searchAmong } from '../dialogs/picker.js';
import type { Workspace } from '../workspace/workspace.js';
import { fullTitleOf, type Command } from '../commands/commands.js';
import { labelOfKey } from '../commands/keys.js';
import { reasonAgainst } from './reasons.js';

/** Runs any command by a few letters of its name. */
export function addPalette(workspace: Workspace): void {
  const { commands } = workspace;
  let recent: string[] = [];

  async function show(): Promise<void> {
    commands.update();
    const rank = ({ name }: Command) => recent.lastIndexOf(name);
    const options = commands.all
      .filter(({ command }) => command.fullTitle !== null)
      .map(({ command, action }) => ({
        value: { command, action },
        title: fullTitleOf(command),
        detail: commands.keysOf(command).map(labelOfKey).at(0) ?? '',
        whyNot: action.enabled ? undefined : reasonAgainst(command, workspace),
      }))
      .sort(
        (a, b) => rank(b.value.command) - rank(a.value.command) || a.title.localeCompare(b.title),
      );
    // Typed letters lead to the same command whether it can run or not, so never to another.
    const search = searchAmong(options);
    const browse = searchAmong([...options].sort((a, b) => +!!a.whyNot - +!!b.whyNot));
    const chosen = await pick<(typeof options)[0]['value']>(workspace, {
      heading: _('Commands'),
      verb: _('_Run'),
      hint: _('A few letters of a command'),
      search: (text, offer, scope) => (text.trim() ? search : browse)(text, offer, scope),
    });
    if (!chosen) return;
    const { command, action } = chosen;
    recent = [...recent.filter((name) => name !== command.name), command.name];
    // The selection may have changed with the disk meanwhile.
    commands.update();
    if (action.enabled) action.activate(null);
    else workspace.toast(reasonAgainst(command, workspace));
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
