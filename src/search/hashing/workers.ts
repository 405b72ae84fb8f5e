/** The processes that read and hash files. */
import GLib from 'gi://GLib';

import { Coprocess } from '../../platform/coprocess.js';
import type Gio from '../../platform/gio.js';
import { helperCommand } from '../../platform/helpers.js';
import { type Answer, type Extent, HEAD_SIZE, type Question } from './protocol.js';

const MAX_WORKERS = Math.min(2, GLib.get_num_processors());
/** A batch ends at either of these. */
const BATCH = { files: 1000, bytes: 64 << 20 };
/** Opening a file takes about as long as reading so many bytes. */
const FILE_WEIGHT = 1 << 15;

interface Readable {
  address: string;
  size: number;
}

export class Workers {
  #processes: Coprocess[] = [];

  constructor(private readonly cancellable: Gio.Cancellable) {}

  /** `onProgress` gets the share of the work that is done. */
  async hash<File extends Readable>(
    files: File[],
    extent: Extent,
    onAnswer: (file: File, answer: Answer[number]) => void,
    onProgress: (share: number) => void,
  ): Promise<void> {
    const bytesOf = ({ size }: File) => (extent === 'head' ? Math.min(size, HEAD_SIZE) : size);
    const weightOf = (some: File[]) =>
      some.reduce((sum, file) => sum + FILE_WEIGHT + bytesOf(file), 0);
    const total = weightOf(files);
    let done = 0;
    let next = 0;
    const nextBatch = () => {
      const first = next;
      const end = Math.min(files.length, first + BATCH.files);
      for (let bytes = 0; next < end && bytes < BATCH.bytes;) bytes += bytesOf(files[next++]);
      return files.slice(first, next);
    };
    const work = async (worker: number) => {
      for (let batch; (batch = nextBatch()).length > 0;) {
        const question: Question = {
          extent,
          files: batch.map(({ address, size }) => [address, size]),
        };
        const line = await this.#process(worker).ask(JSON.stringify(question), this.cancellable);
        const answers = JSON.parse(line) as Answer;
        batch.forEach((file, at) => onAnswer(file, answers[at]));
        onProgress((done += weightOf(batch)) / total);
      }
    };
    await Promise.all(Array.from({ length: MAX_WORKERS }, (_none, worker) => work(worker)));
  }

  close(): void {
    for (const process of this.#processes.splice(0)) process.close();
  }

  #process(worker: number): Coprocess {
    if (!this.#processes[worker]) {
      this.#processes[worker] = new Coprocess(helperCommand('hashes'));
      this.#processes[worker].widenPipes();
    }
    return this.#processes[worker];
  }
}
