import { sleep, Timer } from '../../src/platform/schedule.js';
import { Scope } from '../../src/platform/scope.js';
import { Turns } from '../../src/platform/turns.js';
import { becomes, equal, rejection, test } from '../support/harness.js';

test('a scope ends with any of its parents, and takes its timers along', async () => {
  const parents = [new Scope(), new Scope()];
  const child = new Scope(...parents);
  let rings = 0;
  const timer = new Timer(() => rings++, child);
  timer.start(0);
  parents[1].close();
  timer.start(0);
  await sleep(10);
  equal([child.closed, parents[0].closed, rings, new Scope(child).closed], [true, false, 0, true]);
});

test('turns come in order, so many at a time, and after a failure too', async () => {
  const turns = new Turns(2);
  const ends = [];
  const results = [0, 1, 2, 3].map(() => turns.take(() => new Promise((...end) => ends.push(end))));
  await sleep(10);
  equal(ends.length, 2);
  ends[1][1](new Error('failed'));
  equal((await rejection(results[1])).message, 'failed');
  await sleep(10);
  equal(ends.length, 3);
  ends[2][0]('third');
  equal(await results[2], 'third');
});

test('work that outlasts the patience lets one other go, and no more when it ends', async () => {
  const turns = new Turns(1, 200);
  const ends = [];
  const [first] = [0, 1, 2].map(() => turns.take(() => new Promise((end) => ends.push(end))));
  await new Promise((resolve) => turns.take(async () => resolve()));
  equal(ends.length, 3);
  ends.forEach((end) => end());
  await first;
  let running = 0;
  const counts = [];
  for (let at = 0; at < 3; at++)
    turns.take(async () => {
      counts.push(++running);
      await Promise.resolve();
      running--;
    });
  await becomes(() => counts, [1, 1, 1]);
});
