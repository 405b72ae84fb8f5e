import Gtk from 'gi://Gtk?version=4.0';

import { formatDate } from '../../files/format.js';
import { displayNameOf } from '../../files/labels.js';
import { nameOrder } from '../../files/order.js';
import type { HistoryStore } from '../../operations/history/history-store.js';
import type { History, Step } from '../../operations/history/history.js';
import { inBackground } from '../../platform/errors.js';
import { _, format, joinPhrases } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { loadLayout } from '../layout.js';
import { named } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { showPanel } from '../dialogs/dialog.js';
import type { Jobs } from './jobs.js';

const MAX_NAMED = 8;

export function addUndoCommands(workspace: Workspace, jobs: Jobs, store: HistoryStore): void {
  let shown: { panel: Gtk.Window; list: HistoryList } | null = null;

  async function showHistory(): Promise<void> {
    await store.load();
    if (workspace.scope.closed) return;
    if (shown) {
      shown.panel.set_focus(shown.list.latest());
      return shown.panel.present();
    }
    const scope = new Scope();
    const list = historyList(jobs, scope);
    const panel = showPanel(workspace, _('Undo History'), list.content, list.latest(), scope);
    shown = { panel, list };
    scope.defer(() => (shown = null));
  }

  workspace.commands.add('files', [
    {
      name: 'undo',
      title: _('Undo'),
      keys: ['<Control>z'],
      inTree: true,
      menus: ['undo'],
      enabled: () => jobs.canUndo,
      whyNot: () => _('There is nothing to undo.'),
      run: () => jobs.undo(),
    },
    {
      name: 'redo',
      title: _('Redo'),
      keys: ['<Control><Shift>z', '<Control>y'],
      inTree: true,
      menus: ['undo'],
      enabled: () => jobs.operations.history.nextRedo !== undefined,
      whyNot: () => _('There is nothing to redo.'),
      run: () => jobs.redo(),
    },
    {
      name: 'undo-history',
      title: _('Undo History'),
      keys: ['<Control><Alt>z'],
      menus: ['tools'],
      run: showHistory,
    },
  ]);
}

interface HistoryList {
  content: Gtk.Widget;
  /** The button of the top row, or else the empty list. */
  latest(): Gtk.Widget;
}

/** The newest step first. A row stays in its place when it is undone, and so keeps the focus. */
function historyList(jobs: Jobs, scope: Scope): HistoryList {
  const { history } = jobs.operations;
  const { content, list, empty } = loadLayout('operations/undo-history.ui', {
    content: Gtk.Box,
    list: Gtk.Box,
    empty: Gtk.Label,
  });
  const rows = new Map<Step, StepRow>();

  function update(): void {
    const done = new Set(history.done);
    const undone = new Set(history.undone);
    // A step is on neither side while it is being reversed.
    const isBusy = jobs.operations.jobs.length > 0;
    for (const step of [...undone, ...done].sort((a, b) => a.time - b.time)) {
      if (rows.has(step)) continue;
      const row = new StepRow(step, jobs, scope);
      rows.set(step, row);
      list.prepend(row.widget);
    }
    for (const [step, row] of rows) {
      if (done.has(step) || undone.has(step)) {
        row.show(done.has(step));
      } else if (!isBusy) {
        list.remove(row.widget);
        rows.delete(step);
      }
    }
    list.set_visible(rows.size > 0);
    empty.set_visible(rows.size === 0);
  }

  scope.listen(jobs.operations.changed, update);
  scope.listen(history.changed, update);
  update();
  return { content, latest: () => [...rows.values()].at(-1)?.button ?? content };
}

/** The names of the files that a step changed, or of some. Empty if its title tells them already. */
function itemsOf(step: Step, history: History): string {
  const changes = history.records.find((record) => record.step === step)?.changes ?? [];
  // By URI, since a file that was replaced has two changes.
  const files = new Map<string, string>();
  for (const { file } of changes) {
    files.set(file.get_uri(), displayNameOf(file));
    if (files.size > MAX_NAMED) break;
  }
  const order = nameOrder();
  const names = [...files.values()].sort((a, b) => order.compare(a, b));
  if (names.length === 1 && step.title.includes(names[0])) return '';
  if (names.length > MAX_NAMED) names[MAX_NAMED] = '…';
  return joinPhrases(names);
}

class StepRow {
  #layout = loadLayout('operations/undo-step.ui', {
    row: Gtk.Box,
    title: Gtk.Label,
    items: Gtk.Label,
    note: Gtk.Label,
    button: Gtk.Button,
  });
  readonly widget = this.#layout.row;
  readonly button = this.#layout.button;
  #isDone: boolean | undefined;

  constructor(
    private readonly step: Step,
    jobs: Jobs,
    scope: Scope,
  ) {
    this.#layout.title.set_label(step.title);
    const items = itemsOf(step, jobs.operations.history);
    this.#layout.items.set({ label: items, visible: items !== '' });
    this.button.update_property([Gtk.AccessibleProperty.DESCRIPTION], [items]);
    scope.connect(this.button, 'clicked', () =>
      inBackground(this.#isDone ? jobs.undo(step) : jobs.redo(step)),
    );
  }

  show(isDone: boolean): void {
    if (isDone === this.#isDone) return;
    this.#isDone = isDone;
    const { title, time } = this.step;
    const date = formatDate(Math.floor(time / 1000));
    this.#layout.note.set_label(isDone ? date : `${date} · ${_('Undone')}`);
    this.button.set_label(isDone ? _('Undo') : _('Redo'));
    named(this.button, format(isDone ? _('Undo: %s') : _('Redo: %s'), title));
  }
}
