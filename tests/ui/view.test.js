// needs: display
import './setup.js';

import Adw from 'gi://Adw';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk';

import { Scope } from '../../src/platform/scope.js';
import { addCursorCommands } from '../../src/ui/browse/cursor-commands.js';
import { NameEditor } from '../../src/ui/operations/name-editor.js';
import { Pane, stateFor } from '../../src/ui/pane/pane.js';
import { ResultsController } from '../../src/ui/results/controller.js';
import { lineOf } from '../../src/ui/view/row-state.js';
import { fileIn, makeFiles } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { paneSetup } from './panes.js';

const COLUMNS = 3;
const SIDE = 100;

/** The least that keeps the contract: it lays the root's rows out in lines of three, and draws nothing. */
const Tiles = GObject.registerClass(
  class Tiles extends Adw.Bin {
    tree = null;
    content = this;
    screenful = 9;
    topEntry = null;

    get onScreen() {
      return [...(this.tree?.folders.entries() ?? [])];
    }

    setTree(tree) {
      this.tree = tree;
    }

    stepOf(distance) {
      return distance === 'line' ? COLUMNS : this.screenful;
    }

    boundsOf({ index }) {
      const y = Math.floor(index / COLUMNS) * SIDE;
      return { x: (index % COLUMNS) * SIDE, y, width: SIDE, height: SIDE };
    }

    offsetOf() {
      return null;
    }

    repaint() {}
    takeFocus() {}
    putAtTop() {}
    bringIntoView() {}
  },
);

async function openPane({ dir, defer }, files) {
  makeFiles(dir, files);
  const window = new Gtk.ApplicationWindow({ default_width: 900, default_height: 600 });
  const scope = new Scope();
  const setup = paneSetup(window, scope);
  const pane = new Pane(setup, stateFor(fileIn(dir)));
  defer(() => (pane.scope.close(), scope.close(), window.destroy()));
  window.set_child(pane);
  window.present();
  await becomes(() => pane.view.onScreen.map(({ id }) => id), files);
  return { pane, window, setup };
}

test('another view takes over the rows, the selection, the commands and the name field', async (context) => {
  const { pane, window, setup } = await openPane(context, [...'abcdefg']);
  const run = (name) => window.lookup_action(name).activate(null);
  const selected = () => pane.tree.selection.entries.map(({ id }) => id).join('');
  addCursorCommands({ pane, commands: setup.commands });
  run('select-down');
  setup.views.grid = () => new Tiles({ vexpand: true });
  pane.options.set({ kind: 'grid' });
  equal([selected(), pane.view.tree === pane.tree], ['ab', true]);
  run('cursor-down');
  equal(selected(), 'e');

  await becomes(() => pane.view.get_height() > 0, true);
  const { file } = pane.tree.cursor;
  const editor = new NameEditor(pane, { title: 'Name', verb: 'Rename', text: 'e', file });
  const { margin_start, margin_top } = pane.overlay.get_last_child();
  equal([Math.round(margin_start / SIDE), margin_top], [1, SIDE]);
  editor.scope.close();

  pane.options.set({ kind: 'tree' });
  await becomes(() => pane.view.onScreen.length, 7);
  run('cursor-down');
  equal(selected(), 'f');
});

test('a row carries the notes and badges of its provider and of other parts', async (context) => {
  const { pane } = await openPane(context, ['a', 'b']);
  const badge = (label) => ({ letter: label[0], style: 'accent', label });
  pane.scope.listen(pane.decorating, (row) => {
    row.notes.push({ text: 'Cut' });
    row.badges.push(badge('Modified'));
  });
  const provider = {
    start() {},
    decorate(row, path) {
      row.notes.push({ text: 'Cut' }, { text: `found in ${path}`, highlight: [0, 5] });
      row.badges.push(badge('Group'));
    },
    summarize: () => ({
      counts: ['1 match', false],
      progress: { state: 'incomplete', gaps: ['1 unreadable folder'] },
      remarks: ['Skipping'],
      emptyPage: null,
    }),
  };
  const results = new ResultsController(pane, provider, pane.scope);
  await results.rows.show([{ path: 'b', isFolder: false }]);
  results.describe();
  equal(pane.results.summary, '1 match · 1 unreadable folder · Skipping');
  equal(lineOf(pane.stateOf(pane.tree.cursor).notes), {
    text: 'Cut · found in b',
    highlights: [[6, 11]],
  });
  const lettersIn = (widget) =>
    widget.has_css_class('badge') && widget.visible
      ? widget.label
      : [...widget].map(lettersIn).join('');
  await becomes(() => lettersIn(pane.view), 'MG');
});
