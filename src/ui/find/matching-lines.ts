/** Unfolds a file's row to all its lines that match. They lie over the rows below, which are all of one height. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { _, formatCount } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import type { Found } from '../../search/lines.js';
import type { Entry } from '../../tree/entry.js';
import { sideKeys } from '../direction.js';
import { loadLayout } from '../layout.js';
import type { Pane } from '../pane/pane.js';
import { highlighted, named, onKey } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { isNarrow, keepLine, noteFor } from './match-notes.js';

const MAX_LINES = 200;
const MARGIN = 48;

function rowFor(found: Found, isShort: boolean): Gtk.ListBoxRow {
  const { text, highlight } = noteFor(found, isShort);
  const child = new Gtk.Label({
    xalign: 0,
    max_width_chars: 1,
    ellipsize: Pango.EllipsizeMode.END,
  });
  child.set_markup(highlighted(text, [highlight]));
  return named(new Gtk.ListBoxRow({ child }), text);
}

/** The line that is selected is the one at which the file is previewed and opened. */
function unfold(pane: Pane, entry: Entry, lines: Found[], scope: Scope): void {
  const bounds = pane.view.boundsOf(entry);
  if (!bounds) return;
  const { popover, list, more } = loadLayout('find/matching-lines.ui', {
    popover: Gtk.Popover,
    list: Gtk.ListBox,
    more: Gtk.Label,
  });
  const shown = lines.slice(0, MAX_LINES);
  for (const found of shown) list.append(rowFor(found, isNarrow(pane)));
  more.set({
    visible: lines.length > shown.length,
    label: formatCount(
      'Only the first %d line is shown',
      'Only the first %d lines are shown',
      MAX_LINES,
    ),
  });
  const width = pane.frame.get_width();
  popover.set_size_request(width - MARGIN, -1);
  popover.set_parent(pane.frame);
  popover.set_pointing_to(new Gdk.Rectangle({ x: 0, y: bounds.y, width, height: bounds.height }));
  scope.defer(() => popover.unparent());

  let chosen = new Scope();
  scope.connect(list, 'row-selected', (_list, row) => {
    if (!row) return;
    const { line = 1, text, encoding } = shown[row.get_index()];
    chosen = chosen.renewed();
    scope.defer(() => chosen.close());
    keepLine(pane, entry.file, { line, text, encoding }, chosen);
    pane.updated.emit();
  });
  scope.connect(list, 'row-activated', () => {
    popover.popdown();
    pane.activated.emit(entry);
  });
  onKey(popover, scope, (key) => {
    const folds = key === Gdk.keyval_from_name(sideKeys().back);
    if (folds) popover.popdown();
    return folds;
  });
  scope.connect(popover, 'closed', () => pane.view.takeFocus());
  popover.popup();
  list.select_row(list.get_row_at_index(0));
  list.get_row_at_index(0)?.grab_focus();
}

export function addMatchingLines(workspace: Workspace): void {
  let unfolded = new Scope();
  const sourceOf = ({ pane }: Workspace) =>
    pane.results && pane.tree.cursor ? pane.stateOf(pane.tree.cursor).matchingLines : undefined;

  async function show(): Promise<void> {
    const { pane } = workspace;
    const { cursor } = pane.tree;
    unfolded.close();
    const scope = (unfolded = new Scope(pane.results?.scope ?? pane.scope));
    const lines = (await sourceOf(workspace)?.(MAX_LINES + 1, scope.cancellable)) ?? [];
    if (cursor && cursor === pane.tree.cursor && lines.length > 0 && !scope.closed)
      unfold(pane, cursor, lines, scope);
  }

  workspace.commands.add('find', [
    {
      name: 'matching-lines',
      title: _('Show All Matching Lines'),
      menus: ['expand'],
      hides: true,
      enabled: () => sourceOf(workspace) !== undefined,
      run: show,
    },
  ]);
}
