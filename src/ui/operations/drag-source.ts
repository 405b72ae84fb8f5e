import Gdk from 'gi://Gdk?version=4.0';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { formatItemCount } from '../../files/format.js';
import { displayNameOf } from '../../files/labels.js';
import { isTrash } from '../../files/location.js';
import { stat, statTarget } from '../../operations/disk/disk.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { announce, releaseDragSource } from '../../platform/versions.js';
import { MAX_QUICK_COPY, virtualFolderOf } from '../../platform/virtual-folders.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane } from '../pane/pane.js';
import { iconFor } from '../view/icons.js';
import { startsBand } from '../view/view.js';
import { column, line } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { FileOffer } from './file-lists.js';

/** A drag's content is made in one go, and more would hold the window up. */
const MAX_DRAGGED = 2000;

/** Offered in place of the files, where a drop must be asked about. Only this program takes it. */
export const OWN_ROWS = 'application/x-file-tree-rows';

let current: OwnDrag | null = null;

/** Null if the files come from another program. */
export const ownDrag = (drop: Gdk.Drop) => (drop.get_drag() ? current : null);

/** Rows on their way, with an icon that says what dropping them would do. */
export class OwnDrag {
  readonly files: Gio.File[];
  readonly uris: string[];
  readonly parents: Set<string>;
  readonly content: Gdk.ContentProvider;
  readonly icon: Gtk.Widget;
  #outcome = shortLabel('');
  /** The folders that were passed, by URI, and what is known of them so far. */
  #driveChecks = new Map<string, Promise<void>>();
  #isSameDrive = new Map<string, boolean>();

  constructor(
    readonly entries: Entry[],
    readonly pane: Pane,
  ) {
    this.files = entries.map(({ file }) => file);
    this.uris = entries.map(({ uri }) => uri);
    this.parents = new Set(entries.map(({ parentFile }) => parentFile.get_uri()));
    const isNarrowed = entries.some(({ folder, id }) => folder.source.matches?.isNarrowed(id));
    const offer = new FileOffer();
    for (const file of isNarrowed ? [] : filesToOffer(this.files, pane)) offer.add(file);
    this.content =
      offer.uris.length > 0
        ? offer.content()
        : Gdk.ContentProvider.new_for_bytes(OWN_ROWS, new GLib.Bytes(new Uint8Array(1)));
    const [first] = entries;
    const title = shortLabel(entries.length > 1 ? formatItemCount(entries.length) : first.name);
    this.#outcome.add_css_class('caption');
    const image = new Gtk.Image({ gicon: iconFor(first, first.details), pixel_size: 24 });
    this.icon = line(9, [image, column(0, [title, this.#outcome])]);
    this.icon.add_css_class('dragged-files');
  }

  /** Undefined until `checkDriveOf` has ended. */
  isOnDriveOf(folder: Gio.File): boolean | undefined {
    return this.#isSameDrive.get(folder.get_uri());
  }

  checkDriveOf(folder: Gio.File): Promise<void> {
    const uri = folder.get_uri();
    const check =
      this.#driveChecks.get(uri) ??
      isSameDrive(this.files[0], folder).then((isSame) => void this.#isSameDrive.set(uri, isSame));
    this.#driveChecks.set(uri, check);
    return check;
  }

  describe(folder: Gio.File | null, isMove: boolean): void {
    const text = folder ? outcomeOf(folder, isMove) : '';
    if (text === this.#outcome.label) return;
    this.#outcome.set_label(text);
    // Screen readers cannot see a drag's icon.
    announce(this.pane, text);
  }
}

/** Files in an archive are unpacked during the drag, so other programs are offered only small ones. */
function filesToOffer(files: Gio.File[], { scope }: Pane): Gio.File[] {
  const virtual = virtualFolderOf(files[0]);
  if (!virtual) return files;
  if (virtual.sizeOf(files) > MAX_QUICK_COPY) return [];
  const { copies, made } = virtual.copiesOf(files, scope.cancellable);
  // The other program then finds no file, and says so.
  made.catch(() => {});
  return copies;
}

function outcomeOf(folder: Gio.File, isMove: boolean): string {
  if (isTrash(folder)) return _('Move to Trash');
  return format(isMove ? _('Move to “%s”') : _('Copy to “%s”'), displayNameOf(folder));
}

async function isSameDrive(file: Gio.File, folder: Gio.File): Promise<boolean> {
  const [from, to] = await Promise.all([stat(file), statTarget(folder)]).catch(() => []);
  return !!from?.fileSystem && from.fileSystem === to?.fileSystem;
}

/** Of a fixed width, since a drag's icon cannot grow everywhere. */
function shortLabel(label: string): Gtk.Label {
  const ellipsize = Pango.EllipsizeMode.MIDDLE;
  return new Gtk.Label({ label, ellipsize, xalign: 0, max_width_chars: 1, width_request: 170 });
}

export function addDragSource(workspace: Workspace, pane: Pane): void {
  const { frame, scope } = pane;
  const source = new Gtk.DragSource({
    actions: Gdk.DragAction.COPY | Gdk.DragAction.MOVE,
    propagation_phase: Gtk.PropagationPhase.CAPTURE,
  });
  let pressed: Entry | undefined;
  // Rows may move between the press and the start of the drag.
  scope.connect(source, 'begin', () => {
    const [, x, y] = source.get_point(null);
    const { view, tree } = pane;
    pressed = startsBand(view, tree.selection, x, y) ? undefined : view.entryAt(x, y);
  });
  scope.connect(source, 'prepare', () => {
    const { tree } = pane;
    if (!pressed || !tree.folders.hasRow(pressed) || tree.selection.isSuspended) return null;
    if (pressed.isPlaceholder) return null;
    // A press with Ctrl has just deselected it.
    if (!tree.selection.has(pressed)) tree.selection.setSelected(pressed, true);
    const limit = MAX_DRAGGED;
    if (tree.selection.size > limit) {
      workspace.toast(
        formatCount(
          'At most %d item can be dragged. Use Cut or Copy for more.',
          'At most %d items can be dragged. Use Cut or Copy for more.',
          limit,
        ),
      );
      return null;
    }
    current = new OwnDrag(tree.selection.entries, pane);
    return current.content;
  });
  scope.connect(source, 'drag-begin', (_source, drag) => {
    (Gtk.DragIcon.get_for_drag(drag) as Gtk.DragIcon).set_child(current?.icon ?? null);
    drag.set_hotspot(-14, -14);
  });
  scope.connect(source, 'drag-end', (_source, drag) => {
    // The collector may free the drag before its icon, which would then have lost its surface.
    // The icon's own `unrealize` is that of `Gtk.Native`, which does only a part.
    Gtk.Widget.prototype.unrealize.call(Gtk.DragIcon.get_for_drag(drag));
    current = null;
    releaseDragSource(frame);
  });
  frame.add_controller(source);
}
