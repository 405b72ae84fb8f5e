import { locationOf } from '../../files/location.js';
import { _ } from '../../platform/i18n.js';
import type { Command } from '../commands/commands.js';
import type { Workspace } from '../workspace/workspace.js';

/** Why a command that is disabled cannot run. */
export function reasonAgainst(command: Command, { commands, pane }: Workspace): string {
  const unmet = command.needs?.filter((need) => !commands.isMet(need)) ?? [];
  // The place comes first, since no selection would help there.
  const ability = unmet.find((need) => need !== 'selection' && need !== 'folder');
  if (ability) {
    const { kind, refusal } = locationOf(pane.folder);
    if (refusal && (ability === 'write' || ability === 'remove')) return refusal();
    if (kind === 'archive') return _('This does not work in an archive.');
    if (kind === 'trash') return _('This does not work in the Trash.');
    if (kind === 'server') return _('This works only in folders on this computer.');
    return _('This does not work in this kind of place.');
  }
  if (unmet.includes('folder')) return _('Go to a folder first.');
  if (unmet.length > 0) return _('Select a file or a folder first.');
  return command.whyNot?.() ?? _('This does not apply here at the moment.');
}
