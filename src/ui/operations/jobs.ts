import { FileList } from '../../files/file-list.js';
import { relocator } from '../../files/relocation.js';
import type { Step } from '../../operations/history/history.js';
import type { Job } from '../../operations/jobs/job.js';
import type { Operations } from '../../operations/operations.js';
import type { Decisions, Result } from '../../operations/types.js';
import { _ } from '../../platform/i18n.js';
import { sleep } from '../../platform/schedule.js';
import { Signal } from '../../platform/signal.js';
import type { Tree } from '../../tree/tree.js';
import type { Pane } from '../pane/pane.js';
import type { ToastButton, Workspace } from '../workspace/workspace.js';
import { Questions } from './questions.js';

/** Past this many items, rows are left to the watchers, and only the first is selected. */
const MAX_FOLLOWED = 1000;
/** How long Undo waits for the job that it is meant for, in milliseconds. */
const UNDO_TIMEOUT = 1500;

export type JobStarter = (operations: Operations, decisions: Decisions) => Job;

interface Options {
  /** Where the cursor goes to what the job made; the current tab if left out. */
  pane?: Pane | null;
  /** The caller shows a failure itself. */
  quiet?: boolean;
  /** False if the result speaks for itself. */
  tellsSuccess?: boolean;
  /** In place of Undo. */
  button?: () => ToastButton | undefined;
}

/** The jobs that one window started, and what it shows when each has ended. */
export class Jobs {
  readonly running = new Set<Job>();
  readonly changed = new Signal();
  #questions: Questions;
  /** The last job started, while it runs, unless it is an undo or a redo. */
  #latest: Job | null = null;

  constructor(
    private readonly workspace: Workspace,
    readonly operations: Operations,
  ) {
    const { scope, tabs, commands } = workspace;
    this.#questions = new Questions(workspace);
    scope.listen(operations.history.changed, () => commands.queueUpdate());
    scope.listen(this.changed, () => commands.queueUpdate());
    // Other windows' jobs too.
    scope.listen(operations.finished, (_job, result) => {
      const placeOf = relocator(result.movedFolders);
      if (result.movedFolders.length > 0) for (const pane of tabs.panes) pane.relocate(placeOf);
      const trees = tabs.panes.flatMap(({ tree, wholeTree }) => [tree, wholeTree]);
      for (const tree of new Set(trees)) follow(tree, result);
    });
  }

  get canUndo(): boolean {
    return this.#latest !== null || this.operations.history.nextUndo !== undefined;
  }

  /** Resolves when the job has ended and the tree shows it. */
  run(order: JobStarter, options: Options = {}): Promise<Result> {
    return this.#attend((this.#latest = order(this.operations, this.#questions)), options);
  }

  /** For a job whose outcome another part reports. */
  showProgressOf(job: Job): void {
    void this.#attend(job, { pane: null, quiet: true, tellsSuccess: false });
  }

  /** Without a step, it must not reach past a job that is still running to an older one. */
  async undo(step?: Step): Promise<void> {
    const latest = step ? null : this.#latest;
    if (latest) {
      const result = await Promise.race([latest.result, sleep(UNDO_TIMEOUT)]);
      if (!result) {
        const button = { label: _('Stop'), run: () => latest.cancel() };
        const text = latest.isPaused
          ? _('The last action is paused')
          : _('The last action is still running');
        return this.workspace.toast(text, button);
      }
      if (!result.step) return;
      step = result.step;
    }
    await this.#reverse('undo', step ?? this.operations.history.nextUndo);
  }

  redo(step = this.operations.history.nextRedo): Promise<void> {
    return this.#reverse('redo', step);
  }

  async #reverse(verb: 'undo' | 'redo', step: Step | undefined): Promise<void> {
    const job = step && this.operations[verb](this.#questions, step);
    if (!step || !job) return;
    await this.#attend(job, { button: () => this.#buttonFor(step) });
  }

  #buttonFor(step: Step | null): ToastButton | undefined {
    const { done, undone } = this.operations.history;
    if (step && done.includes(step)) return { label: _('Undo'), run: () => this.undo(step) };
    if (step && undone.includes(step)) return { label: _('Redo'), run: () => this.redo(step) };
    return undefined;
  }

  async #attend(job: Job, options: Options): Promise<Result> {
    const { pane = this.workspace.pane, quiet, tellsSuccess = true, button } = options;
    const tree = pane?.tree;
    let movedOn = false;
    const stopWatching = tree?.selection.cursorPlaced.connect(() => (movedOn = true));
    this.running.add(job);
    this.changed.emit();
    const result = await job.result;
    stopWatching?.();
    if (this.#latest === job) this.#latest = null;
    this.running.delete(job);
    this.changed.emit();

    const failed = result.failures.length > 0;
    if (failed || result.cancelled ? !quiet : tellsSuccess) {
      this.workspace.toast(result.summary, button ? button() : this.#buttonFor(result.step));
      void this.#questions.listFailures(result);
    }
    if (tree && !movedOn) await select(tree, result.created);
    return result;
  }
}

/** Keeps moved folders expanded, and drops rows without waiting for a watcher. */
function follow(tree: Tree, { moved, removed }: Result): void {
  if (moved.length > 0) tree.followMoves(moved);
  if (moved.length + removed.length > MAX_FOLLOWED) return;
  for (const file of [...removed, ...moved.map(({ from }) => from)]) tree.recheck(file);
}

async function select(tree: Tree, files: FileList): Promise<void> {
  const file = files.at(0);
  if (!file || tree.closed) return;
  const first = await tree.reveal(file);
  if (!first || files.length === 1 || files.length > MAX_FOLLOWED) return;
  for (const file of files) if (!tree.folders.entryFor(file)) tree.recheck(file);
  await tree.settled();
  if (tree.cursor === first && tree.selection.followsCursor)
    tree.selection.set([...files].flatMap((file) => tree.folders.entryFor(file) ?? []));
}
