import type Gtk from 'gi://Gtk?version=4.0';

import type { Operations } from '../../operations/operations.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { sleep } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import type { Workspace } from '../window/workspace.js';
import { addChangeCommands, emptyTrash } from './change-commands.js';
import { addClipboardCommands } from './clipboard-commands.js';
import { ask } from './dialog.js';
import { addDragSource } from './drag-source.js';
import { addTabDrops, addTreeDrops } from './drop-sites.js';
import { addDropTarget } from './drop-target.js';
import { Jobs } from './jobs.js';
import { addNameCommands } from './name-commands.js';
import { addProgress } from './progress.js';
import { addProperties } from './properties.js';
import { addUndoCommands } from './undo-commands.js';

/** How long closing waits for work before it asks, and for stopped work to clear up. */
const GRACE = 300;
const CLEAR_UP = 5000;

/** One window's side of the file operations. */
export class FileActions {
  #jobs: Jobs;
  #closing: 'no' | 'asking' | 'agreed' = 'no';

  constructor(
    private readonly workspace: Workspace,
    operations: Operations,
  ) {
    const jobs = (this.#jobs = new Jobs(workspace, operations));
    addNameCommands(workspace, jobs);
    addClipboardCommands(workspace, jobs);
    addChangeCommands(workspace, jobs);
    addProperties(workspace, jobs);
    addUndoCommands(workspace, jobs);
    addProgress(workspace, jobs);
    addTabDrops(workspace, jobs);
    workspace.scope.listen(workspace.tabs.added, (pane) => {
      addDragSource(workspace, pane);
      addTreeDrops(workspace, jobs, pane);
    });
  }

  /** Files dropped on `widget` go to `folder()`. Meanwhile the widget is `:drop(active)`. */
  acceptDrops(widget: Gtk.Widget, folder: () => Gio.File | null, scope: Scope): void {
    addDropTarget(this.workspace, this.#jobs, widget, { folderAt: folder }, scope);
  }

  /** It asks first. */
  emptyTrash(): Promise<void> {
    return emptyTrash(this.workspace, this.#jobs);
  }

  /** Whether the window may close now. If not, it asks, and closes the window when it may. */
  mayClose(): boolean {
    if (this.#closing === 'agreed' || this.#jobs.running.size === 0) return true;
    if (this.#closing === 'no') inBackground(this.#closeAfterWork());
    return false;
  }

  async #closeAfterWork(): Promise<void> {
    this.#closing = 'asking';
    const jobs = [...this.#jobs.running];
    const isOver = new Gio.Cancellable();
    const ended = Promise.all(jobs.map((job) => job.result)).finally(() => isOver.cancel());
    await Promise.race([ended, sleep(GRACE)]);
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
    // Work that ended by itself lets the window go, unless there are failures to tell of.
    const endedWell = isOver.is_cancelled() && (await ended).every((r) => r.failures.length === 0);
    this.#closing = choice === 'stop' ? 'agreed' : 'no';
    if ((choice === 'stop' || endedWell) && !this.workspace.scope.closed)
      this.workspace.window.close();
  }
}
