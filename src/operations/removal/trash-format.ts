/** What an item and its note are called in a Trash folder, and what the note says. */
import { childUri, escapeUri, parentUri } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { shortened } from '../../files/naming.js';

export const NOTE_ENDING = '.trashinfo';

export function noteUriOf(item: string): string {
  return `${parentUri(parentUri(item))}/info${item.slice(item.lastIndexOf('/'))}${NOTE_ENDING}`;
}

/** The first place to try for an item, if a name may have `room` bytes. */
export function itemUriIn(trash: string, name: NameId, room: number): string {
  const cut = shortened(name, Math.min(240, room));
  // FAT would drop a dot or a space that the cut has left at the end.
  return childUri(trash, `files/${cut === name ? name : cut.replace(/[. ]$/, '_')}`);
}

export function noteFor(path: NameId): string {
  const now = new Date();
  const localTime = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  return `[Trash Info]\nPath=${escapeUri(path)}\nDeletionDate=${localTime.toISOString().slice(0, 19)}\n`;
}
