/**
 * A process that compares local copies with their sources. It is given a list of tasks as a line of
 * JSON. It reports now and then, and stands still after each report until it gets an empty line.
 */
import System from 'system';

import { direct, firstDifference } from '../../files/contents.js';
import { cStringOf, idFromBytes } from '../../files/names.js';
import { inputLines, runToEnd, writeJson } from '../../platform/helper-io.js';
import { Block, SystemError, withOpenFile } from '../../platform/raw-file.js';
import type { Finding, Report, Task } from './verifier.js';

/** In milliseconds. */
const REPORT_INTERVAL = 100;
/** Long reads keep a disk that holds both files from seeking all the time. */
const BLOCK_SIZE = 1 << 20;

const lines = inputLines();
const ours = new Block(BLOCK_SIZE);
const theirs = new Block(BLOCK_SIZE);
let news: Report = { bytes: 0, findings: [] };
let reported = 0;

function report(): void {
  try {
    writeJson(news);
  } catch {
    // File Tree has ended.
    System.exit(0);
  }
  news = { bytes: 0, findings: [] };
}

function onEqual(bytes: number): void {
  news.bytes += bytes;
  if (Math.abs(Date.now() - reported) < REPORT_INTERVAL) return;
  report();
  if (lines.next().done) System.exit(0);
  reported = Date.now();
}

async function compare({ source, copy }: Task): Promise<Finding> {
  try {
    const isUncached = withOpenFile(cStringOf(copy), (file) => file.dropFromCache());
    if (source && (await firstDifference(direct(copy, ours), direct(source, theirs), onEqual)))
      return 'differs';
    return isUncached ? 'equal' : 'equal in cache';
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    const isOfCopy = idFromBytes(error.path?.subarray(0, -1) ?? []) === copy;
    return { errno: error.errno, isOfCopy };
  }
}

runToEnd(async () => {
  for (const line of lines) {
    reported = Date.now();
    for (const task of JSON.parse(line) as Task[]) {
      const finding = await compare(task);
      news.findings.push(finding);
    }
    report();
  }
});
