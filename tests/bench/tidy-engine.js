// Runs under gjs: does the job in ARGV once, and prints its time, its longest pause and its count.
import System from 'system';

import { compress, extract } from '../../src/operations/archives/jobs.js';
import { Operations } from '../../src/operations/operations.js';
import Gio from '../../src/platform/gio.js';
import { timeJob } from './engine.js';

const [job, from, to] = System.programArgs;
const [source, target] = [from, to].map((path) => Gio.File.new_for_path(path));
const doneCount = async ({ result }) => (await result).outcomes.done.length;
const JOBS = {
  extract: () => doneCount(extract(new Operations(), [source], target, {})),
  compress: () =>
    doneCount(compress(new Operations(), [source], target, /\.([^/]*)$/.exec(to)[1], {})),
};

timeJob(JOBS[job]);
