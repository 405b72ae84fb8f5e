import type { Details } from '../../files/details.js';
import Gio from '../../platform/gio.js';
import type { Entry } from '../../tree/entry.js';

const UNKNOWN = 'application/octet-stream';
const byType = new Map<string, Gio.Icon>();

/** The name decides where it can, so that the icon is there at once and does not change. */
export function iconFor(entry: Entry, details: Details | null): Gio.Icon {
  const type = entry.isFolder ? 'inode/directory' : Gio.content_type_guess(entry.name, null)[0];
  if (details?.icon && (entry.isFolder || type === UNKNOWN)) return details.icon;
  const icon = byType.get(type) ?? Gio.content_type_get_icon(type);
  byType.set(type, icon);
  return icon;
}

export function emblemFor(details: Details | null): string | null {
  if (details?.isBrokenLink) return 'file-tree-broken-link-symbolic';
  if (details?.isUnreadable) return 'file-tree-unreadable-symbolic';
  return details?.linkTarget ? 'file-tree-link-symbolic' : null;
}
