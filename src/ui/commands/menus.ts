import GLib from 'gi://GLib';

import Gio from '../../platform/gio.js';
import { _, C_ } from '../../platform/i18n.js';
import type { KeyedCommand } from './keymap.js';

export type MenuSection =
  | 'windows'
  | 'refresh'
  | 'layout'
  | 'view'
  | 'defaults'
  | 'tools'
  | 'row-size'
  | 'sort'
  | 'direction'
  | 'columns'
  | 'undo'
  | 'commands'
  | 'app'
  | 'expand'
  | 'open'
  | 'custom'
  | 'panes'
  | 'places'
  | 'create'
  | 'clipboard'
  | 'copy-as'
  | 'change'
  | 'send'
  | 'make'
  | 'order'
  | 'destroy'
  | 'select'
  | 'properties';

type Layout = (MenuSection | { title: string; submenu: Layout })[];

export interface MenuCommand extends KeyedCommand {
  /** The action is `win.NAME`. */
  name: string;
  title: string;
  menus?: MenuSection[];
  /** Its menu items vanish, rather than dim, while it is disabled. */
  hides?: boolean;
}

const viewLayout = (): Layout => [
  'layout',
  'row-size',
  { title: _('Sort By'), submenu: ['sort', 'direction'] },
  { title: _('Columns'), submenu: ['columns'] },
  'view',
  'panes',
  'refresh',
  { title: C_('menu', 'More'), submenu: ['expand', 'defaults'] },
];

/** Where commands stand in the menus. A menu is built when it is first shown. */
export class Menus {
  #sections = new Map<MenuSection, MenuCommand[]>();
  /** Each lasts until the commands change. */
  #built = new Map<string, Gio.Menu>();
  /** Headers keep this one, so it is changed in place. */
  #columns: Gio.Menu | undefined;

  constructor(private readonly keysOf: (command: MenuCommand) => string[]) {}

  showNewKeys(): void {
    this.#built.clear();
    this.#columns?.remove_all();
    this.#columns?.append_section(null, this.#build(['columns']));
  }

  add(command: MenuCommand): void {
    this.#built.clear();
    for (const section of command.menus ?? []) {
      this.#sections.set(section, [...(this.#sections.get(section) ?? []), command]);
    }
  }

  remove(command: MenuCommand): void {
    this.#built.clear();
    for (const [section, commands] of this.#sections)
      this.#sections.set(
        section,
        commands.filter((each) => each !== command),
      );
  }

  /** A narrow window has no room for the button of the view's options, so they come here. */
  main(isNarrow = false): Gio.Menu {
    return this.#menu(`main ${isNarrow}`, [
      'windows',
      'undo',
      ...(isNarrow ? [{ title: _('View Options'), submenu: viewLayout() }] : []),
      { title: C_('menu', 'Go'), submenu: ['places'] },
      { title: _('Tools'), submenu: ['tools', 'order', 'commands'] },
      'app',
    ]);
  }

  /** For the button beside the location. */
  viewOptions(): Gio.Menu {
    return this.#menu('view', viewLayout());
  }

  context(): Gio.Menu {
    const hasCustom = !!this.#sections.get('custom')?.length;
    return this.#menu('context', [
      'open',
      ...(hasCustom ? [{ title: _('Your Commands'), submenu: ['custom' as const] }] : []),
      'clipboard',
      'change',
      { title: C_('menu', 'New'), submenu: ['create'] },
      { title: _('Organize'), submenu: ['send', 'make', 'order', 'destroy'] },
      { title: _('Copy As'), submenu: ['copy-as'] },
      { title: C_('menu', 'Select'), submenu: ['select'] },
      'properties',
    ]);
  }

  columns(): Gio.Menu {
    return (this.#columns ??= this.#build(['columns']));
  }

  #menu(name: string, layout: Layout): Gio.Menu {
    const menu = this.#built.get(name) ?? this.#build(layout);
    this.#built.set(name, menu);
    return menu;
  }

  #build(layout: Layout): Gio.Menu {
    const menu = new Gio.Menu();
    let section = new Gio.Menu();
    for (const part of layout) {
      if (typeof part === 'string') {
        section = new Gio.Menu();
        for (const command of this.#sections.get(part) ?? [])
          section.append_item(itemFor(command, this.keysOf(command)));
        menu.append_section(null, section);
      } else {
        section.append_submenu(part.title, this.#build(part.submenu));
      }
    }
    return menu;
  }
}

function itemFor({ name, title, keys, hides }: MenuCommand, [key = '']: string[]): Gio.MenuItem {
  const item = Gio.MenuItem.new(title.replaceAll('_', '__'), `win.${name}`);
  // Without an empty one, GTK would go on showing a key that the command has lost.
  if (key || keys?.length) item.set_attribute_value('accel', GLib.Variant.new_string(key));
  if (hides) item.set_attribute_value('hidden-when', GLib.Variant.new_string('action-disabled'));
  return item;
}
