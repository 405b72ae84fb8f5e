/** What a check for copies has found out about each file, and the sums of that. */
import { isBelow, parentUri } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { parentPath } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import type { Match } from '../matches.js';

/** Other files are given by their URIs. */
export type Verdict =
  | { kind: 'copied'; copy: string }
  /** No copy was found. */
  | { kind: 'only' }
  /** The same file has another name there, which is no second copy. */
  | { kind: 'linked'; name: string }
  | { kind: 'unknown'; cause: string };

export interface Finding {
  match: Match;
  verdict: Verdict;
}

export const isCopied = ({ verdict }: Finding) => verdict.kind === 'copied';

/** Of a folder, with all below it. */
export interface Share {
  files: number;
  copied: number;
  /** Something in it was not looked into. */
  isPartial: boolean;
  /** It holds links or the like. */
  hasOthers?: boolean;
}

type Totals = Record<Verdict['kind'], { files: number; bytes: number }>;

export class Findings {
  readonly byPath = new Map<NameId, Finding>();
  readonly totals: Totals = {
    copied: { files: 0, bytes: 0 },
    only: { files: 0, bytes: 0 },
    linked: { files: 0, bytes: 0 },
    unknown: { files: 0, bytes: 0 },
  };
  /** The folders that could not be looked into, each with the cause. The root's path is empty. */
  readonly unchecked = new Map<NameId, string>();
  /** Links, pipes and the like, which have no contents to compare. */
  others = 0;
  /** The files that lie in the Trash, and were not checked. */
  trashed = 0;
  /** What could not be searched in the places, as phrases. */
  gaps: string[] = [];
  /** A share may be showing the checked files themselves. */
  isInDoubt = false;
  /** The URI of the deepest folder that holds all the copies. */
  copiesFolder: string | null = null;
  #shares = new Map<NameId, Share>();

  constructor(
    /** The folders that were searched. */
    readonly places: Gio.File[],
    /** Which files were checked. */
    readonly extent: 'all' | 'selected' | 'matching',
  ) {}

  /** Nothing that was checked would be lost with the folder, and nothing was passed over. */
  get isSafe(): boolean {
    const { size } = this.byPath;
    return size > 0 && this.totals.copied.files === size && this.unchecked.size === 0;
  }

  add(finding: Finding): void {
    const { match, verdict } = finding;
    this.byPath.set(match.path, finding);
    this.totals[verdict.kind].files++;
    this.totals[verdict.kind].bytes += match.size ?? 0;
    if (verdict.kind === 'copied') this.#noteCopy(verdict.copy);
    for (const share of this.#sharesAt(parentPath(match.path))) {
      share.files++;
      if (isCopied(finding)) share.copied++;
    }
  }

  addUnchecked(folder: NameId, cause: string): void {
    this.unchecked.set(folder, cause);
    for (const share of this.#sharesAt(folder)) share.isPartial = true;
  }

  addOther(path: NameId): void {
    this.others++;
    for (const share of this.#sharesAt(parentPath(path))) share.hasOthers = true;
  }

  shareOf(folder: NameId): Share | undefined {
    return this.#shares.get(folder);
  }

  /** Whether a folder held nothing but files that have a copy. */
  isWhollyCopied(folder: NameId): boolean {
    const share = this.#shares.get(folder);
    if (!share || share.isPartial || this.extent === 'matching') return false;
    return share.copied === share.files && !share.hasOthers;
  }

  #noteCopy(uri: string): void {
    let folder = this.copiesFolder ?? parentUri(uri);
    while (folder.includes('/') && !isBelow(uri, folder)) folder = parentUri(folder);
    this.copiesFolder = folder;
  }

  *#sharesAt(folder: NameId): Generator<Share> {
    for (; folder; folder = parentPath(folder)) {
      const share = this.#shares.get(folder) ?? { files: 0, copied: 0, isPartial: false };
      this.#shares.set(folder, share);
      yield share;
    }
  }
}
