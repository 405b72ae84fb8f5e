// needs: display
import './setup.js';

import Gtk from 'gi://Gtk';
import System from 'system';

import { Scope } from '../../src/platform/scope.js';
import { Pane, stateFor } from '../../src/ui/pane/pane.js';
import { ResultsController } from '../../src/ui/results/controller.js';
import { fileIn, makeFiles } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { paneSetup } from './panes.js';

/** A provider that shows what it is told to. */
function listIn(pane, parent = pane.scope) {
  const progress = { state: 'running', text: 'Waiting' };
  const provider = { start() {}, summarize: () => ({ counts: [], progress, emptyPage: null }) };
  const { rows, scope } = new ResultsController(pane, provider, parent);
  return { scope, show: (path) => rows.show([{ path, isFolder: false }]) };
}

/** Shows a folder, matches in it and another folder. Returns weak references to what it used. */
async function usePane(dir, window, setup) {
  const pane = new Pane(setup, stateFor(fileIn(dir, 'one')));
  const used = { pane: new WeakRef(pane), view: new WeakRef(pane.view) };
  const note = async (name, rows) => {
    await becomes(() => pane.view.onScreen.map(({ id }) => id), rows);
    used[name] = new WeakRef(pane.tree);
  };
  window.set_child(pane);
  await note('first tree', ['d']);
  await listIn(pane).show('d/a');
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
  const used = await usePane(context.dir, window, paneSetup(window, scope));
  await becomes(() => {
    // Before the look, since that keeps its target alive until the next turn.
    System.gc();
    return Object.keys(used).filter((name) => used[name].deref());
  }, []);
});

test('from the start of some results, the rows on show cannot be selected', async (context) => {
  makeFiles(context.dir, ['a', 'b', 'c']);
  const window = new Gtk.ApplicationWindow();
  const scope = new Scope();
  const pane = new Pane(paneSetup(window, scope), stateFor(fileIn(context.dir)));
  context.defer(() => (pane.scope.close(), scope.close(), window.destroy()));
  const selected = () => pane.tree.selection.entries.map(({ id }) => id);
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

  const first = listIn(pane);
  reachesNothing();
  await first.show('a');
  equal(selected(), ['a']);

  const second = listIn(pane);
  equal([first.scope.closed, pane.tree.root.rowCount], [true, 1], 'the former rows stay for now');
  reachesNothing();
  second.scope.close();
  equal(selected(), ['b', 'c']);

  const third = listIn(pane);
  await becomes(() => [pane.tree.root.rowCount, pane.results.summary], [0, 'Waiting']);
  await third.show('c');
  equal(selected(), ['c']);
  pane.navigate(fileIn('/'));
  equal([third.scope.closed, pane.results], [true, null]);
});
