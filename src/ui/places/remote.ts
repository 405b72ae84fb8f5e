import Gtk from 'gi://Gtk?version=4.0';

import { displayPathOf } from '../../files/labels.js';
import { isAdminUri } from '../../files/special-places.js';
import { mountLocation } from '../../places/mounts.js';
import { rememberServer } from '../../places/servers.js';
import { causeOf, inBackground, isCancelled, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { Pane } from '../pane/pane.js';
import type { Page } from '../pane/root-page.js';
import type { Workspace } from '../workspace/workspace.js';
import { askingPage, refusalPage } from './administration.js';

/** Mounts the current tab's server when it is needed, once for each visit or retry. */
export function addMounting(workspace: Workspace): void {
  const { window, tabs, commands, scope } = workspace;
  const attempts = new Map<Pane, Scope>();

  async function mount(pane: Pane): Promise<void> {
    const attempt = new Scope(pane.scope);
    const stop = new Gio.Cancellable();
    attempts.set(pane, attempt);
    attempt.defer(() => {
      attempts.delete(pane);
      stop.cancel();
      pane.explainRoot(null);
    });
    attempt.listen(pane.rootChanged, () => attempt.close());
    attempt.listen(pane.refreshed, () => attempt.close());
    attempt.listen(cancelled, (which) => which === pane && stop.cancel());

    const page = (title: string, text: string, button: [string, string]): Page => ({
      icon: 'network-server-symbolic',
      title,
      text,
      buttons: [button],
    });
    const isAdmin = isAdminUri(pane.folder.get_uri());
    const cancel: [string, string] = [_('Cancel'), 'win.stop-connecting'];
    pane.explainRoot(
      isAdmin ? askingPage() : page(_('Connecting…'), displayPathOf(pane.folder), cancel),
    );
    try {
      await mountLocation(pane.folder, Gtk.MountOperation.new(window), stop);
      if (attempt.closed) return;
      rememberServer(workspace.settings, pane.folder.get_uri());
      pane.explainRoot(null);
      pane.wholeTree.refresh();
    } catch (error) {
      const dismissed = isCancelled(error) || isIoError(error, Gio.IOErrorEnum.FAILED_HANDLED);
      const text = dismissed ? displayPathOf(pane.folder) : causeOf(error);
      const isRefused = dismissed || isIoError(error, Gio.IOErrorEnum.PERMISSION_DENIED);
      if (attempt.closed) return;
      pane.explainRoot(
        isAdmin
          ? refusalPage(isRefused ? null : text)
          : page(_('Not Connected'), text, [_('Retry'), 'win.refresh']),
      );
    }
  }

  const cancelled = new Signal<[Pane]>();
  scope.listen(tabs.updated, () => {
    const { pane } = workspace;
    const { error, busy } = pane.wholeTree.root;
    if (!busy && !attempts.has(pane) && isIoError(error, Gio.IOErrorEnum.NOT_MOUNTED))
      inBackground(mount(pane));
  });
  commands.add('go', [
    {
      name: 'stop-connecting',
      title: _('Cancel'),
      fullTitle: null,
      run: () => cancelled.emit(workspace.pane),
    },
  ]);
}
