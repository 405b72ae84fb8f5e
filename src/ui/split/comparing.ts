/** Narrows both panes to where they differ, row for row. */
import { Comparison, SameFolder } from '../../compare/comparison.js';
import type { Files } from '../../files/file-list.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { SerialTask, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { MatchTree } from '../../tree/match-tree.js';
import type { Pane } from '../pane/pane.js';
import { ResultsController } from '../results/controller.js';
import type { Workspace } from '../workspace/workspace.js';
import { Lockstep } from './lockstep.js';
import { RowPairs } from './row-pairs.js';
import { shareViewAndOrder } from './shared-order.js';
import { Side } from './side.js';

const SHOW_INTERVAL = 1000;

export class Comparing {
  /** It also closes when either pane shows something else. */
  readonly scope = new Scope();
  comparison: Comparison;
  /** Those on show. */
  pairs: RowPairs;
  #panes: Pane[];
  #sides: Side[];
  #lockstep: Lockstep;
  #isDone = false;
  #wasDone = false;
  /** Of the update that is running. */
  #updating = new Scope();
  #showing = this.#task(() => this.#lockstep.hold(() => this.#show()));
  #comparing = this.#task(() => this.#compare());

  constructor(private readonly workspace: Workspace) {
    const { tabs, settings } = workspace;
    const { scope } = this;
    this.#panes = tabs.sides;
    this.comparison = this.#newComparison();
    this.pairs = new RowPairs(this.comparison);
    shareViewAndOrder(this.#panes, () => this.pairs, scope);
    this.#lockstep = new Lockstep(tabs, () => this.pairs, scope);
    this.#sides = [new Side(this, 0), new Side(this, 1)];
    this.#panes.forEach((pane, at) => new ResultsController(pane, this.#sides[at], scope));
    scope.listen(tabs.sidesChanged, () => scope.close());
    scope.connect(settings, 'changed::quick-compare', () => {
      this.comparison = this.#newComparison();
      this.#updating.close();
      this.#begin();
    });
    this.#begin();
  }

  /** With null, everything. */
  again(files: Files | null): void {
    this.comparison.invalidate(files);
    this.#comparing.request();
  }

  #newComparison(): Comparison {
    const [first, second] = this.#panes;
    const isQuick = this.workspace.settings.get_boolean('quick-compare');
    return new Comparison([first.folder, second.folder], { isQuick });
  }

  #begin(): void {
    this.#isDone = false;
    this.#showing.request();
    this.#comparing.request();
  }

  #task(work: () => Promise<void>): SerialTask {
    return new SerialTask(work, () => {}, this.scope);
  }

  async #show(): Promise<void> {
    const isFirst = this.pairs.differences.length === 0;
    const isDone = this.#isDone;
    this.pairs = new RowPairs(this.comparison);
    // A file may have changed on one side, and so its place in the order on both.
    if (isDone && this.#wasDone) for (const { tree } of this.#panes) tree.refresh();
    this.#wasDone ||= isDone;
    await Promise.all(this.#sides.map((side) => side.show(isDone)));
    if (isFirst) await goToFirstDifference(this.workspace.pane);
  }

  async #compare(): Promise<void> {
    const { comparison, workspace } = this;
    if (!comparison.isOutdated) return;
    this.#isDone = false;
    const scope = (this.#updating = new Scope(this.scope));
    const interval = new Timer(() => this.#showing.request(), scope);
    const activity = workspace.status.begin(_('Comparing…'), () => this.scope.close());
    scope.defer(activity.end);
    scope.listen(comparison.progressed, (count) => {
      activity.update(formatCount('Comparing… %d item', 'Comparing… %d items', count));
      interval.start(SHOW_INTERVAL);
    });
    try {
      await comparison.update(scope.cancellable);
      this.#isDone = !this.comparison.isOutdated;
      this.#showing.request();
    } catch (error) {
      if (comparison !== this.comparison) return;
      if (error instanceof SameFolder) workspace.toast(error.message);
      else if (!isCancelled(error))
        workspace.toast(format(_('Could not compare: %s'), causeOf(error)));
      this.scope.close();
    } finally {
      scope.close();
    }
  }
}

/** They are found in the order of the disk, which is not that of their rows. */
async function goToFirstDifference({ tree }: Pane): Promise<void> {
  if (!(tree instanceof MatchTree)) return;
  const { selection } = tree;
  const { placements } = selection;
  for await (const entry of tree.waiting.rowsBeyond(null, 1)) {
    if (placements !== selection.placements || !selection.followsCursor) return;
    if (!entry.isContext) return selection.selectOnly(entry);
  }
}
