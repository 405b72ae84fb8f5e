import { printable } from '../../files/names.js';
import { savedPairs, type SavedPair } from '../../places/pairs.js';
import { causeOf } from '../../platform/errors.js';
import { _, format } from '../../platform/i18n.js';
import { askForName } from '../dialogs/dialog.js';
import type { Workspace } from '../workspace/workspace.js';

/** Never rejects: a failure becomes a toast. */
export function changePairs(workspace: Workspace, change: Promise<void>): Promise<void> {
  return change.catch((error: unknown) =>
    workspace.toast(format(_('Could not change the saved pairs: %s'), causeOf(error))),
  );
}

export async function renamePair(workspace: Workspace, pair: SavedPair): Promise<void> {
  const wording = { heading: _('Rename Pair'), verb: _('Rename'), name: pair.name };
  const name = await askForName(workspace, wording);
  if (name) await changePairs(workspace, savedPairs.update(pair, { name }));
}

export function removePair(workspace: Workspace, pair: SavedPair): Promise<void> {
  const at = savedPairs.all.findIndex(({ id }) => id === pair.id);
  const undo = { label: _('Undo'), run: () => changePairs(workspace, savedPairs.add(pair, at)) };
  const tell = () =>
    workspace.toast(format(_('Removed “%s” from the sidebar'), printable(pair.name)), undo);
  return changePairs(workspace, savedPairs.remove(pair).then(tell));
}
