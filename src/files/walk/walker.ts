/** Walks what lies below one folder: with `find` on a local disk, and otherwise folder by folder. */
import { collectSoon } from '../../platform/collector.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { helperEnded } from '../../platform/helpers.js';
import { requireProgram } from '../../platform/requirements.js';
import { Pacer } from '../../platform/schedule.js';
import { streamProgramBytes } from '../../platform/subprocess.js';
import { commandOf } from '../command.js';
import { childOf } from '../identity.js';
import { firstNames } from '../first-names.js';
import { can } from '../location.js';
import { type Mount, mountOf, readMounts } from '../mounts.js';
import { bytesOf, idFromText, type NameId } from '../names.js';
import { resolvedPathOf } from '../path-resolver.js';
import { depthOf, isPathWithin, joinPath, parentPath } from '../paths.js';
import { ENOENT, ENOTDIR, parseComplaint } from './complaints.js';
import { notResponding, unreadable, type Coverage } from './coverage.js';
import { countOnDisk } from './listing-check.js';
import { hasSubvolumes, mountsBelow, stopsAt, type Reach } from './policy.js';
import { requireResponse, responds } from './responding.js';

/** All paths here are below the root, whose own is empty. */
export interface FindRequest {
  /** Each is printed too, and entered even if it is a mount. Without them, all inside the root. */
  starts?: NameId[];
  /** Only what lies inside the starts is printed. */
  skipsStarts?: boolean;
  /** What to print, and perhaps what to prune. It must be true of a folder that is to be entered. */
  expression: string[];
  /** How many levels below each start. */
  levels?: number;
  /** Printed paths begin with `./`, which is shorter. The root must be searchable then. */
  isRelative?: boolean;
  /** Gets what could not be read. */
  coverage: Coverage;
  /** Gets whole records, each ended by a NUL. */
  onRecords: (records: Uint8Array) => void | Promise<void>;
  /** Comes before records that start again at depth 0, with the entries of this earlier folder. */
  onResume?: (folder: NameId) => void;
}

/** One run of `find`. */
interface Pass {
  starts: NameId[];
  skipsStarts: boolean;
  levels: number;
  /** Mounts that are printed and not entered. */
  stops: NameId[];
  /** Folders that hold a mount which does not answer. */
  detours: NameId[];
}

const DETOUR = 'detour ';
/** The output is garbage once it is read, which the collector cannot tell. */
const BYTES_PER_COLLECTION = 12 << 20;

/** For `-path`. A `NameId` has a backslash as `\x5c`. */
const escapeGlob = (path: NameId) => path.replace(/\\x5c|[*?[\]]/g, '\\x5c$&');

function withoutSilent(paths: NameId[], silent: NameId[], coverage: Coverage): NameId[] {
  for (const path of silent) if (paths.includes(path)) coverage.add(path, notResponding());
  return paths.filter((path) => !silent.includes(path));
}

/** What has vanished is no gap, unless it is the root. One that names no path counts against that. */
function noteComplaint(line: string, top: NameId, coverage: Coverage): void {
  const { path, errno, cause } = parseComplaint(line);
  const below = path?.startsWith(`${top}/`) ? path.slice(top.length + 1) : '';
  const isGone = errno === ENOENT || errno === ENOTDIR;
  if (!isGone || below === '') coverage.add(below, unreadable(cause));
}

export class Walker {
  /** A folder with another device number may be a subvolume, and is entered. */
  readonly crossesDevices: boolean;
  /** The mount that holds the root, if it is local. */
  readonly #mount: Mount | undefined;
  /** The root's resolved path, with no slash at its end. */
  #top: NameId;
  #mounts = new Map<NameId, { mount: Mount; isStop: boolean; responds?: Promise<boolean> }>();
  #garbage = 0;

  static async at(root: Gio.File, reach: Reach, cancellable: Gio.Cancellable | null) {
    if (!can('walk', root)) return new Walker(root, '', [], reach, cancellable);
    // An operation may wait for the drive that it works on.
    if (reach === 'drive') await requireResponse(root);
    const [path, mounts] = await Promise.all([resolvedPathOf(root, cancellable), readMounts()]);
    return new Walker(root, path, mounts, reach, cancellable);
  }

  private constructor(
    readonly root: Gio.File,
    path: NameId,
    mounts: Mount[],
    reach: Reach,
    private readonly cancellable: Gio.Cancellable | null,
  ) {
    this.#top = path.replace(/\/$/, '');
    this.#mount = mountOf(mounts, path);
    this.crossesDevices =
      reach === 'everything' || (reach === 'drive' && hasSubvolumes(this.#mount));
    for (const mount of mountsBelow(mounts, path)) {
      const isStop = stopsAt(mounts, mount, reach);
      this.#mounts.set(mount.path.slice(this.#top.length + 1), { mount, isStop });
    }
  }

  /** What stands before the paths that `find` prints, unless they are relative. */
  get prefix(): NameId {
    return `${this.#top}/`;
  }

  /** The mount points that are not entered from above. */
  get stops(): NameId[] {
    return [...this.#mounts].filter(([, { isStop }]) => isStop).map(([path]) => path);
  }

  /** The mounts whose files a walk of the whole root comes to. */
  get mountsEntered(): Mount[] {
    const below = this.#mountsMet([''], Infinity).flatMap((path) => this.#mounts.get(path) ?? []);
    const entered = below.filter(({ isStop }) => !isStop).map(({ mount }) => mount);
    return this.#mount ? [this.#mount, ...entered] : entered;
  }

  stopsAt(path: NameId): boolean {
    return this.#mounts.get(path)?.isStop ?? false;
  }

  /** The mounts that a walk from these starts would touch, and that do not answer. */
  async silentMounts(starts = [''], levels = Infinity): Promise<NameId[]> {
    const met = this.#mountsMet(starts, levels);
    const answers = await Promise.all(met.map((path) => this.#responds(path)));
    const silent = met.filter((_path, at) => !answers[at]);
    this.cancellable?.set_error_if_cancelled();
    return silent.filter((path) => !silent.some((top) => top !== path && isPathWithin(path, top)));
  }

  /**
   * `find` examines every folder that it meets, even one that it prunes. So it is kept out of a
   * folder that holds a silent mount, and is started again on that folder's other entries.
   */
  async find(request: FindRequest): Promise<void> {
    await requireProgram('find');
    const { starts = [''], levels = Infinity, coverage } = request;
    const silent = await this.silentMounts(starts, levels);
    const stops = this.#mountsMet(starts, levels).filter((path) => this.stopsAt(path));
    const detours = [...new Set(silent.map(parentPath))];
    const answering = (paths: NameId[]) => withoutSilent(paths, silent, coverage);
    const skipsStarts = request.skipsStarts ?? !request.starts;
    // `find` cannot prune a start that it skips.
    const early = skipsStarts ? detours.filter((path) => starts.includes(path)) : [];
    const first: Pass = {
      starts: answering(starts).filter((path) => !early.includes(path)),
      skipsStarts,
      levels,
      stops: stops.filter((path) => !starts.includes(path)),
      detours,
    };
    const reached = new Set([...early, ...(await this.#run(first, request))]);
    for (const folder of reached) {
      const startDepth = Math.max(
        ...starts.filter((each) => isPathWithin(folder, each)).map(depthOf),
      );
      const left = levels - (depthOf(folder) - startDepth) - 1;
      if (left < 0) continue;
      const entries = answering(await this.#entriesOf(folder, coverage));
      request.onResume?.(folder);
      const pass = { starts: entries, skipsStarts: false, levels: left, stops, detours };
      for (const next of await this.#run(pass, request)) reached.add(next);
    }
  }

  /**
   * For where `find` cannot be used, since it is far slower. `visit` lists one folder, and gives
   * the names of the folders in it. What it throws becomes a gap.
   */
  async list(
    starts: NameId[],
    coverage: Coverage,
    visit: (folder: NameId) => Promise<NameId[]>,
  ): Promise<void> {
    const silent = await this.silentMounts(starts);
    const queue = withoutSilent(starts, silent, coverage);
    const pacer = new Pacer(this.cancellable);
    for (const folder of queue) {
      if (pacer.due) await pacer.rest();
      if (!coverage.mayDescend(folder)) continue;
      try {
        // Listing more than names would touch the mount.
        if (silent.some((path) => parentPath(path) === folder)) {
          coverage.add(folder, notResponding());
          continue;
        }
        for (const name of await visit(folder))
          if (!this.stopsAt(joinPath(folder, name))) queue.push(joinPath(folder, name));
      } catch (error) {
        if (isCancelled(error)) throw error;
        coverage.add(folder, unreadable(causeOf(error)));
      }
    }
  }

  #mountsMet(starts: NameId[], levels: number): NameId[] {
    const { stops } = this;
    const isMet = (path: NameId, start: NameId) =>
      isPathWithin(path, start) &&
      depthOf(path) - depthOf(start) <= levels &&
      !stops.some(
        (stop) => stop !== path && isPathWithin(path, stop) && !isPathWithin(start, stop),
      );
    return [...this.#mounts.keys()].filter((path) => starts.some((start) => isMet(path, start)));
  }

  async #responds(path: NameId): Promise<boolean> {
    const known = this.#mounts.get(path);
    return !known || (known.responds ??= responds(known.mount));
  }

  async #entriesOf(path: NameId, coverage: Coverage): Promise<NameId[]> {
    const folder = path ? childOf(this.root, path) : this.root;
    try {
      const names = await firstNames(folder, Infinity);
      await countOnDisk(folder, this.cancellable);
      return names.map((name) => joinPath(path, name));
    } catch (error) {
      if (isCancelled(error)) throw error;
      coverage.add(path, unreadable(causeOf(error)));
      return [];
    }
  }

  /** Gives the detours that it came to. */
  async #run(pass: Pass, request: FindRequest): Promise<NameId[]> {
    if (pass.starts.length === 0) return [];
    const top = request.isRelative ? '.' : this.#top;
    const printed = (path: NameId) => (path ? `${top}/${path}` : top || '/');
    const prune = (path: NameId, ...actions: string[]) => [
      '-o',
      '-path',
      escapeGlob(printed(path)),
      ...actions,
      '-prune',
    ];
    const pruning = [
      ...pass.stops.flatMap((path) => prune(path)),
      ...pass.detours.flatMap((path, at) =>
        prune(path, '-fprintf', '/dev/stderr', idFromText(`${DETOUR}${at}\\n`)),
      ),
    ];
    const argv = [
      ...['find', '-files0-from', '-', '-ignore_readdir_race'],
      ...(this.crossesDevices ? [] : ['-xdev']),
      ...(pass.skipsStarts ? ['-mindepth', '1'] : []),
      ...(pass.levels < Infinity ? ['-maxdepth', String(pass.levels)] : []),
      ...['(', ...request.expression.map(idFromText), ')'],
      ...(pruning.length > 0 ? ['-type', 'd', '(', '-false', ...pruning, ')'] : []),
    ];

    const reached: NameId[] = [];
    let hasComplained = false;
    const onErrors = (lines: string) => {
      for (const line of lines.trimEnd().split('\n')) {
        if (line.startsWith(DETOUR)) {
          reached.push(pass.detours[Number(line.slice(DETOUR.length))]);
        } else {
          hasComplained = true;
          noteComplaint(line, top, request.coverage);
        }
      }
    };
    const options = {
      folder: request.isRelative ? this.root : undefined,
      input: bytesOf(pass.starts.map(printed).join('\\x00')),
      env: { LC_ALL: 'C' },
      cancellable: this.cancellable,
      onErrors,
    };
    const { status } = await streamProgramBytes(commandOf(argv), options, (records) => {
      this.#garbage = (this.#garbage + records.length) % BYTES_PER_COLLECTION;
      if (this.#garbage < records.length) collectSoon();
      return request.onRecords(records);
    });
    if (status < 0 || (status > 0 && !hasComplained))
      request.coverage.add('', unreadable(helperEnded().message));
    return reached;
  }
}
