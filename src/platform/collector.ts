import System from 'system';

import { Timer } from './schedule.js';

const collection = new Timer(() => System.gc());

/** For when much memory has just been let go of, which the collector cannot tell. */
export function collectSoon(): void {
  collection.start(0);
}
