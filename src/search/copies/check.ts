/** Looks for a copy of each of some files, by contents, in one place after another. */
import { formatPercent } from '../../files/format.js';
import { Coverage } from '../../files/walk/coverage.js';
import type { DiskIndex } from '../../index/disk-index.js';
import type { IndexStore } from '../../index/store.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { groupedBy } from '../../platform/lists.js';
import { Pacer } from '../../platform/schedule.js';
import { type Hasher, type Sample } from '../hashing/hasher.js';
import { SearchMemory } from '../search-memory.js';
import { EVERYTHING, Walk } from '../walk.js';
import { type Finding, isCopied } from './findings.js';
import type { Place } from './place.js';
import { classOf, Sides } from './sides.js';
import type { Subject } from './subject.js';

export class CopyCheck {
  /** What could not be searched, as phrases. */
  readonly gaps: string[] = [];
  /** A share has shown files that cannot be told from the checked ones. */
  isInDoubt = false;
  #pacer: Pacer;

  constructor(
    private readonly subject: Subject,
    private readonly hasher: Hasher,
    private readonly store: IndexStore | null,
    private readonly cancellable: Gio.Cancellable,
    private readonly onActivity: (text: string) => void,
  ) {
    this.#pacer = new Pacer(cancellable);
  }

  /**
   * Gives each finding its verdict. A remembered index may lack a copy, but cannot make one up,
   * since every file is asked about anew. So a place is walked only for files that are left then.
   */
  async run(findings: Finding[], places: Place[]): Promise<void> {
    const open = () => (findings = findings.filter((finding) => !isCopied(finding)));
    const memories = places.map(({ folder }) => new SearchMemory(folder, this.store));
    for (const [at, place] of places.entries()) {
      this.onActivity(format(_('Looking in %s…'), place.title));
      const remembered = open().length > 0 && (await memories[at].recall(EVERYTHING));
      if (remembered) await this.#lookIn(place, remembered.index, findings);
    }
    for (const finding of open()) finding.verdict = { kind: 'only' };
    for (const [at, place] of places.entries()) {
      if (open().length === 0) break;
      this.onActivity(format(_('Looking in %s…'), place.title));
      const walk = new Walk(place.folder, EVERYTHING, this.cancellable);
      await walk.done;
      if (walk.error) throw walk.error;
      memories[at].keep(walk);
      await this.#noteGaps(place, walk);
      await this.#lookIn(place, walk.index, findings);
    }
    if (open().length === 0) this.gaps.length = 0;
    for (const memory of memories) memory.forget();
  }

  async #noteGaps(place: Place, { coverage, index }: Walk): Promise<void> {
    const missed = new Coverage();
    for (const [path, gap] of coverage.gaps)
      if (await place.canHoldCopies(path)) missed.add(path, gap);
    const phrases = [...missed.describe(), ...(index.isFull ? [_('Too many items')] : [])];
    // Translators: a place, and what could not be searched in it.
    for (const phrase of phrases) this.gaps.push(format(_('In %1$s: %2$s'), place.title, phrase));
  }

  async #lookIn(place: Place, index: DiskIndex, findings: Finding[]): Promise<void> {
    const { hasher, cancellable, subject } = this;
    const pacer = this.#pacer;
    const sizes = new Set<number>();
    await pacer.each(findings.length, (at) => sizes.add(findings[at].match.size ?? 0));
    const candidates = await place.candidatesIn(index, sizes, pacer);
    sizes.clear();
    await pacer.each(candidates.length, (at) => sizes.add(candidates[at].size ?? 0));
    const rivalled = findings.filter(({ match }) => sizes.has(match.size ?? 0));
    const matches = rivalled.map(({ match }) => match);
    const ours = await hasher.samplesOf(subject.root, matches, cancellable);
    const theirs = await hasher.samplesOf(place.folder, candidates, cancellable);

    const findingOf = new Map<Sample, Finding>();
    await pacer.each(ours.length, (at) => findingOf.set(ours[at], rivalled[at]));
    const isOpaque = subject.real.isOpaque || place.real.isOpaque;
    const sides = new Sides(findingOf, place.folder.get_uri(), isOpaque);
    const classes = [...groupedBy<Sample, unknown>([...ours, ...theirs], classOf).values()];
    const equal = await hasher.equalAmong(
      classes,
      (alike) => sides.mayHoldCopy(alike),
      cancellable,
      (share) => this.onActivity(format(_('Comparing… %s'), formatPercent(share))),
    );
    await pacer.each(equal.length, (at) => sides.settleEqual(equal[at]));
    await pacer.each(classes.length, (at) => sides.settleOthers(classes[at]));
    this.isInDoubt ||= sides.isInDoubt;
  }
}
