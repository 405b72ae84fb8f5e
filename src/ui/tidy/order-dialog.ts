/** Shows what sorting, flattening or removing empty folders would do, and asks. */
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { planFlattening, planPruning } from '../../operations/order/flatten.js';
import type { OrderVerb } from '../../operations/order/jobs.js';
import type { Plan, Subject } from '../../operations/order/plan.js';
import { SORT_KEYS, Sorter, type SortKey } from '../../operations/order/sort.js';
import { Survey } from '../../operations/order/survey.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { Pacer, Timer, unlessCancelled } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { confirm, widened } from '../dialogs/dialog.js';
import { loadLayout } from '../layout.js';
import { nameLabel } from '../naming/rename-list.js';
import { roomForRows, Screenful, type RowMaker } from '../naming/screenful.js';
import { line, namedMenu, setStyle } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { rowsOf, summaryOf, type PlanRow } from './order-rows.js';

/** Something that the command can be applied to. */
export interface Candidate {
  title: string;
  /** It is only folders, so sorting looks into them from the start. */
  isDeep?: boolean;
  subject(cancellable: Gio.Cancellable): Promise<Subject>;
}

const MAX_ROWS = 16;
/** In pixels, for each level. Deeper ones would leave no room for the name. */
const INDENT = 14;
const MAX_INDENTS = 5;
/** In milliseconds. */
const PROGRESS_INTERVAL = 200;
/** With more files, the folders would be lost among them, so those are shown alone at first. */
const FEW_FILES = 50;
/** The summary grows to about so many lines, at full width and in a narrow window. */
const SUMMARY_LINES = { wide: 2, narrow: 4 };

function planRowsIn(grid: Gtk.Grid): RowMaker<PlanRow> {
  return (row) => {
    const icon = new Gtk.Image();
    const name = nameLabel();
    const note = new Gtk.Label({ ellipsize: Pango.EllipsizeMode.MIDDLE, xalign: 1 });
    // Long texts must neither widen the dialog nor crowd the name out.
    name.set({ width_chars: 9 });
    note.set({ max_width_chars: 28, css_classes: ['dim-label', 'caption', 'numeric'] });
    grid.attach(line(6, [icon, name, note]), 0, row, 1, 1);
    return (item = { depth: 0, icon: '', name: '', note: '' }) => {
      const margin_start = Math.min(item.depth, MAX_INDENTS) * INDENT;
      icon.set({ icon_name: item.icon, visible: item.icon !== '', margin_start });
      name.set({ label: item.name, tooltip_text: item.name });
      note.set({ label: item.note, tooltip_text: item.note });
      setStyle(name, 'heading', item.icon === '');
    };
  };
}

/** Reads one subject once, for all the plans that are asked of it. */
class Planner {
  #survey: Survey | undefined;
  #sorter: Sorter | undefined;
  #ready: Promise<Plan | Sorter>;

  constructor(verb: OrderVerb, candidate: Candidate, isDeep: boolean, { cancellable }: Scope) {
    this.#ready = candidate.subject(cancellable).then(async ({ root, items }) => {
      const survey = (this.#survey = new Survey(root, cancellable, verb === 'prune'));
      if (verb === 'sort') return (this.#sorter = new Sorter(survey, items, isDeep));
      return (verb === 'flatten' ? planFlattening : planPruning)(survey, items);
    });
  }

  async plan(key: SortKey, cancellable: Gio.Cancellable): Promise<Plan> {
    const ready = await unlessCancelled(this.#ready, cancellable);
    return ready instanceof Sorter ? ready.plan(key, cancellable) : ready;
  }

  get progress(): string {
    const { read = 0, total = 0 } = this.#sorter?.dates ?? {};
    if (read < total) return format(_('Reading dates… %1$d of %2$d'), read, total);
    return formatCount('Reading… %d item', 'Reading… %d items', this.#survey?.seen ?? 0);
  }
}

/** A drop-down whose button cannot be widened by a long name. */
function offer(menu: Gtk.DropDown, name: string, titles: string[], scope: Scope): void {
  const factory = new Gtk.SignalListItemFactory();
  scope.connect(factory, 'setup', (_factory, item) => {
    const label = new Gtk.Label({
      ellipsize: Pango.EllipsizeMode.MIDDLE,
      max_width_chars: 36,
      xalign: 0,
    });
    (item as Gtk.ListItem).set_child(label);
  });
  scope.connect(factory, 'bind', (_factory, object) => {
    const { child, item } = object as Gtk.ListItem;
    (child as Gtk.Label).set_label((item as Gtk.StringObject).string);
  });
  menu.set({ factory, model: Gtk.StringList.new(titles), sensitive: titles.length > 1 });
  namedMenu(menu, name);
}

/** Gives the plan that was agreed to, and what it is for. The first candidate is chosen at first. */
export async function askForPlan<C extends Candidate>(
  workspace: Workspace,
  verb: OrderVerb,
  candidates: C[],
): Promise<{ plan: Plan; candidate: C } | null> {
  const form = loadLayout('tidy/order.ui', {
    content: Gtk.Box,
    subject: Gtk.DropDown,
    key: Gtk.DropDown,
    options: Gtk.FlowBox,
    isDeep: Gtk.CheckButton,
    showsFiles: Gtk.CheckButton,
    rows: Gtk.Grid,
    scrollbar: Gtk.Scrollbar,
    summary: Gtk.Label,
  });
  const { content, subject, key, options, isDeep, showsFiles, summary } = form;
  const [heading, label] = {
    sort: [_('Sort into Folders'), _('_Sort')],
    flatten: [_('Flatten'), _('_Flatten')],
    prune: [_('Remove Empty Folders'), _('_Remove')],
  }[verb];
  const keyTitles: Record<SortKey, string> = {
    month: _('By year and month taken'),
    year: _('By year taken'),
    day: _('By year, month and day taken'),
    type: _('By type'),
  };
  key.visible = options.visible = verb === 'sort';
  isDeep.active = candidates[0].isDeep ?? false;
  // Or Tab would stop twice at each option.
  for (const cell of options as unknown as Iterable<Gtk.Widget>) cell.set_focusable(false);
  let agreed = null as { plan: Plan; candidate: C } | null;

  const isAccepted = await confirm(workspace, [label, 'suggested'], {
    heading,
    extra: widened(workspace, content),
    steer({ setEnabled }, scope) {
      offer(
        subject,
        _('Apply To'),
        candidates.map(({ title }) => title),
        scope,
      );
      offer(
        key,
        _('Sort By'),
        SORT_KEYS.map((each) => keyTitles[each]),
        scope,
      );
      summary.label = '\n'.repeat(SUMMARY_LINES[workspace.isNarrow ? 'narrow' : 'wide'] - 1);
      summary.height_request = summary.get_layout().get_pixel_size()[1];
      const size = { room: roomForRows(workspace, form), most: MAX_ROWS };
      const list = new Screenful(form, size, planRowsIn(form.rows), scope);
      list.takePageKeys(content.get_parent() ?? content);
      const tell = (text: string, isError = false) =>
        summary.set({ label: text, css_classes: ['caption', isError ? 'error' : 'dim-label'] });
      let reading = new Scope();
      let working = new Scope();
      let planner: Planner;
      let decidesOnFiles = true;

      async function update(): Promise<void> {
        const own = (working = working.renewed());
        const { cancellable } = own;
        const candidate = candidates[subject.selected];
        const ticker = new Timer(
          () => [tell(planner.progress), ticker.start(PROGRESS_INTERVAL)],
          own,
        );
        agreed = null;
        setEnabled('accept', false);
        list.show([]);
        tell('');
        ticker.start(PROGRESS_INTERVAL);
        try {
          const plan = await planner.plan(SORT_KEYS[key.selected], cancellable);
          if (own.closed) return;
          if (decidesOnFiles && (verb !== 'sort' || plan.groups.length <= FEW_FILES))
            // That comes back here.
            return showsFiles.set_active(true);
          const rows = await rowsOf(plan, showsFiles.active, new Pacer(cancellable));
          if (own.closed) return;
          list.show(rows);
          tell(summaryOf(verb, plan));
          if (plan.groups.length + plan.removed.size > 0) agreed = { plan, candidate };
          setEnabled('accept', agreed !== null);
        } catch (error) {
          if (!own.closed) tell(causeOf(error), true);
        } finally {
          ticker.stop();
        }
      }

      function readAgain(): void {
        reading = reading.renewed();
        planner = new Planner(verb, candidates[subject.selected], isDeep.active, reading);
        inBackground(update());
      }

      scope.connect(subject, 'notify::selected', readAgain);
      scope.connect(isDeep, 'toggled', readAgain);
      scope.connect(key, 'notify::selected', () => inBackground(update()));
      scope.connect(showsFiles, 'toggled', () => {
        decidesOnFiles = false;
        inBackground(update());
      });
      scope.defer(() => [working.close(), reading.close()]);
      readAgain();
    },
  });
  return isAccepted ? agreed : null;
}
