/** When photos and videos were taken. Another process reads them. */
import type Gio from '../../platform/gio.js';
import { mayHaveDateTaken } from '../kinds.js';
import { askAboutEach, type OnAnswer } from './ask.js';

/** In seconds since 1970, for each URI. Null for a file that does not say. */
export function readDatesTaken(
  uris: string[],
  cancellable: Gio.Cancellable,
  onAnswer?: OnAnswer<number>,
): Promise<(number | null)[]> {
  return askAboutEach('dates', uris, mayHaveDateTaken, cancellable, onAnswer);
}
