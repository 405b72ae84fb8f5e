/**
 * Tells which files have equal contents, by their hashes. That finds copies, and never decides that
 * one may be removed: the proof reads the bytes for that.
 */
import { childUri, localPathOf } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { bytesOf, type NameId } from '../../files/names.js';
import { joinPath } from '../../files/paths.js';
import { examine } from '../../files/walk/examine.js';
import { Walker } from '../../files/walk/walker.js';
import { type Hashes, HashTable } from '../../index/hash-table.js';
import { hashOf } from '../../index/hash.js';
import { stampOf } from '../../index/stamps.js';
import type { IndexStore } from '../../index/store.js';
import type Gio from '../../platform/gio.js';
import { groupedBy } from '../../platform/lists.js';
import { Pacer } from '../../platform/schedule.js';
import { type Answer, type Extent, HEAD_SIZE, type Problem } from './protocol.js';
import { Workers } from './workers.js';

/** A file as an index has it. Its path is below some root. */
export interface Listed {
  path: NameId;
  size?: number;
  modified?: number;
}

/** A file whose contents are to be compared. */
export interface Sample<File extends Listed = Listed> extends Hashes {
  file: File;
  address: string;
  /** Equal for all names of one file. */
  identity: string;
  /** Its change time as `find` prints it; empty on a server. */
  changed: string;
  /** Why it cannot be compared. */
  problem: Problem | null;
  table: HashTable;
}

/** The first two make the stamp, since a device's number may differ after a restart. */
const FACTS = '%C@ %i %s %D';

/** How much of the progress the starts stand for. What follows them is not known before. */
const HEADS_SHARE = 0.2;

export class Hasher {
  /** For drives of which nothing is stored. It lasts as long as one search. */
  #own = new HashTable();
  #tables = new Set<HashTable>();
  /** The stamps that were read since `forget`, which alone are believed then. */
  #fresh: Set<number> | null = null;

  constructor(private readonly store: IndexStore | null) {}

  /** From now on, files are read again whatever was remembered of them. */
  forget(): void {
    this.#fresh = new Set();
  }

  /** Asks the disk about each file, and recalls the hashes of those that have not changed. */
  async samplesOf<File extends Listed>(
    root: Gio.File,
    files: File[],
    cancellable: Gio.Cancellable,
  ): Promise<Sample<File>[]> {
    if (files.length === 0) return [];
    const table = (await this.store?.hashesOf(root)) ?? this.#own;
    this.#tables.add(table);
    const top = localPathOf(root);
    const uri = root.get_uri();
    const samples: Sample<File>[] = [];
    const pacer = new Pacer(cancellable);
    await pacer.each(files.length, (at) => {
      const file = files[at];
      const address = top === null ? childUri(uri, file.path) : joinPath(top, file.path);
      const { size = 0 } = file;
      samples.push({
        file,
        address,
        identity: address,
        changed: '',
        problem: 'gone',
        table,
        stamp: 0,
        size,
        head: 0,
        high: 0,
        low: 0,
      });
    });
    const recall = (sample: Sample, stamp: number) => {
      sample.problem = null;
      sample.stamp = stamp;
      if (this.#fresh?.has(stamp) !== false) table.recall(sample);
    };
    if (!can('walk', root)) {
      const stampFor = ({ address, file }: Sample) =>
        hashOf(file.modified ?? 0, bytesOf(`${file.modified} ${address}`));
      await pacer.each(samples.length, (at) => recall(samples[at], stampFor(samples[at])));
      return samples;
    }
    const startedAt = Date.now();
    const walker = await Walker.at(root, 'drive', cancellable);
    const paths = files.map(({ path }) => path);
    // FAT has no change time, and numbers its inodes anew at each mount.
    const facts = table === this.#own ? `${FACTS} %T@` : FACTS;
    await examine(walker, paths, ['-type', 'f'], facts, (at, printed) => {
      const sample = samples[at];
      const [changed, inode, size, device] = printed.split(' ');
      sample.identity = `${device} ${inode}`;
      sample.changed = changed;
      if (Number(size) !== sample.size) sample.problem = 'changed';
      else
        recall(sample, stampOf(table === this.#own ? printed : `${changed} ${inode}`, startedAt));
    });
    return samples;
  }

  /**
   * Splits lists of files of one size into lists of equal files. It reads no further among files
   * that may be equal if `matters` is false of them, and leaves those out. So it does with files
   * that cannot be read, which get their `problem`.
   */
  async equalAmong<S extends Sample>(
    classes: S[][],
    matters: (alike: S[]) => boolean,
    cancellable: Gio.Cancellable,
    onProgress: (share: number) => void,
  ): Promise<S[][]> {
    const pacer = new Pacer(cancellable);
    const workers = new Workers(cancellable);
    const split = async (lists: S[][], keyOf: (sample: S) => unknown) => {
      const parts: S[][] = [];
      await pacer.each(lists.length, (at) => {
        const readable = lists[at].filter(({ problem }) => !problem);
        for (const part of groupedBy(readable, keyOf).values()) if (matters(part)) parts.push(part);
      });
      return parts;
    };
    const read = async (lists: S[][], extent: Extent) => {
      const unknown: S[] = [];
      await pacer.each(lists.length, (at) => {
        for (const sample of lists[at])
          if ((extent === 'head' ? sample.head : sample.high) === 0) unknown.push(sample);
      });
      const learn = (sample: S, answer: Answer[number]) => this.#learn(sample, extent, answer);
      const [from, span] = extent === 'head' ? [0, HEADS_SHARE] : [HEADS_SHARE, 1 - HEADS_SHARE];
      await workers.hash(unknown, extent, learn, (share) => onProgress(from + share * span));
    };
    try {
      const readable = await split(classes, () => 0);
      await read(readable, 'head');
      const alike = await split(readable, ({ head }) => head);
      await read(alike, 'whole');
      return await split(alike, ({ high, low }) => `${high} ${low}`);
    } finally {
      workers.close();
      // What was read before a cancellation is worth keeping too.
      for (const table of this.#tables) this.store?.keepHashes(table);
    }
  }

  #learn(sample: Sample, extent: Extent, answer: Answer[number]): void {
    if (!Array.isArray(answer)) return void (sample.problem = answer);
    if (extent === 'head') [sample.head] = answer;
    if (extent === 'whole' || sample.size < HEAD_SIZE) [sample.high, sample.low] = answer;
    sample.table.keep(sample);
    this.#fresh?.add(sample.stamp);
  }
}
