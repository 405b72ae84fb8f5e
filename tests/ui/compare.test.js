// needs: display
import './setup.js';

import Adw from 'gi://Adw';
import Gtk from 'gi://Gtk';

import { Scope } from '../../src/platform/scope.js';
import { collapseAll } from '../../src/tree/expand.js';
import { stateFor } from '../../src/ui/pane/pane.js';
import { Tabs } from '../../src/ui/pane/tabs.js';
import { Comparing } from '../../src/ui/split/comparing.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';
import { entryAt } from '../support/tree.js';
import { paneSetup } from './panes.js';

/** Compares `a` with `b` in a window, with the first pane current. */
async function compare({ dir, defer }, files, prepare = () => {}) {
  makeFiles(dir, files);
  const scope = new Scope();
  const window = new Gtk.ApplicationWindow({ default_width: 900, default_height: 400 });
  const setup = paneSetup(window, scope);
  const view = new Adw.TabView();
  const tabs = new Tabs(view, setup, scope);
  const first = tabs.open(stateFor(fileIn(dir, 'a')));
  tabs.openSecond(stateFor(fileIn(dir, 'b')));
  tabs.activate(first);
  const panes = tabs.sides;
  const box = new Gtk.Box({ homogeneous: true });
  for (const child of [view, panes[1]]) box.append(child);
  window.set_child(box);
  window.present();
  prepare(panes);
  const status = { begin: () => ({ update() {}, end() {} }) };
  const comparing = new Comparing({ tabs, settings: setup.settings, status, pane: first });
  defer(() => {
    comparing.scope.close();
    for (const { options } of panes) options.reset();
    scope.close();
    window.destroy();
  });
  await eventually(() =>
    ok(panes.every(({ results, tree }) => !results.isUnfinished && tree.cursor)),
  );
  return { panes, comparing };
}

/** Two spaces a level, a slash after a folder, and brackets around a placeholder. */
function linesOf({ tree }) {
  return [...tree.folders.entries()].map((entry) => {
    const name = entry.name.replace('\u200b', '') + (entry.isFolder ? '/' : '');
    const indent = '  '.repeat(tree.folders.lineageOf(entry).length - 1);
    return indent + (entry.isPlaceholder ? `(${name})` : name);
  });
}

function shows(panes, expected) {
  return becomes(() => {
    const [left, right] = panes.map(linesOf);
    return (left.length > right.length ? left : right).map((_, at) => `${left[at]} | ${right[at]}`);
  }, expected);
}

test('rows are level for other spellings, and for a file against a folder', async (context) => {
  const { panes } = await compare(context, {
    ...{ 'a/\u00e9/both': '1', 'b/e\u0301/both': '2', 'b/e\u0301/right': '' },
    ...{ 'a/kind/x': '', 'b/kind': '', 'a/left': '', 'a/same': '', 'b/same': '' },
  });
  const rows = ['\u00e9/ | e\u0301/', '  both |   both', '  (right) |   right', 'kind/ | (kind/)'];
  const files = ['(kind) | kind', 'left | (left)'];
  await shows(panes, [...rows, ...files]);
  await becomes(() => panes.map(({ tree }) => tree.cursor?.id), ['both', 'both']);
  panes[0].tree.expand(entryAt(panes[0].tree, 'kind'));
  await shows(panes, [...rows, '  x |   (x)', ...files]);
  panes[1].tree.collapse(panes[1].tree.root.entryAt(0));
  await shows(panes, [rows[0], rows[3], '  x |   (x)', ...files]);
});

test('a folder on one side opens on both, follows the disk, and changes sides', async (context) => {
  const { panes, comparing } = await compare(context, ['a/only/.hidden', 'a/only/in/x', 'b/']);
  const [left, right] = panes;
  await shows(panes, ['only/ | (only/)']);
  right.tree.expand(entryAt(right.tree, 'only'));
  right.tree.expand(await eventually(() => entryAt(right.tree, 'only/in')));
  makeFiles(context.dir, ['a/only/in/y']);
  const inside = ['    x |     (x)', '    y |     (y)', '  .hidden |   (.hidden)'];
  await shows(panes, ['only/ | (only/)', '  in/ |   (in/)', ...inside]);
  right.tree.selection.selectOnly(entryAt(right.tree, 'only/in/x'));
  equal([right.targetFolder.get_uri(), right.tree.selection.size], [right.folder.get_uri(), 0]);

  collapseAll(left.tree, entryAt(left.tree, 'only'));
  await shows(panes, ['only/ | (only/)']);
  left.tree.expand(entryAt(left.tree, 'only'));
  await shows(panes, ['only/ | (only/)', '  in/ |   (in/)', '  .hidden |   (.hidden)']);

  left.tree.selection.selectAll();
  await shell(context.dir, 'mv a/only b');
  comparing.again(null);
  await shows(panes, ['(only/) | only/']);
  equal(left.tree.selection.entries, []);
  left.tree.expand(entryAt(left.tree, 'only'));
  await shows(panes, ['(only/) | only/', '  (in/) |   in/', '  (.hidden) |   .hidden']);
});

test('no way of selecting takes a placeholder', async (context) => {
  const { panes } = await compare(context, ['a/1', 'b/2', 'a/3']);
  await shows(panes, ['1 | (1)', '(2) | 2', '3 | (3)']);
  const { selection, root } = panes[0].tree;
  const [one, two, three] = [0, 1, 2].map((at) => root.entryAt(at));
  for (const [select, expected] of [
    [() => selection.selectOnly(two), []],
    [() => selection.setSelected(two, true), []],
    [() => selection.invert(), ['1', '3']],
    [() => selection.set([one, two]), ['1']],
    [() => selection.extendTo(three), ['3']],
    [() => selection.selectAll(), ['1', '3']],
  ]) {
    select();
    const ids = selection.entries.map(({ id }) => id);
    equal([ids, selection.size, selection.has(two)], [expected, expected.length, false]);
  }
});

test('both have one view and order while it lasts, whichever side sets it', async (context) => {
  const files = { 'a/x': '1', 'b/x': '55555', 'a/y': '333', 'b/y': '1', 'b/z/f': '', 'b/w': '22' };
  const own = { rowSize: 3, order: { column: 'name', descending: true } };
  const { panes, comparing } = await compare(context, files, ([, second]) =>
    second.options.set(own),
  );
  const [left, right] = panes;
  await shows(panes, ['(z/) | z/', '(w) | w', 'x | x', 'y | y']);
  equal(right.options.current, left.options.current);
  right.ordering.sortBy('size');
  const bySize = ['(z/) | z/', 'y | y', '(w) | w', 'x | x'];
  await shows(panes, bySize);
  left.options.set({ kind: 'grid' });
  await becomes(() => panes.map(({ tree }) => tree.folders.isFlat), [true, true]);
  await shows(panes, bySize);
  makeFiles(context.dir, { 'a/x': '4444' });
  right.refresh();
  await shows(panes, ['(z/) | z/', 'x | x', 'y | y', '(w) | w']);
  comparing.scope.close();
  equal([right.isGrid, right.options.current.rowSize], [false, 3]);
  await becomes(() => linesOf(right), ['z/', 'y', 'x', 'w']);
});

test('they scroll together, also where folders wait to be opened', async (context) => {
  const folders = Array.from({ length: 150 }, (_none, at) => [`a/${at}/x${at}`, `b/${at}/y${at}`]);
  const { panes } = await compare(context, folders.flat());
  const [left] = panes;
  const reaches = (id) =>
    eventually(() => {
      const [here, there] = panes.map(({ view }) => view.onScreen.map((entry) => entry.id));
      ok(here.includes(id), `${id} is not among ${here}`);
      equal(there, here);
      equal(panes[1].view.scrollOffset, left.view.scrollOffset);
    });
  await reaches('x0');
  await eventually(() => equal(left.tree.folders.entryBefore(null).id, 'y149'));
  left.tree.selection.selectOnly(left.tree.folders.entryBefore(null));
  await reaches('y149');
  await left.tree.reveal(fileIn(context.dir, 'a/70/x70'));
  await reaches('x70');
});
