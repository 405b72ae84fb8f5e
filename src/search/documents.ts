/** Searching the text of PDF, office, RTF and EPUB files. Another process reads them. */
import { endingOf } from '../files/kinds.js';
import { isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { askHelper } from '../platform/helpers.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import type { Range } from './fuzzy.js';
import { foundIn, type Found } from './lines.js';
import type { TextPattern } from './text-pattern.js';

/** For each document, in milliseconds. */
const TIME_LIMIT = 20_000;
const ENDINGS = /^(pdf|rtf|epub|o[dt][tspg]|(doc|dot|xls|xlt|ppt|pps|pot)[xm]|doc|xls|ppt|pps)$/;

export const isDocument = (name: string) => ENDINGS.test(endingOf(name));

export interface DocumentProblems {
  /** Those that are damaged, have a password, or are past a limit. */
  unreadable: number;
  lacksPoppler: boolean;
}

/** The helper's line for each document. */
export type Answer =
  { around: string; range: Range; page?: number } | null | 'unreadable' | 'no poppler';

/** Gives each document's first match, or null. One that ends or stalls the helper is passed over. */
export async function searchDocuments(
  uris: string[],
  pattern: TextPattern,
  problems: DocumentProblems,
  cancellable: Gio.Cancellable,
  timeLimit = TIME_LIMIT,
): Promise<(Found | null)[]> {
  const places: (Found | null)[] = [];
  const take = (answer: Answer) => {
    if (answer === 'unreadable') problems.unreadable++;
    if (answer === 'no poppler') problems.lacksPoppler = true;
    const isMatch = answer && typeof answer === 'object';
    places.push(isMatch ? { ...foundIn(answer.around, answer.range), page: answer.page } : null);
  };
  while (places.length < uris.length) {
    cancellable.set_error_if_cancelled();
    const attempt = new Scope();
    const watchdog = new Timer(() => attempt.close());
    const handler = cancellable.connect(() => watchdog.restart(0));
    watchdog.start(timeLimit);
    const questions = [pattern.text, ...uris.slice(places.length)];
    try {
      await askHelper<Answer>(
        'documents',
        questions,
        { cancellable: attempt.cancellable },
        (answer) => {
          take(answer);
          if (!cancellable.is_cancelled()) watchdog.restart(timeLimit);
        },
      );
    } catch (error) {
      if (!isCancelled(error) || cancellable.is_cancelled()) throw error;
    } finally {
      watchdog.stop();
      cancellable.disconnect(handler);
    }
    if (places.length < uris.length) take('unreadable');
  }
  return places;
}
