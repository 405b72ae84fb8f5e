/** Goes through the listings of a source and a target, and finds the items of a plan. */
import { childOf, localPathOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { isPathWithin, joinPath, lastName, pathsDownTo, relativePath } from '../../files/paths.js';
import { Explanation, orElse } from '../../platform/errors.js';
import { infoOf } from '../../platform/files.js';
import type Gio from '../../platform/gio.js';
import { askHelper, helperEnded } from '../../platform/helpers.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { shiftBetween, ShiftedFiles } from '../dates.js';
import { pairNames, type NamePair } from '../pairing.js';
import { MAX_DIFFERENCES, type ReadReport, type ReadRequest } from '../protocol.js';
import { isDatedFile, parseLine, type Entry, type Line } from './folder-lines.js';
import { isSpared, type Listing } from './listing.js';
import { unread, type Side } from './sides.js';
import { skim } from './skim.js';

/** Below the source and below the target. A drive may spell a name in another way. */
type Paths = [NameId, NameId];

/** Of an item with all that it holds. */
export interface Totals {
  entries: number;
  bytes: number;
  /** The latest of the dates. */
  latest: number;
}

/** A folder that is on one side only is one item, whatever it holds. */
export interface Item {
  action: 'add' | 'replace' | 'remove';
  paths: Paths;
  /** The nearest folders above it that both sides have. */
  folders: Paths;
  /** What the source and the target have there. */
  entries: [Entry | null, Entry | null];
  totals: [Totals, Totals];
  /** All that the target loses, by paths that begin with the item's name. */
  old: Map<NameId, Entry>;
  /** What it replaces was changed later than the source's item. */
  isNewer: boolean;
  /** It is removed from a folder that is empty in the source, as an unused mount point is. */
  isFromEmpty: boolean;
  /** For some files in `old`, the source's files that they may be. */
  twins: [path: NameId, inSource: NameId[]][];
}

export interface Obstacle {
  /** Below the target. */
  path: NameId;
  cause: string;
  /** The source has something there, which is not copied. */
  holdsBack: boolean;
}

interface Pair extends Pick<Item, 'paths' | 'folders'> {
  entries: [Entry, Entry];
}

const SOURCE = 0;
const TARGET = 1;

export class Differ {
  readonly items: Item[] = [];
  readonly obstacles: Obstacle[] = [];
  readonly spared: NameId[] = [];
  readonly trusted = { files: 0, shift: 0 };
  hasSourceFiles = false;

  #pacer: Pacer;
  #toRead: Pair[] = [];
  #shifted = new ShiftedFiles<Pair>();
  #readCount = 0;
  /** If it is known, the folders that may differ. */
  #unequal: Set<NameId> | null = null;
  #targetMounts: NameId[];
  /** The target's gaps and mounts, and the folders above them. None may go as a whole. */
  #mustStay: Set<NameId>;

  constructor(
    private readonly listings: Listing[],
    private readonly sides: Side[],
    private readonly options: { removes: boolean; isQuick: boolean; spared: NameId[] },
    private readonly cancellable: Gio.Cancellable,
  ) {
    this.#pacer = new Pacer(cancellable);
    const { root, mounts } = sides[TARGET];
    const top = localPathOf(root) ?? '';
    this.#targetMounts = mounts.flatMap(({ path }) => relativePath(top, path) || []);
    const gaps = listings[TARGET].coverage.gaps.keys();
    this.#mustStay = new Set([...gaps, ...this.#targetMounts].flatMap(pathsDownTo));
  }

  /** Whether a path is, or lies in, what is never mirrored. */
  spares(path: NameId): boolean {
    return isSpared(path) || this.options.spared.some((each) => isPathWithin(path, each));
  }

  async run(onRead: (count: number) => void): Promise<void> {
    if (this.options.isQuick) {
      const spares = (folder: NameId) => this.spares(folder);
      const { unequal, files } = await skim(this.listings, this.#mustStay, spares, this.#pacer);
      this.#unequal = unequal;
      this.trusted.files = files;
      this.hasSourceFiles = files > 0;
    }
    await this.#compareInside(['', ''], ['', ''], [true, true]);
    // A mount that does not answer is in no listing, unless the source has its name.
    for (const [path, { reason, cause }] of this.listings[TARGET].coverage.gaps) {
      const isNew =
        reason === 'not responding' && !this.obstacles.some((each) => each.path === path);
      if (isNew && this.options.removes) this.obstacles.push({ path, cause, holdsBack: false });
    }
    const read = (pairs: Pair[]) => this.#read(pairs, onRead);
    const { shift, files } = await this.#shifted.settle(this.trusted.files, read);
    this.trusted.files += files.length;
    this.trusted.shift = shift;
    await read(this.#toRead);
    await this.#pacer.each(this.items.length, (at) => {
      const item = this.items[at];
      const ours = item.totals[SOURCE].latest + shift * 1e6;
      const theirs = item.totals[TARGET].latest;
      item.isNewer = item.action === 'replace' && theirs > ours && shiftBetween(ours, theirs) !== 0;
    });
  }

  /** `isOn` tells which sides have the folder. */
  async #compareInside(here: Paths, folders: Paths, isOn: boolean[]): Promise<void> {
    const lines = here.map((folder, side) =>
      isOn[side] ? this.listings[side].linesIn(folder) : [],
    );
    const rest = await this.#withoutEqual(lines);
    const entries = [new Map<NameId, Entry>(), new Map<NameId, Entry>()];
    for (const side of [SOURCE, TARGET])
      await this.#pacer.each(rest[side].length, (at) =>
        entries[side].set(...parseLine(rest[side][at])),
      );

    const nameOf = ([ours, theirs]: NamePair) => ours ?? theirs ?? '';
    const pairs = await this.#pair(here, entries);
    for (const names of pairs.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1))) {
      if (this.#pacer.due) await this.#pacer.rest();
      const pathOn = (side: number) => joinPath(here[side], names[side] ?? names[1 - side] ?? '');
      const paths: Paths = [pathOn(SOURCE), pathOn(TARGET)];
      const [ours, theirs] = names.map((name, side) => entries[side].get(name ?? '') ?? null);
      const gap = this.listings[TARGET].coverage.gaps.get(paths[TARGET]);
      if (paths.some((path) => this.spares(path))) {
        this.spared.push(paths[ours ? SOURCE : TARGET]);
        continue;
      }
      if (ours && ours.kind !== 'folder') this.hasSourceFiles = true;
      if (!ours && !this.options.removes) continue;
      if (gap) {
        this.hasSourceFiles ||= ours !== null;
        this.obstacles.push({ path: paths[TARGET], cause: gap.cause, holdsBack: ours !== null });
      } else if (ours?.kind === 'folder' && theirs?.kind === 'folder') {
        const isEqual =
          paths[SOURCE] === paths[TARGET] && this.#unequal?.has(paths[SOURCE]) === false;
        if (!isEqual) await this.#compareInside(paths, paths, [true, true]);
      } else if (
        !ours ||
        ours.kind !== theirs?.kind ||
        !this.#mayBeEqual({ paths, folders, entries: [ours, theirs] })
      ) {
        await this.#differ(paths, folders, [ours, theirs]);
      }
    }
  }

  /** In quick mode, most files have one line on both sides, and need no closer look. */
  async #withoutEqual([ours, theirs]: Line[][]): Promise<Line[][]> {
    if (!this.options.isQuick) return [ours, theirs];
    const unmatched = new Set<Line>();
    const rest: Line[] = [];
    await this.#pacer.each(theirs.length, (at) => unmatched.add(theirs[at]));
    await this.#pacer.each(ours.length, (at) => {
      if (!isDatedFile(ours[at]) || !unmatched.delete(ours[at])) rest.push(ours[at]);
    });
    this.trusted.files += ours.length - rest.length;
    this.hasSourceFiles ||= rest.length < ours.length;
    return [rest, [...unmatched]];
  }

  /** Only a drive knows which spellings it takes for one, so it is asked about those in doubt. */
  async #pair(here: Paths, entries: Map<NameId, Entry>[]): Promise<NamePair[]> {
    const [ours, theirs] = entries.map((each) => [...each.keys()]);
    const doubts: [side: number, name: NameId][] = [];
    const pairs = pairNames(ours, theirs, (side, name) => (doubts.push([side, name]), false));
    const found = new Set<string>();
    for (const [side, name] of doubts) {
      const file = childOf(this.sides[side].root, joinPath(here[side], name));
      if (await infoOf(file, 'standard::type', this.cancellable).catch(orElse(null)))
        found.add(`${side}/${name}`);
    }
    if (found.size === 0) return pairs;
    return pairNames(ours, theirs, (side, name) => found.has(`${side}/${name}`));
  }

  /** For two of one kind. Files that must be read pass for now. */
  #mayBeEqual(pair: Pair): boolean {
    const [ours, theirs] = pair.entries;
    if (ours.kind !== 'file') return ours.link === theirs.link;
    const shift = this.options.isQuick ? shiftBetween(ours.modified, theirs.modified) : null;
    if (ours.size !== theirs.size) {
      if (shift) this.#shifted.refute(shift);
      return false;
    }
    if (shift === 0) this.trusted.files++;
    else if (shift) this.#shifted.add(shift, pair);
    else if (ours.size > 0) this.#toRead.push(pair);
    return true;
  }

  /** Tells whether all are equal. */
  async #read(pairs: Pair[], onRead: (count: number) => void): Promise<boolean> {
    if (pairs.length === 0) return true;
    const [source, target] = this.sides.map(({ root }) => root);
    const request: ReadRequest = {
      roots: [source.get_uri(), target.get_uri()],
      pairs: pairs.map(({ paths }) => paths),
    };
    const differing: Pair[] = [];
    const onReport = ({ read, differs, problem }: ReadReport) => {
      const pair = pairs[read - 1];
      if (problem) throw unread(childOf(source, pair.paths[SOURCE]), problem);
      if (differs) differing.push(pair);
      onRead(this.#readCount + read);
    };
    const options = { cancellable: this.cancellable };
    const { status } = await askHelper('compare', [request], options, onReport);
    if (status !== 0) throw helperEnded();
    this.#readCount += pairs.length;
    for (const { paths, folders, entries } of differing)
      await this.#differ(paths, folders, entries);
    return differing.length === 0;
  }

  async #differ(paths: Paths, folders: Paths, entries: Item['entries']): Promise<void> {
    const [ours, theirs] = entries;
    const incoming = await this.#contentsOf(SOURCE, paths[SOURCE], ours);
    const old = this.#mustStay.has(paths[TARGET])
      ? null
      : await this.#contentsOf(TARGET, paths[TARGET], theirs);
    if (!incoming || !old) {
      const cause = this.#targetMounts.includes(paths[TARGET])
        ? _('Another drive is mounted there.')
        : ours && theirs && _('It cannot be replaced without something that is never mirrored.');
      if (cause) this.obstacles.push({ path: paths[TARGET], cause, holdsBack: ours !== null });
      // The rest of what the folder holds is taken one by one.
      else await this.#compareInside(paths, folders, [ours !== null, theirs !== null]);
      return;
    }
    if (this.items.length === MAX_DIFFERENCES)
      throw new Explanation(format(_('There are more than %d differences.'), MAX_DIFFERENCES));
    this.items.push({
      action: !ours ? 'remove' : theirs ? 'replace' : 'add',
      paths,
      folders,
      entries,
      totals: [totalsOf(incoming), totalsOf(old)],
      old,
      isNewer: false,
      isFromEmpty: !ours && this.listings[SOURCE].folders.get(folders[SOURCE])?.count === 0,
      twins: [],
    });
  }

  /** The item and all in it, by paths that begin with its name. Null if any of that is spared. */
  async #contentsOf(side: number, path: NameId, top: Entry | null) {
    const contents = new Map<NameId, Entry>(top ? [[lastName(path), top]] : []);
    const above = path.slice(0, -lastName(path).length);
    for (const [folder, { kind }] of contents) {
      if (kind !== 'folder') {
        this.hasSourceFiles ||= side === SOURCE;
        continue;
      }
      for (const line of this.listings[side].linesIn(above + folder)) {
        if (this.#pacer.due) await this.#pacer.rest();
        const [name, entry] = parseLine(line);
        if (this.spares(`${above}${folder}/${name}`)) return null;
        contents.set(`${folder}/${name}`, entry);
      }
    }
    return contents;
  }
}

function totalsOf(contents: Map<NameId, Entry>): Totals {
  const totals = { entries: contents.size, bytes: 0, latest: 0 };
  for (const { kind, size, modified } of contents.values()) {
    if (kind === 'file') totals.bytes += size;
    totals.latest = Math.max(totals.latest, modified);
  }
  return totals;
}
