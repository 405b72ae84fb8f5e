/** The addresses of places that are not folders, and of files as an administrator reaches them. */
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';

export const RECENT_URI = 'recent:///';
export const STARRED_URI = 'starred:///';
export const NETWORK_URI = 'network:///';
export const ADMIN_URI = 'admin:///';

/** Recent and Starred show files that lie elsewhere. */
export const isFileList = (uri: string) => uri === RECENT_URI || uri === STARRED_URI;

export function specialTitleOf(uri: string): string | undefined {
  if (uri === RECENT_URI) return _('Recent');
  if (uri === STARRED_URI) return _('Starred');
  if (uri === NETWORK_URI) return _('Network');
  return uri === ADMIN_URI ? _('Administrator') : undefined;
}

export const isAdminUri = (uri: string) => uri.startsWith('admin:');

/** A local file, through GVfs's backend that has an administrator's rights. */
export const asAdministrator = (file: Gio.File) =>
  Gio.File.new_for_uri(file.get_uri().replace(/^file:/, 'admin:'));

/** The `file:` URI for an `admin:` one. Any other stays as it is. */
export const withoutAdmin = (uri: string) => uri.replace(/^admin:(\/\/[^/]*)?\/?/, 'file:///');
