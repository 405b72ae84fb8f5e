// needs: display
import './setup.js';

import Gtk from 'gi://Gtk';

import { Scope } from '../../src/platform/scope.js';
import { NameCell } from '../../src/ui/tree/name-cell.js';
import { RowFactory } from '../../src/ui/view/row-factory.js';
import { makeFiles } from '../support/disk.js';
import { becomes, test } from '../support/harness.js';
import { entryAt, expand, openTree } from '../support/tree.js';

test('each expander is bound to its row, and unbound when GTK drops that', async (context) => {
  makeFiles(context.dir, ['d/a', 'd/b']);
  const [tree, scope, cells] = [await openTree(context), new Scope(), []];
  const view = new Gtk.ColumnView({ model: tree.singleSelection });
  const window = new Gtk.Window({ child: view });
  context.defer(() => (scope.close(), view.set_model(null), window.destroy()));
  const rows = new RowFactory(view, scope);
  const factory = rows.create(() => cells[cells.push(new NameCell()) - 1]);
  view.append_column(new Gtk.ColumnViewColumn({ factory }));
  window.present();
  const bound = () =>
    cells
      .filter(({ expander }) => expander.get_list_row())
      .map(({ expander }) => tree.entryOf(expander.get_list_row())?.id)
      .sort();

  await expand(tree, 'd');
  await becomes(bound, ['a', 'b', 'd']);
  tree.collapse(entryAt(tree, 'd'));
  rows.cleanUpSoon();
  await becomes(bound, ['d']);
});
