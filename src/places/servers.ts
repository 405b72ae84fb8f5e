/** The addresses of servers: checking them, remembering them, and finding those nearby. */
import GLib from 'gi://GLib';

import { withoutPassword } from '../files/identity.js';
import { printable } from '../files/names.js';
import { NETWORK_URI } from '../files/special-places.js';
import { Explanation } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';

const MAX_RECENT = 10;
const PROTOCOLS = ['smb', 'sftp', 'ftp', 'ftps', 'ftpis', 'dav', 'davs', 'nfs', 'afp'];
const ALIASES = new Map([
  ['ssh', 'sftp'],
  ['cifs', 'smb'],
  ['http', 'dav'],
  ['https', 'davs'],
  ['webdav', 'dav'],
  ['webdavs', 'davs'],
]);
/** The protocol, the user, the host, the port and the path. */
const ADDRESS = /^([a-z][a-z0-9+.-]*):\/\/(?:([^/]*)@)?(\[[^\]/]*\]|[^/:]*)(?::([^/]*))?(\/.*)?$/is;
const HOST = /^(\[[0-9a-f:.]+(%\w+)?\]|[\p{L}\p{M}\p{N}_.-]+)$/iu;

/** Those for which GVfs has a backend here. */
export function usableProtocols(): string[] {
  const schemes = Gio.Vfs.get_default().get_supported_uri_schemes();
  return PROTOCOLS.filter((protocol) => schemes.includes(protocol));
}

/** Gives the URI for what was typed, with no password. Throws an `Explanation` if there is none. */
export function serverUriOf(typed: string, usable = usableProtocols()): string {
  const trimmed = typed.trim();
  // As Windows writes a share.
  const text = /^(\\\\|\/\/)/.test(trimmed) ? `smb:${trimmed.replaceAll('\\', '/')}` : trimmed;
  const parts: (string | undefined)[] | null = ADDRESS.exec(text);
  if (!parts)
    throw new Explanation(_('Begin with a protocol, as in smb://server/share or sftp://server.'));
  const [, scheme = '', user, host = '', port, path = '/'] = parts;
  const protocol = ALIASES.get(scheme.toLowerCase()) ?? scheme.toLowerCase();
  if (!PROTOCOLS.includes(protocol))
    throw new Explanation(format(_('“%s” is not a protocol for file servers.'), scheme));
  if (!usable.includes(protocol))
    throw new Explanation(format(_('“%s” needs a GVfs backend that is not installed.'), protocol));
  if (!host) throw new Explanation(_('The name of the server is missing.'));
  if (!HOST.test(host))
    throw new Explanation(format(_('“%s” is not the name of a server.'), printable(host)));
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65_535))
    throw new Explanation(_('After the colon comes a port, which is a number from 1 to 65535.'));
  const escape = (part: string, kept: string) =>
    GLib.uri_escape_string(part.replace(/%(?![0-9a-f]{2})/gi, '%25'), `%${kept}`, false);
  const name = user?.split(/:|%3a/i)[0];
  const authority = `${name ? `${escape(name, ';')}@` : ''}${host}${port ? `:${port}` : ''}`;
  return `${protocol}://${authority}${escape(path, "/!$&'()*+,:=@")}`;
}

export const isServerUri = (uri: string) => PROTOCOLS.includes(uri.split(':', 1)[0]);

export const recentServers = (settings: Gio.Settings) =>
  settings.get_strv('recent-servers').filter(isServerUri).map(withoutPassword);

/** Like other places, servers are remembered only while the session is. */
export function rememberServer(settings: Gio.Settings, uri: string): void {
  if (!isServerUri(uri) || !settings.get_boolean('restore-session')) return;
  const uris = new Set([withoutPassword(uri), ...recentServers(settings)]);
  settings.set_strv('recent-servers', [...uris].slice(0, MAX_RECENT));
}

export function forgetServer(settings: Gio.Settings, uri: string): void {
  const others = recentServers(settings).filter((each) => each !== uri);
  settings.set_strv('recent-servers', others);
}

export interface Server {
  title: string;
  uri: string;
}

/** What another computer announces may lead anywhere, so only the addresses of servers count. */
export function serversAmong(infos: Gio.FileInfo[]): Server[] {
  return infos.flatMap((info) => {
    const uri = withoutPassword(info.get_attribute_string('standard::target-uri') ?? '');
    const title = printable(info.get_attribute_string('standard::display-name') ?? uri);
    return isServerUri(uri) && /^\w+:\/\/[^/]/.test(uri) ? [{ title, uri }] : [];
  });
}

/** Those that GVfs has heard of so far. The first call makes it listen. */
export async function serversNearby(cancellable: Gio.Cancellable): Promise<Server[]> {
  const priority = GLib.PRIORITY_DEFAULT;
  const entries = await Gio.File.new_for_uri(NETWORK_URI).enumerate_children_async(
    'standard::name,standard::display-name,standard::target-uri',
    Gio.FileQueryInfoFlags.NONE,
    priority,
    cancellable,
  );
  try {
    return serversAmong(await entries.next_files_async(200, priority, cancellable));
  } finally {
    entries.close_async(priority, null).catch(() => {});
  }
}
