import type Gtk from 'gi://Gtk?version=4.0';

import { locationOf } from '../../files/location.js';
import type { BrowsedArchives } from '../../operations/archives/browsing.js';
import type { HistoryStore } from '../../operations/history/history-store.js';
import type { Operations } from '../../operations/operations.js';
import type { SavedPair } from '../../places/pairs.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { sleep } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import { addCopyCommands } from '../copies/copy-commands.js';
import type { Finders } from '../find/find-commands.js';
import { addMirrorCommands } from '../mirror/mirror-commands.js';
import { addAcrossCommands } from '../split/across-commands.js';
import { addTidyCommands } from '../tidy/tidy-commands.js';
import type { Workspace } from '../workspace/workspace.js';
import { addChangeCommands } from '../operations/change-commands.js';
import { addClipboardCommands } from '../operations/clipboard-commands.js';
import { ask } from '../dialogs/dialog.js';
import { addDragSource } from '../operations/drag-source.js';
import { addTabDrops, addTreeDrops } from '../operations/drop-sites.js';
import { addDropTarget } from '../operations/drop-target.js';
import { Jobs, type JobStarter } from '../operations/jobs.js';
import { addNameCommands } from '../naming/name-commands.js';
import { addProgress } from '../operations/progress.js';
import { addProperties } from '../operations/properties.js';
import { addUndoCommands } from '../operations/undo-commands.js';

/** How long closing waits for work before it asks, and for stopped work to clear up. */
const CLOSE_TIMEOUT = 300;
const CLEAR_UP = 5000;

/** What the windows share of the file operations. */
export interface FileServices {
  operations: Operations;
  history: HistoryStore;
  archives: BrowsedArchives;
}

/** One window's side of the file operations. */
export class FileActions {
  /** Shows what Update or Mirror would do with a saved pair. */
  readonly showPlan: (pair: SavedPair) => void;
  #jobs: Jobs;
  #asking: Promise<boolean> | null = null;

  constructor(
    private readonly workspace: Workspace,
    finders: Finders,
    private readonly services: FileServices,
  ) {
    const { operations, history } = services;
    const jobs = (this.#jobs = new Jobs(workspace, operations));
    const makeFile = addNameCommands(workspace, jobs);
    addClipboardCommands(workspace, jobs, makeFile);
    addTidyCommands(workspace, jobs);
    addAcrossCommands(workspace, jobs);
    addCopyCommands(workspace, jobs, finders);
    this.showPlan = addMirrorCommands(workspace, jobs);
    addChangeCommands(workspace, jobs);
    addProperties(workspace, jobs);
    addUndoCommands(workspace, jobs, history);
    addProgress(workspace, jobs);
    addTabDrops(workspace, jobs);
    workspace.scope.listen(services.archives.unpacking, (job) => {
      const showsArchive = workspace.tabs.panes.some(
        ({ folder }) => locationOf(folder).kind === 'archive',
      );
      if (showsArchive) jobs.showProgressOf(job);
    });
    workspace.scope.listen(workspace.tabs.added, (pane) => {
      addDragSource(workspace, pane);
      addTreeDrops(workspace, jobs, pane);
    });
  }

  /** Files dropped on `widget` go to `folder()`. Meanwhile the widget is `:drop(active)`. */
  acceptDrops(widget: Gtk.Widget, folder: () => Gio.File | null, scope: Scope): void {
    addDropTarget(this.workspace, this.#jobs, widget, { folderAt: folder }, scope);
  }

  /** Gives the folder in which an archive can be browsed, unless that fails. */
  async browse(archive: Gio.File): Promise<Gio.File | undefined> {
    const { archives } = this.services;
    if (!(await archives.folderFor(archive))) {
      const start: JobStarter = (_operations, decisions) => archives.open(archive, decisions);
      await this.#jobs.run(start, { pane: null, tellsSuccess: false });
    }
    return archives.folderFor(archive);
  }

  get isWorking(): boolean {
    return this.#jobs.running.size > 0;
  }

  /** Asks whether to stop the running work. Tells whether the window may close then. */
  async prepareToClose(): Promise<boolean> {
    if (!this.isWorking) return true;
    return (this.#asking ??= this.#askToStop().finally(() => (this.#asking = null)));
  }

  async #askToStop(): Promise<boolean> {
    const jobs = [...this.#jobs.running];
    const isOver = new Gio.Cancellable();
    const ended = Promise.all(jobs.map((job) => job.result)).finally(() => isOver.cancel());
    await Promise.race([ended, sleep(CLOSE_TIMEOUT)]);
    const choice = await ask(this.workspace, {
      heading: _('Stop Work and Close?'),
      body: [
        ...jobs.slice(0, 3).map(({ title }) => title),
        '',
        _('Items that are finished stay. The others are left as they were.'),
      ].join('\n'),
      choices: [
        ['stay', _('_Keep Working')],
        ['stop', _('_Stop and Close'), 'destructive'],
      ],
      cancellable: isOver,
    });
    if (choice === 'stop') {
      const stopped = [...this.#jobs.running].map((job) => (job.cancel(), job.result));
      await Promise.race([Promise.all(stopped), sleep(CLEAR_UP)]);
    }
    // If the work ended meanwhile, the window closes, unless it has failures to show.
    const endedWell = isOver.is_cancelled() && (await ended).every((r) => r.failures.length === 0);
    return choice === 'stop' || endedWell;
  }
}
