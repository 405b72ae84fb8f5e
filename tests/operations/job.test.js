import { Job } from '../../src/operations/jobs/job.js';
import { equal, test } from '../support/harness.js';

const MB = 1e6;

/** A running job, and what moves its clock on by so many seconds. */
function startJob({ defer }, files, bytes) {
  const { now } = Date;
  let time = now();
  Date.now = () => time;
  const job = new Job('Copying', () => new Promise(() => {}));
  defer(() => {
    job.enter('done');
    Date.now = now;
  });
  job.expect(files, bytes);
  job.enter('running');
  return [job, (seconds) => (time += seconds * 1000)];
}

test('the time left follows the pace so far, without the time that questions took', (context) => {
  const [job, wait] = startJob(context, 4, 400 * MB);
  wait(10);
  job.enter('asking');
  wait(600);
  equal(job.secondsLeft, null);
  job.enter('running');
  job.advance(1, 100 * MB);
  equal(job.secondsLeft, 30);
});

test('a few bytes are too little to tell the time left', (context) => {
  const [job, wait] = startJob(context, 1, 33);
  wait(30);
  job.advance(0, 33);
  equal(job.secondsLeft, null);
});

test('work that stands still has no time left until it goes on', (context) => {
  const [job, wait] = startJob(context, 4, 400 * MB);
  wait(10);
  job.advance(1, 100 * MB);
  wait(20);
  job.advance(0, 0);
  equal(job.secondsLeft, null);
  job.advance(1, 100 * MB);
  equal(job.secondsLeft, 30);
});

test('work that stops, or only trickles, is stalled until it goes on', (context) => {
  const [job, wait] = startJob(context, 2, 4000 * MB);
  wait(0.1);
  job.advance(1, MB);
  wait(2);
  equal([job.isStalled, job.secondsLeft], [false, null]);
  wait(20);
  job.advance(0, 100);
  equal([job.isStalled, job.secondsLeft], [true, null]);
  job.advance(0, MB);
  equal(job.isStalled, false);
});

test('a pause is no stall, and does not count in the time left', (context) => {
  const [job, wait] = startJob(context, 4, 400 * MB);
  wait(5);
  job.pause();
  wait(600);
  equal([job.isStalled, job.secondsLeft], [false, null]);
  job.resume();
  equal(job.isStalled, false);
  wait(5);
  job.advance(1, 100 * MB);
  equal(job.secondsLeft, 30);
});

test('the time left includes reading back', (context) => {
  const [job, wait] = startJob(context, 0, 200 * MB);
  job.verifying.totalBytes = 200 * MB;
  wait(10);
  job.advance(0, 200 * MB);
  equal(job.secondsLeft, 10);
  job.enter('verifying');
  wait(5);
  job.advanceVerifying(100 * MB);
  equal(job.secondsLeft, 5);
});

test('waiting for an answer is no stall', (context) => {
  const [job, wait] = startJob(context, 2, MB);
  job.enter('asking');
  wait(600);
  equal(job.isStalled, false);
  job.enter('running');
  equal(job.isStalled, false);
});
