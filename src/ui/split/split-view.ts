import Gtk from 'gi://Gtk?version=4.0';

import { displayPathOf, titleOfFolder } from '../../files/labels.js';
import { _, format } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { loadLayout } from '../layout.js';
import type { Pane } from '../pane/pane.js';
import { named, setStyle } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

/** Puts the second pane beside the tabs, or below them in a narrow window, and marks the current side. */
export function addSplitView(workspace: Workspace, paned: Gtk.Paned): void {
  const { tabs, commands, window, scope } = workspace;
  let whileSplit = new Scope();
  const heights = new Gtk.SizeGroup({ mode: Gtk.SizeGroupMode.VERTICAL });

  /** Adds what a pane has only while there are two. */
  function dress(pane: Pane, scope: Scope): void {
    const { heading, path, differences, quick, compare, close } = loadLayout('split/heading.ui', {
      heading: Gtk.Box,
      path: Gtk.Label,
      differences: Gtk.Button,
      quick: Gtk.CheckButton,
      compare: Gtk.ToggleButton,
      close: Gtk.Button,
    });
    compare.visible = close.visible = pane === tabs.sides[1];
    const offerTools = () => {
      differences.visible = compare.active && !compare.visible;
      quick.visible = compare.active && compare.visible;
    };
    offerTools();
    scope.connect(compare, 'notify::active', offerTools);
    // Rows are level only below headings of one height.
    heights.add_widget(heading);
    scope.defer(() => heights.remove_widget(heading));
    const update = () => {
      path.label = displayPathOf(pane.folder);
      named(
        pane.view.content,
        format(
          pane === tabs.sides[0] ? _('First pane: %s') : _('Second pane: %s'),
          titleOfFolder(pane.folder),
        ),
      );
      setStyle(pane, 'other-side', pane !== tabs.current);
    };
    update();
    pane.heading.set_child(heading);
    scope.listen(pane.rootChanged, update);
    scope.listen(pane.viewChanged, update);
    scope.listen(tabs.rootChanged, update);

    const activate = () => {
      if (pane === tabs.current) return;
      tabs.activate(pane);
      // The key or click that follows must find this side's actions.
      commands.update();
    };
    const hasFocus = () => window.get_focus()?.is_ancestor(pane);
    scope.connect(window, 'notify::focus-widget', () => hasFocus() && activate());
    // Many buttons do not take the focus.
    const click = new Gtk.GestureClick({
      button: 0,
      propagation_phase: Gtk.PropagationPhase.CAPTURE,
    });
    scope.connect(click, 'pressed', () => {
      activate();
      if (!hasFocus()) pane.view.takeFocus();
    });
    pane.add_controller(click);
    scope.defer(() => {
      pane.heading.set_child(null);
      named(pane.view.content, _('Files'));
      pane.remove_controller(click);
      pane.remove_css_class('other-side');
    });
  }

  const halve = new Timer(() => {
    const { isNarrow } = workspace;
    paned.set_orientation(isNarrow ? Gtk.Orientation.VERTICAL : Gtk.Orientation.HORIZONTAL);
    paned.set_position((isNarrow ? paned.get_height() : paned.get_width()) / 2);
  }, scope);
  scope.connect(paned, 'notify::max-position', () => paned.end_child && halve.start(0));
  scope.listen(workspace.narrownessChanged, () => halve.start(0));
  scope.listen(tabs.sidesChanged, () => {
    const second = tabs.sides.at(1) ?? null;
    whileSplit = whileSplit.renewed();
    if (second !== paned.end_child) {
      paned.set_end_child(second);
      halve.start(0);
    }
    if (second) for (const pane of tabs.sides) dress(pane, whileSplit);
  });
  scope.defer(() => {
    whileSplit.close();
    paned.set_end_child(null);
  });

  commands.add('windows', [
    {
      name: 'two-panes',
      title: _('Two Panes'),
      keys: ['<Control>backslash'],
      isUrgent: true,
      menus: ['panes'],
      checked: () => tabs.other !== undefined,
      run: () => (tabs.other ? tabs.close(tabs.sides[1]) : tabs.openSecond(tabs.current.state)),
    },
    {
      name: 'other-pane',
      title: _('Go to the Other Pane'),
      keys: ['F6'],
      isUrgent: true,
      enabled: () => tabs.other !== undefined,
      whyNot: () => _('Open a second pane first, with Two Panes.'),
      run: () => tabs.other && tabs.select(tabs.other),
    },
  ]);
}
