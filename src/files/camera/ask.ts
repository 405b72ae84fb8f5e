/** Has a helper process look into many files, one after another. */
import { isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { askHelper } from '../../platform/helpers.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';

/** In milliseconds, for one file. */
const TIME_LIMIT = 30_000;

/** Gets each file's answer as it arrives, with that file's place among the URIs. */
export type OnAnswer<Answer> = (answer: Answer | null, at: number) => void;

/** Gives an answer for each URI. Null for a file that is not asked about, or that does not say. */
export async function askAboutEach<Answer>(
  helper: string,
  uris: string[],
  isWorthAsking: (uri: string) => boolean,
  cancellable: Gio.Cancellable,
  onAnswer?: OnAnswer<Answer>,
): Promise<(Answer | null)[]> {
  const answers = uris.map((): Answer | null => null);
  const places = [...uris.keys()].filter((at) => isWorthAsking(uris[at]));
  let next = 0;
  const note = (answer: Answer | null) => {
    const at = places[next++];
    answers[at] = answer;
    onAnswer?.(answer, at);
  };
  while (next < places.length) {
    cancellable.set_error_if_cancelled();
    const run = new Scope();
    const limited = run.cancellable;
    const handler = cancellable.connect(() => limited.cancel());
    const watchdog = new Timer(() => limited.cancel(), run);
    watchdog.start(TIME_LIMIT);
    const rest = places.slice(next).map((at) => uris[at]);
    // Where glycin decodes, GdkPixbuf first copies the image into the temporary folder.
    const options = { cancellable: limited, seconds: 300, hasTemporaryFiles: true };
    try {
      await askHelper<Answer | null>(helper, rest, options, (answer) => {
        watchdog.restart(TIME_LIMIT);
        note(answer);
      });
    } catch (error) {
      if (!isCancelled(error) || cancellable.is_cancelled()) throw error;
    } finally {
      cancellable.disconnect(handler);
      run.close();
    }
    // A file that ends or stalls the helper is passed over.
    if (next < places.length) note(null);
  }
  return answers;
}
