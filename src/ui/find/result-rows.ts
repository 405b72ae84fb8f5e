import Gio from '../../platform/gio.js';
import { isOver } from '../../platform/progress.js';
import { Pacer, SerialTask, Timer } from '../../platform/schedule.js';
import { Signal } from '../../platform/signal.js';
import { fillingRows, fitOf, type Match } from '../../search/matches.js';
import type { Results } from '../../search/run.js';
import type { ProviderHost } from '../results/provider.js';

/** In milliseconds. Only a screenful of matches gets rows until the user has paused for so long. */
const TYPING_PAUSE = 250;
/** Rows that changed more often than this during a walk could not be read or clicked. */
const UPDATE_INTERVAL = 2000;

/** Gives the results of a search their rows: the best screenful at once, and then all the others. */
export class ResultRows {
  /** After rows have come, and after results that needed none. */
  readonly updated = new Signal();
  results: Results | null = null;
  /** The rows on show are those of an earlier query. */
  isOutdated = false;
  isFlat = false;

  /** The matches of which all have rows, if there are such. */
  #complete: Results['matches'] | null = null;
  #screenful: Match[] = [];
  #showsAll = false;
  /** A whole answer has had its rows. What corrects it must not move the cursor. */
  #isAnswered = false;
  /** The next update does not wait for the interval. */
  #isUrgent = false;
  #cancellable = new Gio.Cancellable();
  #task: SerialTask;
  #typing: Timer;
  #interval: Timer;

  constructor(private readonly host: ProviderHost) {
    const { scope } = host;
    this.#task = new SerialTask(
      () => this.#update(),
      () => this.updated.emit(),
      scope,
    );
    this.#typing = new Timer(() => this.#task.request(), scope);
    this.#interval = new Timer(() => this.#task.request(), scope);
    scope.defer(() => this.#cancellable.cancel());
  }

  /** Whether the search is done, and every match has its row. */
  get isComplete(): boolean {
    const { results } = this;
    return !!results && isOver(results.progress) && this.#complete === results.matches;
  }

  /** What an operation did is shown at once, even during a walk. */
  catchUp(): Promise<void> {
    this.#isUrgent = true;
    this.#task.request();
    return this.#task.settled;
  }

  /** The next results are those of another query, or are to be laid out anew. */
  restart(results: Results | null = null): void {
    this.#cancellable.cancel();
    this.#cancellable = new Gio.Cancellable();
    for (const timer of [this.#typing, this.#interval]) timer.stop();
    this.results = null;
    this.#complete = null;
    this.#screenful = [];
    this.#showsAll = false;
    this.#isAnswered = false;
    this.isOutdated = true;
    this.host.rows.begin();
    if (results) this.set(results);
    else this.#typing.start(TYPING_PAUSE);
  }

  set(results: Results): void {
    this.results = results;
    this.#task.request();
  }

  async #update(): Promise<void> {
    const { results, isFlat } = this;
    const { pane, rows: narrowing } = this.host;
    const cancellable = this.#cancellable;
    const isUrgent = this.#isUrgent;
    this.#isUrgent = false;
    if (!results || this.#complete === results.matches) return;
    const { matches, progress } = results;
    const whole = progress.state !== 'running';
    const done = isOver(progress);
    const best = matches.best();
    const rows = pane.view.screenful;
    const screenful = isFlat ? best.slice(0, rows) : fillingRows(best, rows);
    const isAll = screenful.length === matches.count;
    const keepsCursor = this.#isAnswered;

    if (!this.#showsAll && this.#isBetter(screenful, whole || isUrgent)) {
      // Where most rows go, changing them folder by folder would only flicker.
      const kept = this.#screenful.filter(({ path }) =>
        screenful.some((each) => each.path === path),
      );
      const afresh =
        this.isOutdated || (kept.length < this.#screenful.length / 2 && !narrowing.wasUsed);
      await narrowing.show(screenful, { afresh, isFlat, keepsCursor });
      cancellable.set_error_if_cancelled();
      this.#screenful = screenful;
      this.#isAnswered ||= whole && isAll;
      this.isOutdated = this.isOutdated && screenful.length === 0;
      if (!isAll) this.#interval.start(UPDATE_INTERVAL);
      else if (done) this.#complete = matches;
      this.updated.emit();
    }
    // Sizes and dates come last, and asking for them file by file would be slower than waiting.
    const lacksValues =
      !done && !results.survey?.hasDetails && pane.sortAndFilter.column !== 'name';
    const isDue = whole || isUrgent || !this.#interval.running;
    if ((isAll && !this.#showsAll) || this.#typing.running || !isDue || lacksValues) return;

    this.#showsAll = true;
    await narrowing.show(await matches.all(new Pacer(cancellable)), {
      best: best[0],
      isFlat,
      keepsCursor,
    });
    cancellable.set_error_if_cancelled();
    this.#isAnswered ||= whole;
    if (whole) this.#complete = matches;
    else this.#interval.restart(UPDATE_INTERVAL);
  }

  /** During a walk, a full screen of rows gives way only to a better kind of match. */
  #isBetter(screenful: Match[], isDue: boolean): boolean {
    if (this.isOutdated || isDue || !this.#interval.running) return true;
    return screenful.length > 0 && fitOf(screenful[0]) > fitOf(this.#screenful[0]);
  }
}
