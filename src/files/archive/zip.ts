/** A zip, whose entries can be read in any order. */
import { Block } from '../../platform/raw-file.js';
import { type Input, Reader } from './reader.js';
import { type Archive, type ArchiveEntry, damaged, Faulted, type Member } from './types.js';
import type { Volumes } from './volumes.js';
import { checkLocalHeader, ZipDirectory, type ZipRecord } from './zip-directory.js';

/** Stored and Deflate. libarchive can decrypt no others. */
const USUAL_METHODS = [0, 8];
/** bzip2, LZMA, Zstandard, xz and PPMd. */
const OTHER_METHODS = [12, 14, 93, 95, 98];
const METHOD_NAMES: Record<number, string | undefined> = {
  1: 'Shrink',
  6: 'Implode',
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  96: 'JPEG',
  97: 'WavPack',
  98: 'PPMd',
};
const STRONG_ENCRYPTION = 0x40;

function requireMethod({ method, flags, entry }: ZipRecord): void {
  if (entry.isEncrypted && flags & STRONG_ENCRYPTION) throw new Faulted({ reason: 'encrypted' });
  if (USUAL_METHODS.includes(method) || (!entry.isEncrypted && OTHER_METHODS.includes(method)))
    return;
  throw new Faulted({ reason: 'method', detail: METHOD_NAMES[method] ?? `zip ${method}` });
}

/** The volumes, with more bytes after them. */
function followedBy(volumes: Volumes, tail: Block): Input {
  volumes.position = 0;
  return {
    size: volumes.size + tail.length,
    get position() {
      return volumes.position;
    },
    set position(position) {
      volumes.position = position;
    },
    next() {
      const used = volumes.position - volumes.size;
      if (used < 0) return volumes.next();
      volumes.position = volumes.size + tail.length;
      return { address: tail.address + used, length: tail.length - used };
    },
  };
}

export class ZipArchive implements Archive {
  readonly format = 'zip';
  #directory: ZipDirectory;
  #hasDecrypted = false;

  constructor(
    private readonly volumes: Volumes,
    private readonly password?: string,
  ) {
    this.#directory = new ZipDirectory(volumes);
  }

  entries(): ArchiveEntry[] {
    return this.#directory.records.map(({ entry }) => entry);
  }

  *members(wanted?: Set<number>): Generator<Member> {
    const files: { index: number; record: ZipRecord }[] = [];
    for (const index of wanted ?? this.#directory.records.keys()) {
      const record = this.#directory.records.at(index);
      if (!record) continue;
      if (record.entry.kind !== 'folder') {
        files.push({ index, record });
        continue;
      }
      checkLocalHeader(this.volumes, record);
      yield { index, entry: record.entry, data: () => [] };
    }
    if (files.length === 0) return;
    // libarchive goes through them in this order.
    const records = files
      .sort((a, b) => a.record.offset - b.record.offset)
      .map(({ record }) => record);
    records.forEach(requireMethod);
    const isMisplaced = ({ offset }: ZipRecord, at: number) =>
      !(offset > (records[at - 1]?.offset ?? -1));
    if (records.some(isMisplaced)) throw damaged('Entries overlap');
    const directory = Block.of(this.#directory.rewrittenFor(records, this.volumes.size));
    const reader = new Reader(followedBy(this.volumes, directory), 'zip', {
      password: this.password,
    });
    try {
      for (const { index, record } of files) {
        if (!reader.advance()) throw damaged('An entry is missing');
        if (reader.path !== record.name) checkLocalHeader(this.volumes, record);
        yield { index, entry: record.entry, data: () => this.#dataOf(reader, record) };
      }
    } finally {
      reader.close();
      directory.free();
    }
  }

  *#dataOf(reader: Reader, { entry, isAes }: ZipRecord) {
    try {
      yield* reader.data(entry.size);
      this.#hasDecrypted ||= entry.isEncrypted === true && entry.size > 0;
    } catch (error) {
      if (!(error instanceof Faulted) || !entry.isEncrypted) throw error;
      const { fault } = error;
      if (fault.reason === 'password' && this.#hasDecrypted)
        throw new Faulted({ reason: 'other password', detail: entry.path });
      // The older encryption lets one wrong password in 256 pass its first check.
      if (fault.reason === 'damaged' && !this.#hasDecrypted && !isAes)
        throw new Faulted({ reason: 'damaged or wrong password', detail: fault.detail });
      throw error;
    }
  }
}
