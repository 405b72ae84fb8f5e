import Gtk from 'gi://Gtk?version=4.0';

import { archiveShownAs } from '../../files/archive/place.js';
import { homeFolder } from '../../files/identity.js';
import { probeFolder } from '../../files/listing.js';
import { folderAbove } from '../../files/location.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { releasePointer } from '../../platform/versions.js';
import { sideKeys } from '../direction.js';
import type { Workspace } from '../workspace/workspace.js';

const MOUSE_BUTTONS = { 8: 'win.go-back', 9: 'win.go-forward' };

/** Changing the root. */
export function addGoCommands(workspace: Workspace): void {
  const { window, commands, scope } = workspace;
  const { back, forward } = sideKeys();

  function travel(direction: 'back' | 'forward'): void {
    const { pane } = workspace;
    const state = pane.history[direction](pane.state);
    if (state) pane.restore(state);
  }

  async function goToNearest(): Promise<void> {
    const { pane } = workspace;
    const { cancellable } = pane.scope;
    const answers = (folder: Gio.File) =>
      probeFolder(folder, cancellable).then(Boolean, () => false);
    let folder = pane.folder.get_parent();
    while (folder && !(await answers(folder))) folder = folder.get_parent();
    cancellable.set_error_if_cancelled();
    pane.navigate(folder ?? homeFolder());
    pane.view.takeFocus();
  }

  /** Held while it shows, since nothing else keeps a native dialog alive. */
  let chooser: Gtk.FileChooserNative | null = null;
  scope.defer(() => chooser?.destroy());

  function chooseFolder(): void {
    const action = Gtk.FileChooserAction.SELECT_FOLDER;
    const dialog = (chooser = Gtk.FileChooserNative.new(
      _('Open Folder'),
      window,
      action,
      null,
      null,
    ));
    dialog.set_modal(true);
    const handler = dialog.connect('response', (_dialog, response) => {
      const folder = response === Gtk.ResponseType.ACCEPT ? dialog.get_file() : null;
      dialog.disconnect(handler);
      dialog.destroy();
      chooser = null;
      if (folder) workspace.pane.navigate(folder);
    });
    dialog.show();
  }

  commands.add('go', [
    {
      name: 'go-back',
      title: _('Back'),
      keys: [`<Alt>${back}`, 'Back'],
      enabled: () => workspace.pane.history.canGoBack,
      whyNot: () => _('There is no earlier folder.'),
      run: () => travel('back'),
    },
    {
      name: 'go-forward',
      title: _('Forward'),
      keys: [`<Alt>${forward}`, 'Forward'],
      enabled: () => workspace.pane.history.canGoForward,
      whyNot: () => _('There is no later folder.'),
      run: () => travel('forward'),
    },
    {
      name: 'go-up',
      title: _('Go to Parent Folder'),
      keys: ['<Alt>Up'],
      enabled: () => workspace.pane.folder.has_parent(null),
      whyNot: () => _('This is the top folder.'),
      run() {
        const { pane } = workspace;
        pane.navigate(folderAbove(pane.folder) as Gio.File, archiveShownAs(pane.folder));
      },
    },
    {
      name: 'go-home',
      title: _('Go to Home'),
      keys: ['<Alt>Home'],
      run: () => workspace.pane.navigate(homeFolder()),
    },
    { name: 'go-nearest', title: _('Go to Nearest Folder'), run: goToNearest },
    {
      name: 'choose-folder',
      title: _('Open Folder…'),
      keys: ['<Control>o'],
      menus: ['places'],
      run: chooseFolder,
    },
  ]);

  for (const [button, action] of Object.entries(MOUSE_BUTTONS)) {
    const propagation_phase = Gtk.PropagationPhase.CAPTURE;
    const click = new Gtk.GestureClick({ button: Number(button), propagation_phase });
    scope.connect(click, 'pressed', () => click.set_state(Gtk.EventSequenceState.CLAIMED));
    scope.connect(click, 'released', () => {
      releasePointer(window.get_content() ?? window);
      Gtk.Widget.prototype.activate_action.call(window, action, null);
    });
    window.add_controller(click);
  }
}
