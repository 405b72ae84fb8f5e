/** Narrows both panes to where they differ. */
import type { Files } from '../../files/file-list.js';
import { Comparison, SameFolder } from '../../compare/comparison.js';
import type { Difference } from '../../compare/protocol.js';
import { pathBelow } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import { _, format, ngettext } from '../../platform/i18n.js';
import { SerialTask, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Narrowing } from '../pane/narrowing.js';
import type { Pane } from '../pane/pane.js';
import type { Page } from '../pane/root-page.js';
import { SEPARATOR } from '../status/summary.js';
import type { RowState } from '../tree/row-state.js';
import type { Workspace } from '../workspace/workspace.js';

const SHOW_INTERVAL = 1000;
/** FAT keeps dates to two seconds. */
const DATE_SLACK = 2;

function decorate(state: RowState, { sides, problem, isOneItem }: Difference, side: number): void {
  const here = sides[side];
  const there = sides[1 - side];
  const mark = (letter: string, style: string, label: string) => {
    state.badge = { letter, style, label };
    state.note = [label, state.note].filter(Boolean).join(SEPARATOR);
  };
  if (problem) mark('?', 'error', format(_('Not compared: %s'), problem));
  else if (isOneItem) mark('=', 'warning', _('Not a copy: both sides show the same item'));
  else if (!here || !there) mark('+', 'success', _('Only here'));
  else if (here.modified > there.modified + DATE_SLACK)
    mark('≠', 'warning', _('Differs, newer here'));
  else if (here.modified < there.modified - DATE_SLACK)
    mark('≠', 'warning', _('Differs, older here'));
  else mark('≠', 'warning', _('Differs'));
}

function summaryOf(differences: Difference[], side: number): string {
  const count = (test: (difference: Difference) => unknown) => differences.filter(test).length;
  const unread = count(({ problem }) => problem);
  const shared = count(({ isOneItem }) => isOneItem);
  const here = count(({ sides, problem }) => !problem && !sides[1 - side]);
  const there = count(({ sides, problem }) => !problem && !sides[side]);
  const differing = differences.length - here - there - unread - shared;
  return [
    here > 0 && format(ngettext('%d only here', '%d only here', here), here),
    there > 0 && format(ngettext('%d only there', '%d only there', there), there),
    differing > 0 && format(ngettext('%d differs', '%d differ', differing), differing),
    shared > 0 && format(ngettext('%d not a copy', '%d not copies', shared), shared),
    unread > 0 && format(ngettext('%d not compared', '%d not compared', unread), unread),
  ]
    .filter(Boolean)
    .join(SEPARATOR);
}

function emptyPage(isDone: boolean, comparison: Comparison): Page {
  const buttons: Page['buttons'] = [[_('Show All Files'), 'win.compare']];
  const page = (title: string, text: string) => ({
    icon: 'view-dual-symbolic',
    title,
    text,
    buttons,
  });
  if (!isDone) return page(_('Comparing…'), '');
  const verdict = (title: string, text: string) => {
    const doubt = _(
      'This kind of drive does not show whether they are copies, or the same files under two names.',
    );
    return page(title, comparison.mayBeSameFolder ? `${text} ${doubt}` : text);
  };
  return comparison.differences.size > 0
    ? verdict(_('Nothing Extra Here'), _('All that this side holds is on the other side too.'))
    : verdict(_('No Differences'), _('Both sides hold the same files, byte for byte.'));
}

export interface ShownComparison {
  comparison: Comparison;
  /** It also closes when either pane shows something else. */
  scope: Scope;
}

export function showComparison(workspace: Workspace, panes: Pane[]): ShownComparison {
  const scope = new Scope();
  const comparison = new Comparison([panes[0].folder, panes[1].folder]);
  const narrowings = panes.map((pane) => new Narrowing(pane));
  /** For each side, by the paths there. */
  const shown = panes.map(() => new Map<NameId, Difference>());
  let isDone = false;

  async function show(): Promise<void> {
    const differences = [...comparison.differences.values()];
    const page = emptyPage(isDone, comparison);
    for (const [side, pane] of panes.entries()) {
      shown[side] = new Map(differences.map((each) => [each.paths[side], each]));
      const rows = differences.flatMap(({ paths, sides: { [side]: here } }) =>
        here ? { path: paths[side], isFolder: here.isFolder } : [],
      );
      // The first rows bring the cursor to a difference.
      await narrowings[side].show(rows, {
        afresh: rows.length > 0 && pane.tree.root.rowCount === 0,
      });
      if (scope.closed) return;
      pane.describe(summaryOf(differences, side), page);
    }
  }

  async function compare(): Promise<void> {
    if (!comparison.isOutdated) return;
    isDone = false;
    const activity = workspace.status.begin(_('Comparing…'), () => scope.close());
    const stopListening = comparison.progressed.connect((count) => {
      activity.update(format(ngettext('Comparing… %d item', 'Comparing… %d items', count), count));
      interval.start(SHOW_INTERVAL);
    });
    try {
      await comparison.update(scope.cancellable);
      isDone = !comparison.isOutdated;
      showing.request();
    } catch (error) {
      if (error instanceof SameFolder) workspace.toast(error.message);
      else if (!isCancelled(error))
        workspace.toast(format(_('Could not compare: %s'), causeOf(error)));
      scope.close();
    } finally {
      stopListening();
      interval.stop();
      activity.end();
    }
  }

  const showing = new SerialTask(show, () => {}, scope);
  const comparing = new SerialTask(compare, () => {}, scope);
  const interval = new Timer(() => showing.request());
  function compareAgain(files: Files | null): void {
    comparison.invalidate(files);
    comparing.request();
  }

  panes.forEach((pane, side) => {
    scope.listen(pane.view.painter.decorating, (state) => {
      const difference = shown[side].get(pathBelow(pane.folder, state.entry.file) ?? '');
      if (difference && narrowings[side].isShown) decorate(state, difference, side);
    });
    scope.listen(pane.refreshed, () => compareAgain(null));
    scope.listen(pane.rootChanged, () => scope.close());
    scope.listen(pane.treeReplaced, () => narrowings[side].wasReplaced && scope.close());
    scope.defer(pane.scope.defer(() => scope.close()));
    scope.defer(() => narrowings[side].end());
    narrowings[side].begin();
  });
  scope.listen(panes[0].filesChanged, compareAgain);
  scope.listen(workspace.tabs.sidesChanged, () => scope.close());
  showing.request();
  comparing.request();
  return { comparison, scope };
}
