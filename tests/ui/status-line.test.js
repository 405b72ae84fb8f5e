// needs: display
import './setup.js';

import Gtk from 'gi://Gtk';

import { StatusLine } from '../../src/ui/workspace/status-line.js';
import { equal, eventually, ok, test } from '../support/harness.js';

test('a full status line wraps between its phrases, and loses no word', async ({ defer }) => {
  const status = new StatusLine();
  status.setSummary('12 folders · 140 files · 3 hidden');
  status.addNote()('≥ 909.8 MB on disk · 1 unreadable folder');
  status.addNote()('Branch main · 2 changed files');
  // As in the real window, it gets only the height that it asks for.
  const child = new Gtk.Box({ orientation: Gtk.Orientation.VERTICAL });
  child.append(status);
  const window = new Gtk.Window({ child, default_width: 360, decorated: false });
  defer(() => window.destroy());
  window.present();
  await eventually(() => ok(status.get_width() > 0));
  equal(window.get_width(), 360);
  for (const label of status) {
    const layout = label.get_layout();
    const [width, height] = layout.get_pixel_size();
    ok(layout.get_line_count() <= 4, `${label.label} in ${label.get_width()} pixels`);
    equal(layout.is_ellipsized(), false);
    ok(width <= label.get_width() && height <= label.get_height(), label.label);
  }
  const summary = status.get_first_child();
  const lineAt = (word) => {
    const before = summary.label.slice(0, summary.label.indexOf(word));
    return summary.get_layout().index_to_line_x(new TextEncoder().encode(before).length, false)[0];
  };
  ok(lineAt('hidden') > 0, `one line in ${summary.get_width()} pixels`);
  equal(['12', '140', '3 h'].map(lineAt), ['folders', 'files', 'hidden'].map(lineAt));
});
