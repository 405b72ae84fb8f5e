/** What two files' dates say about whether one is a copy of the other. All are in microseconds. */

const SECOND = 1_000_000;
/** The steps in which drives keep dates: FAT, SFTP, exFAT and some servers. */
const STEPS = [2 * SECOND, SECOND, 10_000, 1000];
/** Time zones differ by quarters of an hour, and by 26 hours at the most. */
const ZONE_STEP = 900 * SECOND;
const MAX_SHIFT = 26 * 3600 * SECOND;

/**
 * How far `b` is ahead of `a`, in seconds, if a time zone can explain that: 0 for one date. Null
 * for other dates. Rounding is allowed for only where a date is round, so that an edit made a
 * second after the copy is not missed on drives that keep exact dates.
 */
export function shiftBetween(a: number, b: number): number | null {
  // A drive that keeps no dates gives 0.
  if (a === 0 || b === 0) return null;
  const step = STEPS.find((each) => a % each === 0 || b % each === 0) ?? 0;
  const shift = Math.round((b - a) / ZONE_STEP) * ZONE_STEP;
  if (Math.abs(shift) > MAX_SHIFT || Math.abs(b - a - shift) > step) return null;
  return shift / SECOND || 0;
}

/** This many files must prove equal by their bytes before their shift is believed. */
const WITNESSES = 5;

/** Files of one size whose dates are a time zone apart. They wait until all of them are known. */
export class ShiftedFiles<File> {
  #byShift = new Map<number, File[]>();
  #refuted = new Set<number>();

  add(shift: number, file: File): void {
    const files = this.#byShift.get(shift) ?? [];
    this.#byShift.set(shift, files);
    files.push(file);
  }

  /** A file with this shift was edited, so others may have been. */
  refute(shift: number): void {
    this.#refuted.add(shift);
  }

  /**
   * Reads what it must, and returns the files that it trusts. A time zone moves every date on a
   * drive, so a shift must be more common than equal dates, of which there were `unshifted`.
   * `readAll` tells whether all that it was given are equal.
   */
  async settle(
    unshifted: number,
    readAll: (files: File[]) => Promise<boolean>,
  ): Promise<{ shift: number; files: File[] }> {
    let trusted = { shift: 0, files: [] as File[] };
    const doubted: File[][] = [];
    for (const [shift, files] of [...this.#byShift].sort((a, b) => b[1].length - a[1].length)) {
      const stride = Math.floor(files.length / WITNESSES);
      const isWitness = (at: number) => at % stride === 0 && at / stride < WITNESSES;
      const isLikely =
        trusted.shift === 0 &&
        files.length > Math.max(unshifted, WITNESSES) &&
        !this.#refuted.has(shift);
      const rest = isLikely ? files.filter((_file, at) => !isWitness(at)) : files;
      if (isLikely && (await readAll(files.filter((_file, at) => isWitness(at)))))
        trusted = { shift, files: rest };
      else doubted.push(rest);
    }
    await readAll(doubted.flat());
    return trusted;
  }
}
