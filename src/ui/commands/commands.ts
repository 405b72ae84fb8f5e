/** One description of each command gives its action, its keys, its menu items and its help. */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import type { Ability } from '../../files/location.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import { hasKey, keysInForce, SHORTCUTS, type OwnKeys } from './keymap.js';
import { isPlainKey, latinShortcutOf } from './keys.js';
import { Menus, type MenuCommand } from './menus.js';

export type HelpGroup = 'tree' | 'go' | 'select' | 'find' | 'files' | 'view' | 'windows';

/** Something is selected, new files would go into a real folder, or the root has that ability. */
export type Need = 'selection' | 'folder' | Ability;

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
  /** The objection of `enabled`, as a sentence. It is asked only when all needs are met. */
  whyNot?(): string;
  /** Makes its menu items check boxes. */
  checked?(): boolean;
}

export const fullTitleOf = ({ fullTitle, title }: Command) => fullTitle ?? title;

/**
 * Where a key is heard. `tree` and `urgent` come before the focused widget. The other two come after
 * it, so that text fields keep their own keys. Only `window` reaches into a dialog.
 */
type Reach = 'tree' | 'urgent' | 'content' | 'window';

function reachesOf(command: Command, key: string): Reach[] {
  if (command.inTree) return ['tree'];
  if (hasKey(command.keys, key)) return [command.isUrgent ? 'urgent' : 'window'];
  // A key of the user's choice must come before those of lists, but never before typing.
  if (isPlainKey(key)) return ['tree'];
  // Dividers would take F6 and F8, and of the function keys a field needs only Shift+F10.
  return /\bF(?!10)\d+$/.test(key) ? ['urgent'] : ['tree', 'content'];
}

const newShortcuts = () => new Gio.ListStore({ item_type: Gtk.Shortcut.$gtype });

export class Commands {
  readonly menus = new Menus((command) => this.keysOf(command));
  /** The user has changed some keys. */
  readonly rebound = new Signal();
  all: { group: HelpGroup; command: Command; action: Gio.SimpleAction }[] = [];
  #shortcuts: Record<Reach, Gio.ListStore> = {
    tree: newShortcuts(),
    urgent: newShortcuts(),
    content: newShortcuts(),
    window: newShortcuts(),
  };
  #own: OwnKeys = {};
  #keys = new Map<string, string[]>();
  #shown = new Map<Gio.SimpleAction, string>();
  #queued = false;

  constructor(
    private readonly window: Gtk.ApplicationWindow,
    private readonly scope: Scope,
    content: Gtk.Widget,
    readonly isMet: (need: Need) => boolean,
  ) {
    const urgent = Gtk.ShortcutController.new_for_model(this.#shortcuts.urgent);
    urgent.set_propagation_phase(Gtk.PropagationPhase.CAPTURE);
    content.add_controller(urgent);
    content.add_controller(Gtk.ShortcutController.new_for_model(this.#shortcuts.content));
    content.add_controller(this.#keysOfOtherLayouts(['urgent', 'content'], scope));
    window.add_controller(Gtk.ShortcutController.new_for_model(this.#shortcuts.window));
    window.add_controller(this.#keysOfOtherLayouts(['window'], scope));
  }

  /** They last as long as the window, or until `scope` ends. */
  add(group: HelpGroup, commands: Command[], scope = this.scope): void {
    for (const command of commands) {
      const { name, checked } = command;
      const state = checked ? { state: GLib.Variant.new_boolean(false) } : {};
      const action = new Gio.SimpleAction({ name, ...state });
      scope.connect(action, 'activate', () => {
        inBackground(Promise.resolve(command.run()));
        this.queueUpdate();
      });
      this.window.add_action(action);
      this.all.push({ group, command, action });
      this.menus.add(command);
    }
    // With keys of the user's own, a new command may lose a key, or take one.
    if (Object.keys(this.#own).length > 0) this.#bindAll();
    else for (const command of commands) this.#bind(command);
    if (scope !== this.scope && commands.length > 0) scope.defer(() => this.#remove(commands));
  }

  #remove(commands: Command[]): void {
    for (const { command, action } of this.all) {
      if (!commands.includes(command)) continue;
      this.window.remove_action(command.name);
      this.#shown.delete(action);
      this.menus.remove(command);
    }
    this.all = this.all.filter(({ command }) => !commands.includes(command));
    if (!this.scope.closed) this.#bindAll();
  }

  /** From now on, the keys that the user has stored take the place of the defaults. */
  followOwnKeys(settings: Gio.Settings): void {
    const read = () => settings.get_value(SHORTCUTS).deepUnpack<OwnKeys>();
    const follow = () => {
      this.#own = read();
      this.#bindAll();
      this.rebound.emit();
    };
    this.scope.connect(settings, `changed::${SHORTCUTS}`, follow);
    if (Object.keys(read()).length > 0) follow();
  }

  /** Its keys now. `command.keys` are its defaults. */
  keysOf(command: MenuCommand): string[] {
    return this.#keys.get(command.name) ?? command.keys ?? [];
  }

  #bindAll(): void {
    const commands = this.all.map(({ command }) => command);
    this.#keys = keysInForce(commands, this.#own);
    for (const store of Object.values(this.#shortcuts)) store.remove_all();
    for (const command of commands) this.#bind(command);
    this.menus.showNewKeys();
  }

  #bind(command: Command): void {
    for (const key of this.keysOf(command)) {
      for (const reach of reachesOf(command, key)) {
        const action = Gtk.NamedAction.new(`win.${command.name}`);
        this.#shortcuts[reach].append(
          Gtk.Shortcut.new(Gtk.ShortcutTrigger.parse_string(key), action),
        );
      }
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
    return this.all.filter(({ command }) => hasKey(this.keysOf(command), key));
  }

  /** They come before the keys that GTK gives to lists. */
  addTreeKeys(view: Gtk.Widget, scope: Scope): void {
    const shortcuts = Gtk.ShortcutController.new_for_model(this.#shortcuts.tree);
    for (const controller of [shortcuts, this.#keysOfOtherLayouts(['tree'], scope)]) {
      controller.set_propagation_phase(Gtk.PropagationPhase.CAPTURE);
      view.add_controller(controller);
    }
  }

  /** GTK finds no shortcut with Shift while the layout is not a Latin one. */
  #keysOfOtherLayouts(reaches: Reach[], scope: Scope): Gtk.EventController {
    const controller = new Gtk.EventControllerKey();
    scope.connect(controller, 'key-pressed', () => {
      const found = latinShortcutOf(controller)
        .flatMap((key) =>
          this.withKey(key).filter(({ command }) =>
            reachesOf(command, key).some((reach) => reaches.includes(reach)),
          ),
        )
        .find(({ action }) => action.enabled);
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
