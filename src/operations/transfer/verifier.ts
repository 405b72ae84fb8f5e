/** Reads copies back, and compares them with their sources. */
import { firstDifference, streamed } from '../../files/contents.js';
import { isLocal } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { Coprocess } from '../../platform/coprocess.js';
import { causeOf, errorFor, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { helperCommand } from '../../platform/helpers.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { pathOf } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { Refusal } from '../types.js';

/** For the helper. Without a source, it only drops the copy from the cache. */
export interface Task {
  copy: NameId;
  source?: NameId;
}

export type Finding = 'equal' | 'equal in cache' | 'differs' | { errno: number; isOfCopy: boolean };

/** What the helper has done since its last report. */
export interface Report {
  bytes: number;
  findings: Finding[];
}

export interface Pair {
  source: Gio.File;
  copy: Gio.File;
}

/** `isUncached` tells that the kernel has dropped what it remembered of the copy beforehand. */
export type Verdict = { isUncached: boolean } | { error: unknown };

const differs = () =>
  new Refusal(_('The copy that was read back differs from the original. The drive may be faulty.'));

const notReadBack = (error: unknown) =>
  new Refusal(format(_('The copy could not be read back: %s'), causeOf(error)));

function verdictOf(finding: Finding): Verdict {
  if (finding === 'differs') return { error: differs() };
  if (typeof finding === 'string') return { isUncached: finding === 'equal' };
  const error = errorFor(finding.errno);
  return { error: finding.isOfCopy ? notReadBack(error) : error };
}

/** For a job's summary. Only what came from the drive itself is called verified. */
export function verifiedPhrases({ fromDrive, perhapsFromCache }: JobContext['verified']): string[] {
  const phrases: string[] = [];
  if (fromDrive > 0) phrases.push(formatCount('%d file verified', '%d files verified', fromDrive));
  if (perhapsFromCache > 0) {
    phrases.push(
      formatCount(
        '%d file read back, perhaps from a cache',
        '%d files read back, perhaps from a cache',
        perhapsFromCache,
      ),
    );
  }
  return phrases;
}

export class Verifier {
  #helper: Coprocess | null = null;

  constructor(private readonly work: JobContext) {}

  /** Starting the helper takes a tenth of a second, which can pass while the copies are made. */
  prepare(): Coprocess {
    return (this.#helper ??= new Coprocess(helperCommand('verify')));
  }

  /** The copies must have been flushed, since the kernel keeps what it has yet to write. */
  async compare(pairs: Pair[], onBytes: (bytes: number) => void): Promise<Verdict[]> {
    if (pairs.every(({ source, copy }) => isLocal(source) && isLocal(copy))) {
      const tasks = pairs.map(({ source, copy }) => ({
        source: pathOf(source),
        copy: pathOf(copy),
      }));
      return (await this.#ask(tasks, onBytes)).map(verdictOf);
    }
    const verdicts: Verdict[] = [];
    for (const pair of pairs) verdicts.push(await this.#compareStreams(pair, onBytes));
    return verdicts;
  }

  close(): void {
    this.#helper?.close();
    this.#helper = null;
  }

  async #ask(tasks: Task[], onBytes: (bytes: number) => void): Promise<Finding[]> {
    const { pause, cancellable } = this.work;
    const findings: Finding[] = [];
    let line = JSON.stringify(tasks);
    try {
      for (; findings.length < tasks.length; line = '') {
        await pause.wait();
        const report = JSON.parse(await this.prepare().ask(line, cancellable)) as Report;
        onBytes(report.bytes);
        findings.push(...report.findings);
      }
    } catch (error) {
      this.close();
      throw error;
    }
    return findings;
  }

  /** Here the network sets the pace, and the helper might lack the right to read. */
  async #compareStreams({ source, copy }: Pair, onBytes: (bytes: number) => void) {
    const isUncached = isLocal(copy) && (await this.#dropFromCache(copy));
    let counted = 0;
    const count = (bytes: number) => {
      counted += bytes;
      onBytes(bytes);
    };
    try {
      // A server might close a file that is left open for long.
      const difference = await this.work.pause.restarting((cancellable) => {
        count(-counted);
        return firstDifference(streamed(copy, cancellable), streamed(source, cancellable), count);
      });
      return difference ? { error: differs() } : { isUncached };
    } catch (error) {
      if (isCancelled(error)) throw error;
      const sentence = _('The copy could not be compared with the original: %s');
      return { error: new Refusal(format(sentence, causeOf(error))) };
    }
  }

  async #dropFromCache(copy: Gio.File): Promise<boolean> {
    const [finding] = await this.#ask([{ copy: pathOf(copy) }], () => {});
    return finding === 'equal';
  }
}
