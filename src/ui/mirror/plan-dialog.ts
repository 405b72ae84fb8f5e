/** Shows the plan of an Update or a Mirror, before anything is changed. */
import Gtk from 'gi://Gtk?version=4.0';

import type { Item } from '../../compare/mirror/differ.js';
import { isMatch, type Mirroring, type Plan } from '../../compare/mirror/plan.js';
import { displayPathOf } from '../../files/labels.js';
import { savedPairs } from '../../places/pairs.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { confirm, widened } from '../dialogs/dialog.js';
import { loadLayout } from '../layout.js';
import { changePairs } from '../places/pair-actions.js';
import { namedMenu, setStyle } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { identityOf, planOf } from './mirroring.js';
import { PlanList } from './plan-list.js';
import { notesOn, titlesOf, verdictOf, warningOf } from './wording.js';

/** In milliseconds. */
const PROGRESS_INTERVAL = 200;
/** In pixels: the dialog's heading and buttons, and the margins in and around it. */
const FRAME_HEIGHT = 270;
const MAX_HEIGHT = 520;

export interface Agreement {
  plan: Plan;
  /** Those that were not left out. */
  items: Item[];
}

const progressText = (step: 'listing' | 'reading', count: number) =>
  step === 'listing'
    ? formatCount('Comparing… %d item listed', 'Comparing… %d items listed', count)
    : formatCount('Comparing… %d file read', 'Comparing… %d files read', count);

/** Null if it was cancelled. A saved pair learns what the plan has found. */
export async function askAboutPlan(
  workspace: Workspace,
  mirroring: Mirroring,
): Promise<Agreement | null> {
  const form = loadLayout('mirror/plan.ui', {
    content: Gtk.Box,
    method: Gtk.DropDown,
    save: Gtk.Button,
    state: Gtk.Box,
    spinner: Gtk.Spinner,
    status: Gtk.Label,
    warning: Gtk.Label,
    groups: Gtk.Box,
    scroller: Gtk.ScrolledWindow,
    list: Gtk.ListView,
    notes: Gtk.Label,
  });
  const { method, save, spinner, status, scroller, notes } = form;
  const { source, target, removes } = mirroring;
  const pair = identityOf(mirroring);
  const [from, to] = titlesOf(source, target);
  method.model = Gtk.StringList.new([_('By size and date'), _('By contents')]);
  method.selected = mirroring.isQuick ? 0 : 1;
  namedMenu(method, _('How Files Are Compared'));

  // A dialog that grew when the plan came could leave its buttons off the screen.
  const height = Math.min(MAX_HEIGHT, workspace.window.get_height() - FRAME_HEIGHT);
  widened(workspace, form.content).height_request = Math.max(0, height);

  const scope = new Scope(workspace.scope);
  const list = new PlanList(form.list, form.groups, scope);
  let planning = new Scope();
  let found = null as { plan: Plan; isQuick: boolean; matched: number | null } | null;
  let progress = '';
  const showProgress = new Timer(() => status.set_label(progress), scope);

  function tell(label: string, state: 'working' | 'refused' | 'done'): void {
    showProgress.stop();
    spinner.set({ visible: state === 'working', spinning: state === 'working' });
    status.set_label(label);
    form.state.set_visible(label !== '');
    setStyle(status, 'error', state === 'refused');
  }

  function show(): void {
    list.show(found?.plan ?? null);
    scroller.set_visible(list.length > 0);
    form.state.set_vexpand(list.length === 0);
    const warning = found ? warningOf(found.plan) : '';
    form.warning.set({ label: warning, visible: warning !== '' });
    notes.set({ label: found ? notesOn(found.plan, found.isQuick) : '', visible: found !== null });
    save.set_sensitive(found !== null && !savedPairs.find(pair));
  }

  async function makePlan(): Promise<void> {
    const own = (planning = planning.renewed());
    const isQuick = method.selected === 0;
    const started = Math.floor(Date.now() / 1000);
    found = null;
    show();
    tell(_('Comparing…'), 'working');
    try {
      const plan = await planOf({ ...mirroring, isQuick }, own.cancellable, (...news) => {
        if (own.closed) return;
        progress = progressText(...news);
        showProgress.start(PROGRESS_INTERVAL);
      });
      if (own.closed) return;
      const matched = isMatch(plan) ? started : null;
      found = { plan, isQuick, matched };
      tell(verdictOf(plan, removes), 'done');
      show();
      const news = { isQuick, drives: plan.drives, ...(matched && { matched }) };
      await changePairs(workspace, savedPairs.update(pair, news));
    } catch (error) {
      if (!own.closed) tell(causeOf(error), 'refused');
    }
  }

  async function savePair(): Promise<void> {
    if (!found) return;
    const { plan, isQuick, matched } = found;
    // Translators: the name of a pair of folders, the source and the target.
    const name = format(_('%1$s to %2$s'), from, to);
    await savedPairs.add({ ...pair, name, isQuick, drives: plan.drives, matched });
    workspace.toast(format(_('“%s” is now in the sidebar'), name));
    if (scope.closed) return;
    method.grab_focus();
    save.set_sensitive(false);
  }

  const [sourcePath, targetPath] = [source, target].map(displayPathOf);
  const isAccepted = await confirm(
    workspace,
    removes ? [_('_Mirror'), 'destructive'] : [_('_Update'), 'suggested'],
    {
      heading: format(
        removes ? _('Mirror “%1$s” to “%2$s”') : _('Update “%2$s” from “%1$s”'),
        from,
        to,
      ),
      body: [format(_('Source: %s'), sourcePath), format(_('Target: %s'), targetPath)].join('\n'),
      extra: form.content,
      steer({ setEnabled }, dialogScope) {
        dialogScope.defer(() => [planning.close(), scope.close()]);
        scope.listen(list.changed, () => setEnabled('accept', list.chosen.length > 0));
        scope.connect(method, 'notify::selected', () => inBackground(makePlan()));
        scope.connect(save, 'clicked', () => void changePairs(workspace, savePair()));
        inBackground(makePlan());
      },
    },
  );
  return isAccepted && found ? { plan: found.plan, items: list.chosen } : null;
}
