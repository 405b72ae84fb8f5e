// needs: display
import './setup.js';

import Gtk from 'gi://Gtk';

import Gio from '../../src/platform/gio.js';
import { RESOURCE_PATH } from '../../src/platform/installation.js';
import { loadLayout } from '../../src/ui/layout.js';
import { equal, ok, test } from '../support/harness.js';

function layoutsIn(folder) {
  return Gio.resources_enumerate_children(folder, 0).flatMap((name) =>
    name.endsWith('/') ? layoutsIn(folder + name) : folder + name,
  );
}

test('no layout makes a widget of a class of ours, which would never be freed', () => {
  const textOf = (path) => new TextDecoder().decode(Gio.resources_lookup_data(path, 0).toArray());
  const paths = layoutsIn(`${RESOURCE_PATH}/ui/`);
  ok(paths.length > 0);
  equal(
    paths.filter((path) => textOf(path).includes('<object class="FileTree')),
    [],
  );
});

test('paragraphs wrap, and keep the alignment and width that their layout gives them', () => {
  const { heading } = loadLayout('dialogs/question.ui', { heading: Gtk.Label });
  const { title, value } = loadLayout('operations/fact.ui', { title: Gtk.Label, value: Gtk.Label });
  equal(
    [heading, title, value].map(({ wrap, xalign, hexpand }) => [wrap, xalign, hexpand]),
    [
      [true, 0.5, true],
      [true, 0, false],
      [true, 0, true],
    ],
  );
});
