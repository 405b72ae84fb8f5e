import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { savedPairs } from '../../places/pairs.js';
import { isSamePlace, type Place, type Places } from '../../places/places.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import { onMenuRequest } from '../location/folder-menu.js';
import { PopupMenu } from '../popup-menu.js';
import { named } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { addBookmarkDrop } from './bookmark-drop.js';
import { removePair, renamePair } from './pair-actions.js';
import type { PlaceActions } from './place-actions.js';
import { newHeading, newPlaceRow } from './place-row.js';

export type DropAcceptor = (
  widget: Gtk.Widget,
  folder: () => Gio.File | null,
  scope: Scope,
) => void;

/** The list of places. */
export class Sidebar {
  readonly chosen = new Signal();
  #list = new Gtk.ListBox({ css_classes: ['navigation-sidebar'] });
  readonly widget = new Gtk.Box({
    orientation: Gtk.Orientation.VERTICAL,
    css_classes: ['places', 'background'],
  });
  #shown: { place: Place; row: Gtk.ListBoxRow; scope: Scope }[] = [];
  #popup: PopupMenu;
  #menuScope = new Scope();
  #awaitsFocus = false;
  #rebuild = new Timer(() => this.#build());

  constructor(
    private readonly workspace: Workspace,
    private readonly places: Places,
    private readonly actions: PlaceActions,
    private readonly acceptDrops: DropAcceptor,
  ) {
    const { scope, tabs } = workspace;
    const list = this.#list;
    this.#popup = new PopupMenu(this.widget, scope);
    named(list, _('Places'));
    this.widget.append(
      new Gtk.ScrolledWindow({
        child: list,
        hscrollbar_policy: Gtk.PolicyType.NEVER,
        hexpand: true,
        vexpand: true,
      }),
    );
    addBookmarkDrop(workspace, this.widget, actions);
    this.widget.set_hexpand(false);
    // Not rows of their own, at which the arrow keys of current GTK would stop.
    list.set_header_func((row, before) => {
      const section = this.#placeOf(row)?.section;
      if (!section || section === this.#placeOf(before ?? null)?.section) row.set_header(null);
      else if (!row.get_header()) row.set_header(newHeading(section));
    });

    scope.connect(list, 'row-activated', (_list, row) => {
      const place = this.#placeOf(row);
      if (place) actions.open(place);
      // A search or a pair is no root, so its row does not stay selected.
      if (place?.search || place?.pair) this.#selectCurrent();
      this.chosen.emit();
    });
    scope.connect(this.widget, 'map', () => {
      // So that the first frame has the bookmarks and searches that were read meanwhile.
      if (this.#rebuild.running) this.#build();
      if (this.#awaitsFocus) this.focus();
    });
    scope.listen(places.changed, () => this.#rebuild.start(20));
    scope.listen(tabs.rootChanged, () => this.#selectCurrent());
    scope.defer(() => {
      this.#rebuild.stop();
      list.set_header_func(null);
      this.#menuScope.close();
    });
    this.#build();
  }

  /** The sidebar slides in, and can keep the focus only once it is on screen. */
  focus(): void {
    this.#awaitsFocus = !this.widget.get_mapped();
    if (this.#awaitsFocus) return;
    (this.#list.get_selected_row() ?? this.#list.get_row_at_index(0))?.grab_focus();
  }

  /** Rows before the first difference stay, so that a new recent root spoils no click or drag. */
  #build(): void {
    this.#rebuild.stop();
    const list = this.#list;
    const focused = this.#placeOf(list.get_focus_child())?.file;
    const { all } = this.places;
    const differs = this.#shown.findIndex(({ place }, at) => !isSamePlace(place, all.at(at)));
    for (const { scope } of differs < 0 ? [] : this.#shown.splice(differs)) scope.close();

    for (const place of all.slice(this.#shown.length)) {
      const scope = new Scope(this.workspace.scope);
      const row = newPlaceRow(place, () => this.actions.eject(place), scope);
      this.#shown.push({ place, row, scope });
      list.append(row);
      scope.defer(() => list.remove(row));
      onMenuRequest(row, scope, {
        showMenu: (x) => this.#showMenu(row, x, place),
        openInTab: () => this.actions.open(place, { inNewTab: true }),
      });
      this.acceptDrops(row, () => place.file, scope);
      if (place.section === 'bookmarks' && place.file) this.#allowDragging(row, place.file, scope);
      if (focused && !list.get_focus_child() && place.file?.equal(focused)) row.grab_focus();
    }
    this.#selectCurrent();
  }

  #placeOf(row: Gtk.Widget | null): Place | undefined {
    return this.#shown.find((each) => each.row === row)?.place;
  }

  #selectCurrent(): void {
    const root = this.workspace.pane.folder;
    this.#list.select_row(this.#shown.find(({ place }) => place.file?.equal(root))?.row ?? null);
  }

  #allowDragging(row: Gtk.ListBoxRow, file: Gio.File, scope: Scope): void {
    const source = new Gtk.DragSource({ actions: Gdk.DragAction.MOVE });
    // Not the file itself, which a folder would take for something to move.
    source.set_content(Gdk.ContentProvider.new_for_value(Gtk.StringObject.new(file.get_uri())));
    scope.connect(source, 'drag-begin', () =>
      source.set_icon(Gtk.WidgetPaintable.new(row).get_current_image(), 0, 0),
    );
    row.add_controller(source);

    const target = Gtk.DropTarget.new(Gtk.StringObject.$gtype, Gdk.DragAction.MOVE);
    scope.connect(target, 'drop', (_target, dragged) => {
      const moved = Gio.File.new_for_uri((dragged as unknown as Gtk.StringObject).get_string());
      this.actions.changeBookmarks((bookmarks) => bookmarks.move(moved, file));
      return true;
    });
    row.add_controller(target);
  }

  #showMenu(row: Gtk.ListBoxRow, x: number, place: Place): void {
    const at = this.#shown.findIndex((each) => each.place === place);
    const neighbours = [at - 1, at + 1].map(
      (other): Place | undefined => this.#shown[other]?.place,
    );
    this.#menuScope = this.#menuScope.renewed();
    if (row.is_focus()) this.#menuScope.listen(this.#popup.closed, () => row.grab_focus());
    const { actions } = this;
    const { file, pair } = place;
    const menu = new Gio.Menu();
    const group = new Gio.SimpleActionGroup();
    const add = (name: string, title: string, run: () => void) => {
      const action = new Gio.SimpleAction({ name });
      this.#menuScope.connect(action, 'activate', run);
      group.add_action(action);
      menu.append(title, `place.${name}`);
    };

    if (!pair)
      add('open-in-tab', _('Open in New Tab'), () => actions.open(place, { inNewTab: true }));
    if (place.mount) add('check-copies', _('Check for Copies…'), () => actions.checkCopies(place));
    if (place.mount) add('eject', _('Eject'), () => actions.eject(place));
    const search = actions.searchAt(place);
    if (search) {
      add('rename', _('Rename…'), () => actions.saved.rename(search));
      add('remove', _('Remove Search'), () => actions.saved.remove(search));
    } else if (pair) {
      // The row outlasts changes that it does not show.
      const current = () => savedPairs.find(pair) ?? pair;
      add('rename', _('Rename…'), () => inBackground(renamePair(this.workspace, current())));
      add('remove', _('Remove Pair'), () => inBackground(removePair(this.workspace, current())));
    } else if (file && place.section === 'bookmarks') {
      add('rename', _('Rename…'), () => actions.rename(place));
      neighbours.forEach((other, side) => {
        const target = other?.section === 'bookmarks' && other.file;
        const move = () =>
          actions.changeBookmarks(async (bookmarks) => target && bookmarks.move(file, target));
        if (target) add(`move-${side}`, side === 0 ? _('Move Up') : _('Move Down'), move);
      });
      add('remove', _('Remove Bookmark'), () =>
        actions.changeBookmarks((bookmarks) => bookmarks.remove(file)),
      );
    } else if (file && place.section === 'recent') {
      add('bookmark', _('Add Bookmark'), () =>
        actions.changeBookmarks((bookmarks) => bookmarks.add(file)),
      );
    }
    this.widget.insert_action_group('place', group);
    const [, bounds] = row.compute_bounds(this.widget);
    this.#popup.show(menu, x, bounds.get_y() + bounds.get_height());
  }
}
