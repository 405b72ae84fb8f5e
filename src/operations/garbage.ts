import System from 'system';

const CALLS_PER_COLLECTION = 400;

let calls = 0;
let notBefore = 0;

/**
 * Each GIO call leaves objects behind. GJS lets them pile up for ten seconds, and then stops the
 * main loop for a second or two to free them. Collecting sooner keeps each pause short.
 */
export function noteCall(objects = 1): void {
  calls += objects;
  if (calls < CALLS_PER_COLLECTION) return;
  const start = Date.now();
  if (start < notBefore) return;
  System.gc();
  calls = 0;
  // Where many objects are alive, collecting must not take up most of the time.
  notBefore = Date.now() + 3 * (Date.now() - start);
}
