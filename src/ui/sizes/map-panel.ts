/** The map beside the tree. It shares the tree's cursor and menu, and tells of the drive. */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { diskChanged } from '../../files/disk-change.js';
import { childOf, childUri, pathBelow, trashFolder } from '../../files/identity.js';
import { trashContents } from '../../operations/removal/trash-places.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { LargestFiles } from '../../sizes/largest-files.js';
import { Measurement } from '../../sizes/measurement.js';
import type { Tile } from '../../sizes/treemap.js';
import type { ContextMenu } from '../browse/context-menu.js';
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import type { Pane } from '../pane/pane.js';
import { PopupMenu } from '../popup-menu.js';
import { MapView } from './map-view.js';
import type { SizeChanges } from './size-changes.js';

/** In milliseconds. A map that moved more often during a scan could not be read. */
const REDRAW_INTERVAL = 500;
const DRIVE_DELAY = 300;

/** Null if it is empty. */
async function sizeOfTrash(scope: Scope): Promise<number | null> {
  let bytes = 0;
  let items = 0;
  for (const folder of await trashContents(scope.cancellable)) {
    const measurement = new Measurement(folder);
    scope.defer(() => measurement.stop());
    await measurement.finished;
    const { total } = measurement;
    items += total.files + total.folders;
    if (total.files + total.folders > 0) bytes += total.bytes;
  }
  return items > 0 ? bytes : null;
}

export class MapPanel {
  #parts = loadLayout('sizes/map-panel.ui', {
    panel: Gtk.Box,
    overlay: Gtk.Overlay,
    legend: Gtk.FlowBox,
    message: Gtk.Label,
    free: Gtk.Label,
    changes: Gtk.ToggleButton,
    trash: Gtk.Button,
  });
  readonly widget = this.#parts.panel;
  #view: MapView;
  #pane: Pane | null = null;
  #changes: SizeChanges | null = null;
  #following = new Scope();
  #askingDrive = new Scope();

  constructor(contextMenu: ContextMenu, scope: Scope) {
    const { overlay, legend, message, trash } = this.#parts;
    const view = (this.#view = new MapView(overlay, legend, scope));
    overlay.add_overlay(message);
    const popup = new PopupMenu(this.widget, scope);
    scope.listen(view.clicked, (tile) => inBackground(this.#select(tile)));
    scope.listen(view.menuRequested, (tile, x, y) =>
      inBackground(this.#select(tile).then((isThere) => isThere && contextMenu(popup, x, y))),
    );
    scope.listen(view.doubleClicked, ({ type, path }) => {
      const pane = this.#pane;
      if (!pane || !path) return;
      const file = childOf(pane.folder, path);
      if (type === 'file') pane.navigate(file.get_parent() as Gio.File, file);
      else pane.navigate(file);
    });
    scope.connect(trash, 'clicked', () => this.#pane?.navigate(trashFolder()));
    scope.defer(() => this.follow(null));
  }

  /** Call it again when the root or its measurement is another one. */
  follow(mapped: { pane: Pane; measurement: Measurement } | null): void {
    this.#following.close();
    this.#askingDrive.close();
    this.#pane = mapped?.pane ?? null;
    if (!mapped) return this.#view.show(null, () => []);
    const { pane, measurement } = mapped;
    const scope = (this.#following = new Scope());
    const files = new LargestFiles(measurement.root, scope);
    const redraw = new Timer(() => {
      const node = measurement.nodeOf(pane.folder.get_uri());
      const isEmpty = !node || node.files + node.folders === 0 || node.bytes === 0;
      const isKnown = measurement.state !== 'measuring';
      const gaps = node?.coverage.describe().join('\n');
      const message = measurement.problem ?? (gaps || _('Nothing here takes up space'));
      this.#parts.message.set({ label: message, visible: isEmpty && isKnown });
      this.#view.show(isEmpty ? null : node, (each) => files.of(each));
    }, scope);
    const askDrive = new Timer(() => inBackground(this.#describeDrive(pane.folder)), scope);
    const onChange = () => {
      const isMoving = measurement.state === 'measuring' && measurement.rememberedAt === null;
      return isMoving ? redraw.start(REDRAW_INTERVAL) : redraw.restart(0);
    };
    const showCursor = () => {
      const { cursor } = pane.tree;
      this.#view.setCursor(cursor && pathBelow(pane.folder, cursor.file));
    };
    scope.listen(measurement.changed, onChange);
    scope.listen(files.changed, onChange);
    scope.listen(pane.updated, showCursor);
    scope.listen(diskChanged, ({ isOurs }) => isOurs && askDrive.restart(DRIVE_DELAY));
    this.#view.show(null, () => []);
    showCursor();
    redraw.start(0);
    askDrive.start(0);
  }

  /** Offers to colour the tiles by these changes, and does so if that `isWanted`. */
  showChanges(changes: SizeChanges | null, isWanted: boolean): void {
    this.#parts.changes.visible = changes !== null;
    const shown = isWanted ? changes : null;
    if (shown === this.#changes) return;
    this.#changes = shown;
    this.#view.colourBy(
      shown &&
        (({ type, path, bytes }) => {
          const top = this.#pane?.folder.get_uri();
          return top && type !== 'rest' ? shown.of(childUri(top, path), bytes) : null;
        }),
    );
  }

  /** Tells whether the tile's file is now all that is selected. Small things are no one file. */
  async #select({ type, path }: Tile): Promise<boolean> {
    const pane = this.#pane;
    if (!pane) return false;
    pane.view.takeFocus();
    // With nothing selected, Delete cannot take their whole folder.
    if (type === 'rest') return (pane.tree.selection.selectOnly(null), false);
    const file = childOf(pane.folder, path);
    await pane.reveal(file);
    return pane === this.#pane && (pane.tree.cursor?.file.equal(file) ?? false);
  }

  async #describeDrive(folder: Gio.File): Promise<void> {
    const scope = (this.#askingDrive = this.#askingDrive.renewed());
    const { free, trash } = this.#parts;
    const attributes = ['filesystem::free', 'filesystem::size'];
    const info = await folder
      .query_filesystem_info_async(attributes.join(), GLib.PRIORITY_DEFAULT, scope.cancellable)
      .catch(() => null);
    if (scope.closed) return;
    const [room, size] = attributes.map((name) => info?.get_attribute_uint64(name) ?? 0);
    free.label = size > 0 ? format(_('%1$s free of %2$s'), sizeText(room), sizeText(size)) : '';
    const bytes = await sizeOfTrash(scope);
    if (scope.closed) return;
    const label =
      bytes === null ? _('Trash is empty') : format(_('Trash holds %s'), sizeText(bytes));
    trash.set({ label, visible: true });
  }
}
