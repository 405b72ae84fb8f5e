/** Decides when a job may run: after earlier jobs on the same files, and one copy at a time. */
import { uriOf, type FileOrUri } from '../../files/file-list.js';
import { foldersAbove } from '../../files/identity.js';
import { Pacer, unlessCancelled } from '../../platform/schedule.js';
import type { Job } from './job.js';

function isWithin(uri: string, tops: { has(uri: string): boolean }): boolean {
  for (const folder of foldersAbove(uri)) if (tops.has(folder)) return true;
  return false;
}

async function byUri<T extends FileOrUri>(files: Iterable<T>): Promise<Map<string, T>> {
  const found = new Map<string, T>();
  const pacer = new Pacer();
  for (const file of files) {
    if (pacer.due) await pacer.rest();
    found.set(uriOf(file).replace(/\/$/, ''), file);
  }
  return found;
}

/** Each file once, without those that lie inside another. */
export async function outermost<T extends FileOrUri>(files: T[]): Promise<T[]> {
  const all = await byUri(files);
  const kept: T[] = [];
  const pacer = new Pacer();
  for (const [uri, file] of all) {
    if (pacer.due) await pacer.rest();
    if (!isWithin(uri, all)) kept.push(file);
  }
  return kept;
}

type UsedFiles = Map<string, FileOrUri>;

async function reachesInto(a: UsedFiles, b: UsedFiles): Promise<boolean> {
  const pacer = new Pacer();
  for (const uri of a.keys()) {
    if (pacer.due) await pacer.rest();
    if (b.has(uri) || isWithin(uri, b)) return true;
  }
  return false;
}

/** A job's place in the queue. */
export interface QueueEntry {
  /** Waits for the earlier jobs that use any of the same files, even if they are paused. */
  start(): Promise<void>;
  /** Waits until no other job is copying: two at once only slow a disk down. */
  takeTurn(): Promise<void>;
  release(): void;
}

export class Queue {
  #places = new Set<{ job: Job; uris: () => Promise<UsedFiles>; ended: Promise<void> }>();
  /** The jobs that have data to copy, in the order in which they came to that. */
  #copiers = new Set<Job>();
  #copying: Job | undefined;

  /** `files` are all that the job reads, changes or makes, each with what is below it. */
  join(job: Job, files: Iterable<FileOrUri>): QueueEntry {
    const earlier = [...this.#places];
    let end: () => void;
    const ended = new Promise<void>((resolve) => (end = resolve));
    // Most jobs meet no other, and a table of very many files makes each garbage collection slow.
    let used: Promise<UsedFiles> | undefined;
    const place = { job, uris: () => (used ??= byUri(files)), ended };
    this.#places.add(place);
    const disconnect = job.pausing.changed.connect(() => this.#passTurn());
    return {
      start: async () => {
        for (const other of earlier.splice(0)) {
          const [ours, theirs] = await Promise.all([place.uris(), other.uris()]);
          if (!(await reachesInto(ours, theirs)) && !(await reachesInto(theirs, ours))) continue;
          job.waitsFor = other.job;
          await unlessCancelled(other.ended, job.cancellable).finally(() => (job.waitsFor = null));
        }
        await job.pausing.wait();
      },
      takeTurn: async () => {
        job.cancellable.set_error_if_cancelled();
        this.#copiers.add(job);
        this.#passTurn();
        await job.pausing.wait();
      },
      release: () => {
        disconnect();
        this.#places.delete(place);
        this.#copiers.delete(job);
        this.#passTurn();
        end();
      },
    };
  }

  /** A paused job gives its turn away, and keeps its place in the line. */
  #passTurn(): void {
    const ready = [...this.#copiers].filter((job) => !job.pausing.isAsked);
    if (!this.#copying || !ready.includes(this.#copying)) this.#copying = ready.at(0);
    for (const job of this.#copiers) job.pausing.setLacksTurn(job !== this.#copying);
  }
}
