/** What an archive holds, as a tree. */
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { nameOrder } from '../../files/order.js';
import Gio from '../../platform/gio.js';
import { _, formatCount } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import type { ArchiveNode } from '../../preview/archive.js';
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import { named } from '../widgets.js';

/** In one folder. Making items for more would be a pause. */
const MAX_ROWS = 500;
/** Folders start open while there are no more rows than this. */
const OPEN_ROWS = 30;

class Item extends GObject.Object {
  static {
    const { READWRITE } = GObject.ParamFlags;
    const Properties = {
      name: GObject.ParamSpec.string('name', '', '', READWRITE, ''),
      size: GObject.ParamSpec.string('size', '', '', READWRITE, ''),
      icon: GObject.ParamSpec.object('icon', '', '', READWRITE, Gio.Icon.$gtype),
    };
    GObject.registerClass({ GTypeName: 'FileTreeArchiveItem', Properties }, this);
  }

  declare name: string;
  children: ArchiveNode['children'] = null;
  model?: Gio.ListStore;
}

function modelOf(children: Map<string, ArchiveNode>): Gio.ListStore {
  const order = nameOrder();
  const nodes = [...children.values()]
    .slice(0, MAX_ROWS)
    .sort((a, b) => Number(!a.children) - Number(!b.children) || order.compare(a.name, b.name));
  const items: Item[] = nodes.map(({ name, size, children }) => {
    const type = children ? 'inode/directory' : Gio.content_type_guess(name, null)[0];
    const icon = Gio.content_type_get_icon(type);
    return Object.assign(new Item(), { name, size: sizeText(size), icon, children });
  });
  if (children.size > MAX_ROWS) {
    const more = children.size - MAX_ROWS;
    const name = formatCount('%d more not shown', '%d more not shown', more);
    items.push(Object.assign(new Item(), { name }));
  }
  const store = Gio.ListStore.new(Item.$gtype);
  store.splice(0, 0, items);
  return store;
}

function setUpRow(cell: Gtk.ListItem): void {
  const { expander } = loadLayout('preview/archive-row.ui', { expander: Gtk.TreeExpander });
  cell.set_child(expander);
}

function bindRow(cell: Gtk.ListItem): void {
  const expander = cell.get_child() as Gtk.TreeExpander;
  expander.set_list_row(cell.get_item() as Gtk.TreeListRow);
  named(expander.get_parent() as Gtk.Widget, (expander.get_item() as Item).name);
}

export class ArchiveView {
  #list = new Gtk.ListView({ css_classes: ['preview-archive'] });
  readonly widget = new Gtk.ScrolledWindow({ child: this.#list, vexpand: true });

  constructor(scope: Scope) {
    const factory = new Gtk.SignalListItemFactory();
    scope.connect(factory, 'setup', (_factory, cell) => setUpRow(cell as Gtk.ListItem));
    scope.connect(factory, 'bind', (_factory, cell) => bindRow(cell as Gtk.ListItem));
    this.#list.set_factory(factory);
    named(this.#list, _('File contents'));
    scope.defer(() => this.clear());
  }

  show(top: ArchiveNode): void {
    const model = Gtk.TreeListModel.new(
      modelOf(top.children ?? new Map()),
      false,
      false,
      (object) => {
        const item = object as Item;
        return item.children && (item.model ??= modelOf(item.children));
      },
    );
    for (let at = 0; at < model.get_n_items(); at++) {
      const row = model.get_row(at);
      const inside = (row?.get_item() as Item).children?.size ?? Infinity;
      if (model.get_n_items() === at + 1 || model.get_n_items() + inside <= OPEN_ROWS)
        row?.set_expanded(true);
    }
    this.#list.set_model(Gtk.NoSelection.new(model));
  }

  clear(): void {
    this.#list.set_model(null);
  }
}
