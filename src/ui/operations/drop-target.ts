/** Files dropped on a widget, from this program or another. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { isTrash } from '../../files/location.js';
import { causeOf, inBackground, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';
import { confirmDuplicates } from './change-commands.js';
import { ownDrag, OWN_ROWS } from './drag-source.js';
import { decide, REFUSED, stateOf } from './drop-action.js';
import { readDrop, URI_LIST } from './file-lists.js';
import type { Jobs } from './jobs.js';
import { mayActOn } from './selection.js';

const { COPY, MOVE } = Gdk.DragAction;

/** Moving is our job. Told of a move, the source might delete what is not copied yet. */
const harmlessActionOf = (drop: Gdk.Drop) => drop.get_actions() & COPY || drop.get_actions() & MOVE;

export interface DropSite {
  /** Where files dropped at this point would go; null if nowhere. */
  folderAt(x: number, y: number): Gio.File | null;
  /** Follows each `folderAt`, and says whether they may go there. */
  hover?(isWelcome: boolean): void;
  leave?(): void;
  /** The tab whose cursor goes to the dropped files. */
  pane?(): Pane | null;
}

/** Returns what asks the site again, for when it has changed under a resting pointer. */
export function addDropTarget(
  workspace: Workspace,
  jobs: Jobs,
  widget: Gtk.Widget,
  site: DropSite,
  scope: Scope,
): () => void {
  const target = Gtk.DropTargetAsync.new(Gdk.ContentFormats.new([URI_LIST, OWN_ROWS]), COPY | MOVE);
  let last: { drop: Gdk.Drop; x: number; y: number; preferred: number } | null = null;
  let lastCheck: Promise<void> | undefined;

  function hover(drop: Gdk.Drop, x: number, y: number): number {
    const folder = site.folderAt(x, y);
    const own = ownDrag(drop);
    const { action, preferred, isPending } = folder
      ? decide(stateOf(drop, folder), folder)
      : REFUSED;
    last = { drop, x, y, preferred };
    site.hover?.(action !== 0);
    own?.describe(action && !isPending ? folder : null, action === MOVE);
    const check = folder && action ? own?.checkDriveOf(folder) : undefined;
    if (check && check !== lastCheck) inBackground(check.then(askAgain));
    lastCheck = check;
    return preferred;
  }

  function askAgain(): void {
    if (!last) return;
    const { drop, x, y, preferred: before } = last;
    const preferred = hover(drop, x, y);
    // GTK passes our answer on only when the pointer moves.
    if (preferred !== before) drop.status(preferred ? COPY | MOVE : 0, preferred);
  }

  function leave(): void {
    if (last) ownDrag(last.drop)?.describe(null, false);
    last = null;
    site.leave?.();
  }

  async function receive(drop: Gdk.Drop, folder: Gio.File, pane: Pane | null): Promise<void> {
    const state = stateOf(drop, folder);
    const { own } = state;
    const reported = harmlessActionOf(drop);
    let files = own?.files ?? [];
    try {
      if (!own) files = await readDrop(drop, scope.cancellable);
    } catch (error) {
      if (!isCancelled(error))
        workspace.toast(format(_('Could not read the dropped files: %s'), causeOf(error)));
    }
    drop.finish(reported);
    if (files.length === 0) return;

    if (decide(state, folder).isPending) await own?.checkDriveOf(folder);
    const { action } = decide(state, folder, files[0]);
    if (!action) return;
    const verb = action === MOVE ? 'move' : 'copy';
    const label = verb === 'move' ? _('_Move All') : _('C_opy All');
    if (own && !(await mayActOn(workspace, own.entries, label, own.pane))) return;
    if (own && isTrash(folder)) {
      const duplicates = await confirmDuplicates(workspace, own.pane, files);
      if (!duplicates) return;
      await jobs.run((operations, decisions) => operations.trash(files, decisions, duplicates));
      return;
    }
    await jobs.run((operations, decisions) => operations[verb](files, folder, decisions), { pane });
  }

  for (const signal of ['drag-enter', 'drag-motion'] as const)
    scope.connect(target, signal, (_target, drop, x, y) => hover(drop, x, y));
  scope.connect(target, 'drag-leave', leave);
  scope.connect(target, 'drop', (_target, drop, x, y) => {
    const folder = site.folderAt(x, y);
    const pane = site.pane?.() ?? null;
    leave();
    if (folder && decide(stateOf(drop, folder), folder).action) {
      inBackground(receive(drop, folder, pane));
    } else {
      // On Wayland our own drag would go on until it is told of some action.
      drop.finish(ownDrag(drop) ? harmlessActionOf(drop) : 0);
    }
    return true;
  });
  widget.add_controller(target);
  scope.defer(leave);
  return askAgain;
}
