/** Narrows both panes to where they differ. */
import type { DiskChange } from '../../files/disk-change.js';
import type { Files } from '../../files/file-list.js';
import { Comparison, SameFolder } from '../../compare/comparison.js';
import type { Difference } from '../../compare/protocol.js';
import type { NameId } from '../../files/names.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { endedWith } from '../../platform/progress.js';
import { SerialTask, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import type { Page } from '../pane/root-page.js';
import { ResultsController } from '../results/controller.js';
import type { Provider, ProviderHost, Summary } from '../results/provider.js';
import type { RowBadge, RowState } from '../view/row-state.js';
import type { Workspace } from '../workspace/workspace.js';

const SHOW_INTERVAL = 1000;
/** FAT keeps dates to two seconds. */
const DATE_SLACK = 2;

function badgeFor({ sides, problem, isOneItem }: Difference, side: number): RowBadge {
  const here = sides[side];
  const there = sides[1 - side];
  const badge = (letter: string, style: string, label: string) => ({ letter, style, label });
  if (problem) return badge('?', 'error', format(_('Not compared: %s'), problem));
  if (isOneItem) return badge('=', 'warning', _('Not a copy: both sides show the same item'));
  if (!here || !there) return badge('+', 'success', _('Only here'));
  const lead = here.modified - there.modified;
  if (Math.abs(lead) <= DATE_SLACK) return badge('≠', 'warning', _('Differs'));
  return badge('≠', 'warning', lead > 0 ? _('Differs, newer here') : _('Differs, older here'));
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

/** One pane's side of a comparison. */
class Side implements Provider {
  #host!: ProviderHost;
  /** By their paths on this side. */
  #shown = new Map<NameId, Difference>();
  #isDone = false;

  constructor(
    private readonly comparing: Comparing,
    private readonly side: number,
  ) {}

  start(host: ProviderHost): void {
    this.#host = host;
    host.scope.defer(() => this.comparing.scope.close());
  }

  update(change: DiskChange | null): void {
    // Both sides hear of an operation.
    if (!change || (change.isOurs && this.side === 0)) this.comparing.again(change?.files ?? null);
  }

  async show(differences: Difference[], isDone: boolean): Promise<void> {
    const { side } = this;
    const { pane, rows } = this.#host;
    this.#shown = new Map(differences.map((each) => [each.paths[side], each]));
    const files = differences.flatMap(({ paths, sides: { [side]: here } }) =>
      here ? { path: paths[side], isFolder: here.isFolder } : [],
    );
    // The first rows bring the cursor to a difference.
    await rows.show(files, { afresh: files.length > 0 && pane.tree.root.rowCount === 0 });
    this.#isDone = isDone;
    this.#host.describe();
  }

  decorate(row: RowState, path: NameId): void {
    const difference = this.#shown.get(path);
    if (!difference) return;
    const badge = badgeFor(difference, this.side);
    row.badges.push(badge);
    row.notes.unshift({ text: badge.label });
  }

  summarize(): Summary {
    const { side } = this;
    const differences = [...this.#shown.values()];
    const count = (test: (difference: Difference) => unknown) => differences.filter(test).length;
    const unread = count(({ problem }) => problem);
    const shared = count(({ isOneItem }) => isOneItem);
    const here = count(({ sides, problem }) => !problem && !sides[1 - side]);
    const there = count(({ sides, problem }) => !problem && !sides[side]);
    const differing = differences.length - here - there - unread - shared;
    const gap = unread > 0 ? formatCount('%d not compared', '%d not compared', unread) : '';
    return {
      counts: [
        here > 0 && formatCount('%d only here', '%d only here', here),
        there > 0 && formatCount('%d only there', '%d only there', there),
        differing > 0 && formatCount('%d differs', '%d differ', differing),
        shared > 0 && formatCount('%d not a copy', '%d not copies', shared),
      ],
      progress: this.#isDone ? endedWith([gap]) : { state: 'running', text: gap },
      emptyPage: emptyPage(this.#isDone, this.comparing.comparison),
    };
  }
}

export class Comparing {
  /** It also closes when either pane shows something else. */
  readonly scope = new Scope();
  readonly comparison: Comparison;
  #sides = [new Side(this, 0), new Side(this, 1)];
  #isDone = false;
  #showing = this.#task(() => this.#show());
  #comparing = this.#task(() => this.#compare());

  constructor(private readonly workspace: Workspace) {
    const { sides, sidesChanged } = workspace.tabs;
    this.comparison = new Comparison([sides[0].folder, sides[1].folder]);
    sides.forEach((pane, at) => new ResultsController(pane, this.#sides[at], this.scope));
    this.scope.listen(sidesChanged, () => this.scope.close());
    this.#showing.request();
    this.#comparing.request();
  }

  /** With null, everything. */
  again(files: Files | null): void {
    this.comparison.invalidate(files);
    this.#comparing.request();
  }

  #task(work: () => Promise<void>): SerialTask {
    return new SerialTask(work, () => {}, this.scope);
  }

  async #show(): Promise<void> {
    const differences = [...this.comparison.differences.values()];
    const isDone = this.#isDone;
    for (const side of this.#sides) await side.show(differences, isDone);
  }

  async #compare(): Promise<void> {
    const { comparison, workspace } = this;
    if (!comparison.isOutdated) return;
    this.#isDone = false;
    const scope = new Scope(this.scope);
    const interval = new Timer(() => this.#showing.request(), scope);
    const activity = workspace.status.begin(_('Comparing…'), () => this.scope.close());
    scope.defer(activity.end);
    scope.listen(comparison.progressed, (count) => {
      activity.update(formatCount('Comparing… %d item', 'Comparing… %d items', count));
      interval.start(SHOW_INTERVAL);
    });
    try {
      await comparison.update(scope.cancellable);
      this.#isDone = !comparison.isOutdated;
      this.#showing.request();
    } catch (error) {
      if (error instanceof SameFolder) workspace.toast(error.message);
      else if (!isCancelled(error))
        workspace.toast(format(_('Could not compare: %s'), causeOf(error)));
      this.scope.close();
    } finally {
      scope.close();
    }
  }
}
