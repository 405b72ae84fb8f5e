import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { homeFolder } from '../../files/identity.js';
import { titleOfFolder } from '../../files/labels.js';
import { folderAbove } from '../../files/location.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { named, namedMenu } from '../widgets.js';
import { type FolderMenu, onMenuRequest } from './folder-menu.js';

/** Deeper roots show only their nearest ancestors. */
const MAX_CRUMBS = 24;
/** In pixels: of the menu's button, and the least that it must leave for the root's. */
const MENU_WIDTH = 27;
const LEAST_WIDTH = 70;

interface Crumb {
  folder: Gio.File;
  /** Its button, and the slash after it. */
  widgets: Gtk.Widget[];
  width?: number;
  /** Of its name alone, before that was shortened. */
  labelWidth?: number;
}

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const widthOf = (widget: Gtk.Widget) => widget.measure(Gtk.Orientation.HORIZONTAL, -1)[0];

/** A button for the root and for each of its ancestors. Those that do not fit are in a menu. */
export class Breadcrumbs {
  #box = new Gtk.Box();
  #more = new Gtk.MenuButton({
    icon_name: 'view-more-horizontal-symbolic',
    tooltip_text: _('Folders Above'),
    has_frame: false,
    focus_on_click: false,
    visible: false,
  });
  /** From the root upwards. */
  #crumbs: Crumb[] = [];
  #shownCount = 0;
  // Not at once, because GTK changes the adjustment in the middle of its layout.
  #fitting = new Timer(() => this.#fit());
  readonly widget = new Gtk.ScrolledWindow({
    child: this.#box,
    hscrollbar_policy: Gtk.PolicyType.EXTERNAL,
    vscrollbar_policy: Gtk.PolicyType.NEVER,
    valign: Gtk.Align.CENTER,
    propagate_natural_width: true,
    css_classes: ['breadcrumbs'],
  });
  #buttons = new Scope();

  constructor(
    private readonly onChosen: (folder: Gio.File) => void,
    private readonly menu: FolderMenu,
    scope: Scope,
  ) {
    // The header bar centres its title unless that asks for all the room.
    this.#box.append(
      new Gtk.Inscription({
        min_chars: 0,
        nat_chars: 999,
        accessible_role: Gtk.AccessibleRole.PRESENTATION,
      }),
    );
    this.#box.prepend(namedMenu(this.#more, _('Folders Above')));
    const actions = new Gio.SimpleActionGroup();
    const go = Gio.SimpleAction.new('go', new GLib.VariantType('i'));
    scope.connect(go, 'activate', (_action, at) =>
      onChosen(this.#crumbs[at?.get_int32() ?? 0].folder),
    );
    actions.add_action(go);
    this.#more.insert_action_group('crumbs', actions);
    scope.connect(this.widget.get_hadjustment(), 'changed', () => this.#fitting.start(0));
    scope.defer(() => this.#fitting.stop());
    scope.defer(() => this.#buttons.close());
  }

  show(root: Gio.File): void {
    this.#buttons = this.#buttons.renewed();
    this.#crumbs = [];
    this.#shownCount = 0;
    const home = homeFolder();
    for (let folder: Gio.File | null = root; folder && this.#crumbs.length < MAX_CRUMBS;) {
      const widgets: Gtk.Widget[] = [this.#button(folder, folder === root)];
      // The top of the file system is a slash already.
      if (folder !== root && folder.get_uri() !== 'file:///') {
        const accessible_role = Gtk.AccessibleRole.PRESENTATION;
        widgets.push(new Gtk.Label({ label: '/', css_classes: ['dim-label'], accessible_role }));
      }
      for (const widget of [...widgets].reverse()) {
        this.#box.insert_child_after(widget, this.#more);
        this.#buttons.defer(() => this.#box.remove(widget));
      }
      this.#crumbs.push({ folder, widgets });
      folder = folder.equal(home) ? null : folderAbove(folder);
    }
    this.#fit();
  }

  #fit(): void {
    const crumbs = this.#crumbs;
    const room = this.widget.get_hadjustment().get_page_size();
    if (room === 0 || crumbs.length === 0) return;
    // A hidden widget measures nothing, so each is measured once.
    const widths = crumbs.map((crumb) => (crumb.width ??= sum(crumb.widgets.map(widthOf))));
    let count = crumbs.length;
    if (sum(widths) > room)
      while (count > 1 && sum(widths.slice(0, count)) + MENU_WIDTH > room) count--;
    // Even the root's own name may be too long. Scrolling to it would leave specks of the menu's dots.
    const hasMenu = count < crumbs.length && room - MENU_WIDTH >= Math.min(widths[0], LEAST_WIDTH);
    this.#shorten(crumbs[0], widths[0] - (room - (hasMenu ? MENU_WIDTH : 0)));
    this.#more.set_visible(hasMenu);
    if (count === this.#shownCount) return;
    this.#shownCount = count;
    const menu = new Gio.Menu();
    crumbs.forEach(({ folder, widgets }, at) => {
      for (const widget of widgets) widget.visible = at < count;
      if (at >= count) menu.append(titleOfFolder(folder).replaceAll('_', '__'), `crumbs.go(${at})`);
    });
    this.#more.set_menu_model(count < crumbs.length ? menu : null);
  }

  /** Takes so many pixels off a name, or with none gives it its whole width again. */
  #shorten(crumb: Crumb, excess: number): void {
    if (excess <= 0 && crumb.labelWidth === undefined) return;
    const label = (crumb.widgets[0] as Gtk.Button).get_child() as Gtk.Label;
    crumb.labelWidth ??= widthOf(label);
    label.set({
      ellipsize: Pango.EllipsizeMode.MIDDLE,
      width_chars: -1,
      max_width_chars: 1,
      width_request: Math.max(0, crumb.labelWidth - Math.max(0, excess)),
    });
  }

  #button(folder: Gio.File, current: boolean): Gtk.Button {
    const label = titleOfFolder(folder);
    const long = label.length > 28;
    const button = new Gtk.Button({
      child: new Gtk.Label({
        label,
        ...(long && { ellipsize: Pango.EllipsizeMode.MIDDLE, width_chars: 24 }),
      }),
      css_classes: current ? ['flat', 'current'] : ['flat'],
      focus_on_click: false,
    });
    named(button, label);
    this.#buttons.connect(button, 'clicked', () => this.onChosen(folder));
    onMenuRequest(button, this.#buttons, {
      showMenu: () => this.menu.show(folder, button),
      openInTab: () => this.menu.openInTab(folder),
    });
    return button;
  }
}
