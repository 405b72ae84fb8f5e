/** A folder of many repositories must not start as many gits at once. */
import type Gio from '../platform/gio.js';
import { withTimeLimit } from '../platform/schedule.js';
import { Turns } from '../platform/turns.js';

const AT_ONCE = 3;
/** A FIFO in place of one of its files makes git wait for ever. */
const TIME_LIMIT = 60_000;
/** After this many milliseconds a slow run continues, but stops blocking the queue. */
const SLOT_TIMEOUT = 3000;

const turns = new Turns(AT_ONCE, SLOT_TIMEOUT);

/** Runs `work` once few enough others are running. Null if it ran out of time. */
export function runLimited<T>(
  cancellable: Gio.Cancellable,
  work: (limited: Gio.Cancellable) => Promise<T>,
): Promise<T | null> {
  return turns.take(() => {
    cancellable.set_error_if_cancelled();
    return withTimeLimit(TIME_LIMIT, cancellable, work);
  });
}
