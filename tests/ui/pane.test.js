// needs: display
import './setup.js';

import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk';
import System from 'system';

import Gio from '../../src/platform/gio.js';
import { Scope } from '../../src/platform/scope.js';
import { Commands } from '../../src/ui/commands/commands.js';
import { Narrowing } from '../../src/ui/pane/narrowing.js';
import { Pane, stateFor } from '../../src/ui/pane/pane.js';
import { fileIn, makeFiles } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';

function openSettings() {
  const folder = `${GLib.getenv('TEST_PREFIX')}/share/glib-2.0/schemas`;
  const source = Gio.SettingsSchemaSource.new_from_directory(folder, null, true);
  return new Gio.Settings({ settings_schema: source.lookup('com.example.FileTree', false) });
}

/** Shows a folder, matches in it and another folder. Returns weak references to what it used. */
async function usePane(dir, window, commands) {
  const pane = new Pane(openSettings(), commands, () => [], stateFor(fileIn(dir, 'one')));
  const used = { pane: new WeakRef(pane), view: new WeakRef(pane.view) };
  const note = async (name, rows) => {
    await becomes(() => pane.view.onScreen.map(({ entry }) => entry.id), rows);
    used[name] = new WeakRef(pane.tree);
  };
  window.set_child(pane);
  await note('first tree', ['d']);
  await new Narrowing(pane).show([{ path: 'd/a', isFolder: false }]);
  await note('matches', ['d', 'a']);
  pane.navigate(fileIn(dir, 'two'));
  await note('last tree', ['b']);
  pane.scope.close();
  window.set_child(null);
  return used;
}

test('a closed pane, its view and the trees that it showed are collected', async (context) => {
  if (System.version < 18200) context.skip('GJS 1.74 never clears a weak reference');
  makeFiles(context.dir, ['one/d/a', 'two/b']);
  const [window, scope] = [new Gtk.ApplicationWindow({ default_height: 400 }), new Scope()];
  context.defer(() => (scope.close(), window.destroy()));
  window.present();
  const used = await usePane(context.dir, window, new Commands(window, scope, new Gtk.Box()));
  await becomes(() => {
    // Before the look, since that keeps its target alive until the next turn.
    System.gc();
    return Object.keys(used).filter((name) => used[name].deref());
  }, []);
});

test('from the start of a narrowing, the rows on show cannot be selected', async (context) => {
  makeFiles(context.dir, ['a', 'b', 'c']);
  const window = new Gtk.ApplicationWindow();
  const scope = new Scope();
  const commands = new Commands(window, scope, new Gtk.Box());
  const pane = new Pane(openSettings(), commands, () => [], stateFor(fileIn(context.dir)));
  context.defer(() => (pane.scope.close(), scope.close(), window.destroy()));
  const selected = () => pane.tree.selection.entries.map(({ id }) => id);
  const show = (narrowing, path) => narrowing.show([{ path, isFolder: false }]);
  function reachesNothing() {
    const { selection, root } = pane.tree;
    const row = root.entryAt(0);
    const ways = ['selectAll', 'invert', 'extendTo', 'setSelected', 'moveCursor'];
    for (const way of ways) {
      selection[way](row, true);
      equal([selected(), selection.size, selection.has(row)], [[], 0, false], way);
    }
  }
  await pane.tree.settled();
  pane.tree.selection.set([pane.tree.root.entryAt(1), pane.tree.root.entryAt(2)]);

  const first = new Narrowing(pane);
  first.begin();
  reachesNothing();
  await show(first, 'a');
  equal(selected(), ['a']);

  const second = new Narrowing(pane);
  second.begin();
  reachesNothing();
  first.end();
  reachesNothing();
  second.end();
  equal(selected(), ['b', 'c']);

  second.begin('Waiting');
  await becomes(() => [pane.tree.root.rowCount, pane.summary], [0, 'Waiting']);
  await show(second, 'c');
  equal(selected(), ['c']);
});
