/** Judges the checked files by those of one place, as the two meet in lists of alike files. */
import { fileOf } from '../../files/file-list.js';
import { childUri } from '../../files/identity.js';
import { displayPathOf } from '../../files/labels.js';
import { lastName } from '../../files/paths.js';
import { _, format } from '../../platform/i18n.js';
import { groupedBy } from '../../platform/lists.js';
import { type Sample } from '../hashing/hasher.js';
import type { Problem } from '../hashing/protocol.js';
import type { Finding, Verdict } from './findings.js';

/** What is learnt later replaces only what says less. */
const RANKS: Record<Verdict['kind'], number> = { only: 0, unknown: 1, linked: 2, copied: 3 };

function settle(finding: Finding, verdict: Verdict): void {
  if (RANKS[verdict.kind] > RANKS[finding.verdict.kind]) finding.verdict = verdict;
}

function causeOfProblem(problem: Problem): string {
  if (problem === 'gone') return _('It could not be reached');
  return problem === 'changed' ? _('It changed during the check') : problem.cause;
}

const nameOf = ({ file }: Sample) => lastName(file.path);

/** All empty files are equal, so only their names can tell whether one stands for another. */
export const classOf = (sample: Sample) => sample.size || nameOf(sample);

export class Sides {
  isInDoubt = false;

  constructor(
    private readonly findingOf: Map<Sample, Finding>,
    private readonly placeUri: string,
    /** A share stands behind one side, and may make up the numbers that tell files apart. */
    private readonly isOpaque: boolean,
  ) {}

  mayHoldCopy(alike: Sample[]): boolean {
    const { ours, theirs } = this.#split(alike);
    if (ours.length === 0 || theirs.length === 0) return false;
    return alike.some((sample) => this.#identityOf(sample) !== this.#identityOf(alike[0]));
  }

  /** A copy that has kept its name is the one that people know. */
  settleEqual(equal: Sample[]): void {
    const { ours, theirs } = this.#split(equal);
    const byName = groupedBy(theirs, nameOf);
    for (const [sample, finding] of ours) {
      const isOther = (other: Sample) => this.#identityOf(other) !== this.#identityOf(sample);
      const copy = byName.get(nameOf(sample))?.find(isOther) ?? theirs.find(isOther);
      if (!copy) continue;
      settle(finding, { kind: 'copied', copy: this.#uriOf(copy) });
      this.isInDoubt ||= this.isOpaque && copy.file.modified === sample.file.modified;
    }
  }

  /** For a list of one size: what else than "only here" must be said of those that have no copy. */
  settleOthers(members: Sample[]): void {
    const { ours, theirs } = this.#split(members);
    const byIdentity = groupedBy(theirs, (sample) => this.#identityOf(sample));
    // Files that were changed in one tick of the clock share their change time.
    const keyOf = (sample: Sample) => `${this.#identityOf(sample)} ${nameOf(sample)}`;
    const namesakes = groupedBy(theirs, keyOf);
    const unread = groupedBy(
      theirs.filter(({ problem }) => problem && typeof problem === 'object'),
      ({ head }) => head,
    );
    for (const [sample, finding] of ours) {
      const [link] = namesakes.get(keyOf(sample)) ?? byIdentity.get(this.#identityOf(sample)) ?? [];
      const [rival] = unread.get(0) ?? unread.get(sample.head) ?? [];
      if (sample.problem) {
        settle(finding, { kind: 'unknown', cause: causeOfProblem(sample.problem) });
      } else if (link) {
        settle(finding, { kind: 'linked', name: this.#uriOf(link) });
      } else if (rival) {
        const path = displayPathOf(fileOf(this.#uriOf(rival)));
        const cause = format(_('“%s” may be a copy, but cannot be read'), path);
        settle(finding, { kind: 'unknown', cause });
      }
    }
  }

  /** No program can set a change time, so an exact one tells a file that a share shows again. */
  #identityOf({ identity, changed }: Sample): string {
    return this.isOpaque && /\.\d{3,}[1-9]/.test(changed) ? changed : identity;
  }

  #uriOf({ file }: Sample): string {
    return childUri(this.placeUri, file.path);
  }

  #split(samples: Sample[]): { ours: [Sample, Finding][]; theirs: Sample[] } {
    const ours: [Sample, Finding][] = [];
    const theirs: Sample[] = [];
    for (const sample of samples) {
      const finding = this.findingOf.get(sample);
      if (finding) ours.push([sample, finding]);
      else theirs.push(sample);
    }
    return { ours, theirs };
  }
}
