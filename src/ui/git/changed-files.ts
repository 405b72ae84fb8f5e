import type { GitService } from '../../git/service.js';
import { inBackground } from '../../platform/errors.js';
import { _, format, ngettext } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { Narrowing } from '../pane/narrowing.js';
import type { Pane } from '../pane/pane.js';
import { SEPARATOR } from '../status/summary.js';

const MAX_SHOWN = 1000;

/** Narrows a pane to the files that git sees changes in, until the returned scope is closed. */
export function showChangedFiles(pane: Pane, git: GitService): Scope {
  const scope = new Scope();
  const narrowing = new Narrowing(pane);

  async function show(): Promise<void> {
    const all = git.changedBelow(pane.folder);
    const present = all.filter(({ status }) => status !== 'deleted');
    const wanted = present.slice(0, MAX_SHOWN).map(({ path }) => ({ path, isFolder: false }));
    await narrowing.show(wanted);
    const count = wanted.length;
    const more = present.length - wanted.length;
    const deleted = all.length - present.length;
    const summary = [
      format(ngettext('%d changed file', '%d changed files', count), count),
      more > 0 && format(ngettext('%d more not shown', '%d more not shown', more), more),
      deleted > 0 && format(ngettext('%d deleted', '%d deleted', deleted), deleted),
    ];
    pane.describe(summary.filter(Boolean).join(SEPARATOR), {
      icon: 'object-select-symbolic',
      title: _('No Changed Files'),
      text: _('Git sees no changes below this folder.'),
      buttons: [[_('Show All Files'), 'win.changed-only']],
    });
  }

  scope.defer(git.watchBelow(pane.folder));
  scope.listen(git.changed, () => inBackground(show()));
  scope.listen(pane.rootChanged, () => scope.close());
  scope.listen(pane.treeReplaced, () => narrowing.wasReplaced && scope.close());
  scope.defer(pane.scope.defer(() => scope.close()));
  scope.defer(() => narrowing.end());
  narrowing.begin();
  inBackground(show());
  return scope;
}
