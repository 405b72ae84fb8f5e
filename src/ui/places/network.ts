/** The place Network: connecting to a server, the recent ones, and those nearby. */
import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { fileOf } from '../../files/file-list.js';
import { displayPathOf } from '../../files/labels.js';
import { NETWORK_URI } from '../../files/special-places.js';
import {
  forgetServer,
  recentServers,
  rememberServer,
  type Server,
  serversNearby,
  serverUriOf,
  usableProtocols,
} from '../../places/servers.js';
import { causeOf, inBackground, isCancelled } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { sleep, Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { announce } from '../../platform/versions.js';
import { loadLayout } from '../layout.js';
import type { Pane } from '../pane/pane.js';
import { named, setStyle } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { refuseAsFolder, whileAt } from './folderless.js';

/** Servers answer one by one, so GVfs is asked so many times, a second apart. */
const LOOKS = 6;

const asMarkup = (text: string) => GLib.markup_escape_text(text, -1);

/** It stands in place of a pane's rows until `scope` ends. */
class NetworkPage {
  #layout = loadLayout('places/network.ui', {
    page: Gtk.ScrolledWindow,
    address: Gtk.Entry,
    connect: Gtk.Button,
    note: Gtk.Label,
    recent: Adw.PreferencesGroup,
    nearby: Adw.PreferencesGroup,
    look: Gtk.Button,
  });
  #rows = new Map<Adw.PreferencesGroup, Scope>();

  constructor(
    private readonly workspace: Workspace,
    private readonly pane: Pane,
    private readonly scope: Scope,
  ) {
    const { page, address, connect, nearby, look } = this.#layout;
    named(address, _('Server Address'));
    pane.append(page);
    pane.overlay.set_visible(false);
    scope.defer(() => {
      pane.overlay.set_visible(true);
      if (page.get_focus_child() && !pane.scope.closed) pane.view.takeFocus();
      pane.remove(page);
    });
    scope.connect(address, 'changed', () => this.#setProblem(null));
    scope.connect(address, 'activate', () => this.#connectToTyped());
    scope.connect(connect, 'clicked', () => this.#connectToTyped());
    scope.connect(look, 'clicked', () => inBackground(this.#lookAround()));
    scope.connect(workspace.settings, 'changed::recent-servers', () => this.#showRecent());
    nearby.set_visible(Gio.Vfs.get_default().get_supported_uri_schemes().includes('network'));
    this.#setProblem(null);
    this.#showRecent();
    // Afterwards, since whoever goes to a place then gives the keyboard to its rows.
    const focusing = new Timer(() => pane === workspace.pane && this.focus(), scope);
    scope.connect(page, 'map', () => focusing.start(0));
    focusing.start(0);
  }

  focus(): void {
    this.#layout.address.grab_focus();
  }

  #setProblem(problem: string | null): void {
    const { address, note } = this.#layout;
    const protocols = usableProtocols().join(', ');
    const hint = protocols
      ? format(_('Protocols: %s'), protocols)
      : _('Servers need GVfs and its backends, which are not installed.');
    note.set_label(problem ?? hint);
    for (const widget of [address, note]) setStyle(widget, 'error', problem !== null);
    setStyle(note, 'dim-label', problem === null);
    if (problem) announce(note, problem);
  }

  #connectToTyped(): void {
    let uri: string;
    try {
      uri = serverUriOf(this.#layout.address.get_text());
    } catch (error) {
      return this.#setProblem(causeOf(error));
    }
    this.#connect(uri);
  }

  /** The pane mounts its root by itself. The server counts as recent once that has been read. */
  #connect(uri: string): void {
    const { pane, workspace } = this;
    pane.navigate(fileOf(uri));
    pane.view.takeFocus();
    const waiting = new Scope(pane.scope);
    waiting.listen(pane.visited, (root) => rememberServer(workspace.settings, root));
    waiting.listen(pane.rootChanged, () => waiting.close());
  }

  #showRecent(): void {
    const { settings } = this.workspace;
    const { recent } = this.#layout;
    const servers = recentServers(settings).map((uri) => ({
      uri,
      title: displayPathOf(fileOf(uri)),
    }));
    if (recent.get_focus_child()) this.focus();
    recent.set_visible(servers.length > 0);
    this.#list(recent, servers, (row, { uri, title }, scope) => {
      const name = format(_('Forget “%s”'), title);
      const button = new Gtk.Button({
        icon_name: 'window-close-symbolic',
        tooltip_text: name,
        valign: Gtk.Align.CENTER,
        css_classes: ['flat', 'circular'],
      });
      scope.connect(button, 'clicked', () => forgetServer(settings, uri));
      row.add_suffix(named(button, name));
    });
  }

  /** Only when asked, since it sends questions to every computer on the network. */
  async #lookAround(): Promise<void> {
    const { nearby, look } = this.#layout;
    const { cancellable } = this.scope;
    let servers: Server[] = [];
    this.focus();
    look.set_sensitive(false);
    nearby.set_description(_('Looking…'));
    try {
      for (let looks = 0; looks < LOOKS; looks++) {
        const before = JSON.stringify(servers);
        servers = await serversNearby(cancellable);
        cancellable.set_error_if_cancelled();
        if (looks === 0 || JSON.stringify(servers) !== before)
          this.#list(nearby, servers, (row, { uri }) => row.set_subtitle(asMarkup(uri)));
        await sleep(1000);
      }
      nearby.set_description(servers.length > 0 ? null : _('No server has made itself known.'));
    } catch (error) {
      if (isCancelled(error)) return;
      nearby.set_description(asMarkup(format(_('Could not look for servers: %s'), causeOf(error))));
    }
    look.set_sensitive(true);
  }

  #list(
    group: Adw.PreferencesGroup,
    servers: Server[],
    complete: (row: Adw.ActionRow, server: Server, scope: Scope) => void,
  ): void {
    this.#rows.get(group)?.close();
    const scope = new Scope(this.scope);
    this.#rows.set(group, scope);
    for (const server of servers) {
      const title = asMarkup(server.title);
      const row = new Adw.ActionRow({ title, title_lines: 2, activatable: true });
      row.add_prefix(new Gtk.Image({ icon_name: 'network-server-symbolic' }));
      complete(row, server, scope);
      scope.connect(row, 'activated', () => this.#connect(server.uri));
      group.add(named(row, server.title));
      scope.defer(() => group.remove(row));
    }
  }
}

export function addNetwork(workspace: Workspace): void {
  const pages = new Map<Pane, NetworkPage>();
  refuseAsFolder(NETWORK_URI);
  whileAt(
    workspace,
    (uri) => uri === NETWORK_URI,
    (pane, scope) => {
      pages.set(pane, new NetworkPage(workspace, pane, scope));
      scope.defer(() => pages.delete(pane));
    },
  );
  workspace.commands.add('go', [
    {
      name: 'connect-to-server',
      title: _('Connect to Server…'),
      menus: ['places'],
      run() {
        workspace.pane.navigate(fileOf(NETWORK_URI));
        pages.get(workspace.pane)?.focus();
      },
    },
  ]);
}
