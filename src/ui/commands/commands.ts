/** One description of each command gives its action, its keys, its menu items and its help. */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import type { Ability } from '../../files/location.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import { latinShortcutOf, sameKeys } from './keys.js';
import { Menus, type MenuCommand } from './menus.js';

export type HelpGroup = 'tree' | 'go' | 'select' | 'find' | 'files' | 'view' | 'windows';

/** Something is selected, or the root's location has that ability. */
export type Need = 'selection' | Ability;

export interface Command extends MenuCommand {
  /** Its keys count only while the tree has the focus, and never in a text field. */
  inTree?: boolean;
  /** Its keys come before those of lists, fields and dividers, which have uses of their own for them. */
  isUrgent?: boolean;
  /** For the palette, if the title needs its menu to be understood. Null keeps it out. */
  fullTitle?: string | null;
  run(): unknown;
  /** It is enabled if all these are met, and `enabled` has no objection. */
  needs?: Need[];
  enabled?(): boolean;
  /** Makes its menu items check boxes. */
  checked?(): boolean;
}

export class Commands {
  readonly menus = new Menus();
  all: { group: HelpGroup; command: Command; action: Gio.SimpleAction }[] = [];
  #treeShortcuts = new Gio.ListStore({ item_type: Gtk.Shortcut.$gtype });
  #urgentShortcuts = new Gio.ListStore({ item_type: Gtk.Shortcut.$gtype });
  #windowShortcuts = new Gio.ListStore({ item_type: Gtk.Shortcut.$gtype });
  #shown = new Map<Gio.SimpleAction, string>();
  #queued = false;

  constructor(
    private readonly window: Gtk.ApplicationWindow,
    private readonly scope: Scope,
    content: Gtk.Widget,
    private readonly isMet: (need: Need) => boolean,
  ) {
    // It runs after the focused widget, so text fields keep their own keys.
    window.add_controller(Gtk.ShortcutController.new_for_model(this.#windowShortcuts));
    const urgent = Gtk.ShortcutController.new_for_model(this.#urgentShortcuts);
    urgent.set_propagation_phase(Gtk.PropagationPhase.CAPTURE);
    // Not on the window, where it would run while a dialog is open.
    content.add_controller(urgent);
    window.add_controller(this.#keysOfOtherLayouts(false, scope));
  }

  /** They last as long as the window, or until `scope` ends. */
  add(group: HelpGroup, commands: Command[], scope = this.scope): void {
    for (const command of commands) {
      const { name, keys = [], inTree, isUrgent, checked } = command;
      const state = checked ? { state: GLib.Variant.new_boolean(false) } : {};
      const action = new Gio.SimpleAction({ name, ...state });
      scope.connect(action, 'activate', () => {
        inBackground(Promise.resolve(command.run()));
        this.queueUpdate();
      });
      this.window.add_action(action);
      this.all.push({ group, command, action });
      this.menus.add(command);

      const shortcut =
        keys.length > 0 &&
        Gtk.Shortcut.new(
          Gtk.ShortcutTrigger.parse_string(keys.join('|')),
          Gtk.NamedAction.new(`win.${name}`),
        );
      const store = inTree
        ? this.#treeShortcuts
        : isUrgent
          ? this.#urgentShortcuts
          : this.#windowShortcuts;
      if (shortcut) store.append(shortcut);
      if (scope === this.scope) continue;
      scope.defer(() => {
        this.window.remove_action(name);
        this.all = this.all.filter((each) => each.action !== action);
        this.#shown.delete(action);
        this.menus.remove(command);
        if (shortcut) store.remove(store.find(shortcut)[1]);
      });
    }
  }

  /** Commands on files. Their keys count only in the tree, and their menu items hide while disabled. */
  addForRows(commands: Command[]): void {
    this.add(
      'files',
      commands.map((command) => ({ inTree: true, hides: true, ...command })),
    );
  }

  /** The commands that have this key. */
  withKey(key: string): Commands['all'] {
    return this.all.filter(({ command }) => command.keys?.some((each) => sameKeys(each, key)));
  }

  /** They come before the keys that GTK gives to lists. */
  addTreeKeys(view: Gtk.Widget, scope: Scope): void {
    const shortcuts = Gtk.ShortcutController.new_for_model(this.#treeShortcuts);
    for (const controller of [shortcuts, this.#keysOfOtherLayouts(true, scope)]) {
      controller.set_propagation_phase(Gtk.PropagationPhase.CAPTURE);
      view.add_controller(controller);
    }
  }

  /** GTK finds no shortcut with Shift while the layout is not a Latin one. */
  #keysOfOtherLayouts(inTree: boolean, scope: Scope): Gtk.EventController {
    const controller = new Gtk.EventControllerKey();
    scope.connect(controller, 'key-pressed', () => {
      const found = latinShortcutOf(controller)
        .flatMap((key) => this.withKey(key))
        .find(({ command, action }) => !!command.inTree === inTree && action.enabled);
      found?.action.activate(null);
      return found !== undefined;
    });
    return controller;
  }

  /** Brings each action's state up to date before the next event. */
  queueUpdate(): void {
    if (this.#queued) return;
    this.#queued = true;
    inBackground(Promise.resolve().then(() => this.update()));
  }

  update(): void {
    this.#queued = false;
    if (this.scope.closed) return;
    for (const { command, action } of this.all) {
      const enabled = (command.needs?.every(this.isMet) ?? true) && (command.enabled?.() ?? true);
      const checked = command.checked?.();
      if ((this.#shown.get(action) ?? 'true undefined') === `${enabled} ${checked}`) continue;
      this.#shown.set(action, `${enabled} ${checked}`);
      action.set_enabled(enabled);
      if (checked !== undefined) action.set_state(GLib.Variant.new_boolean(checked));
    }
  }
}

/** The part of a command that flips a boolean setting. */
export function toggles(settings: Gio.Settings, key: string): Pick<Command, 'run' | 'checked'> {
  return {
    run: () => settings.set_boolean(key, !settings.get_boolean(key)),
    checked: () => settings.get_boolean(key),
  };
}
