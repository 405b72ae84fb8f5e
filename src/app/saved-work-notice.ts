import { displayPathOf } from '../files/labels.js';
import { takeSavedWorkNotice } from '../operations/archives/saved-work.js';
import type { Operations } from '../operations/operations.js';
import { _, format } from '../platform/i18n.js';
import type { Window } from '../ui/window/window.js';

/** Clears up after the last run, and says where the files are that were saved inside its archives. */
export async function reportSavedWork(operations: Operations, window: Window): Promise<void> {
  await operations.sweep();
  const folder = window.scope.closed ? null : await takeSavedWorkNotice();
  if (!folder) return;
  window.toast(format(_('What you saved inside an archive is in “%s”'), displayPathOf(folder)), {
    label: _('Show'),
    run: () => window.pane.navigate(folder),
  });
}
