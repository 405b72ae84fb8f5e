import System from 'system';

import { trimHeap } from './native.js';
import { Timer } from './schedule.js';

/** In milliseconds. Big folders are freed in steps, and people close several things in a row. */
const TIDY_DELAY = 2000;
/** What the collector frees in another thread is not free at once. */
const TRIM_DELAY = 200;

const collection = new Timer(() => System.gc());
const trimming = new Timer(trimHeap);
const tidying = new Timer(() => {
  System.gc();
  trimming.start(TRIM_DELAY);
});

/** For when much memory has just been let go of, which the collector cannot tell. */
export function collectSoon(): void {
  collection.start(0);
}

/** For when a tree has gone. The collector sees only the small wrappers of its rows and widgets. */
export function tidyLater(): void {
  tidying.start(TIDY_DELAY);
}
