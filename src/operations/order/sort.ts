/** The plans that sort files into folders by date or by type. */
import { readDatesTaken } from '../../files/camera/dates.js';
import { childUri, unescapeUri } from '../../files/identity.js';
import { mayHaveDateTaken } from '../../files/kinds.js';
import { foldedName, idFromText, type NameId } from '../../files/names.js';
import { joinPath, lastName, parentPath } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import { Pacer, unlessCancelled } from '../../platform/schedule.js';
import { chunks } from '../disk/commands.js';
import { partsOfDate } from '../rename/rule.js';
import { typeOfGroup } from './companions.js';
import { collect, groupsOf, place, Plan, type Group, type Subject } from './plan.js';
import type { Survey } from './survey.js';

export const SORT_KEYS = ['month', 'year', 'day', 'type'] as const;
export type SortKey = (typeof SORT_KEYS)[number];

const LEVELS = { year: 1, month: 2, day: 3 };
/** From so many files on, a second process earns the time that it takes to start. */
const MANY = 200;

/** It reads the files once, for any number of plans. All of it ends with the survey's cancellable. */
export class Sorter {
  /** Of the groups whose date taken is being read. */
  readonly dates = { read: 0, total: 0 };
  #left: Plan['left'] = new Map();
  #groups: Promise<Group[]> | undefined;
  #dated: Promise<void> | undefined;
  #planning: Promise<unknown> = Promise.resolve();

  constructor(
    readonly survey: Survey,
    private readonly items: Subject['items'],
    private readonly isDeep: boolean,
  ) {}

  async plan(key: SortKey, cancellable: Gio.Cancellable): Promise<Plan> {
    const groups = await unlessCancelled((this.#groups ??= this.#readGroups()), cancellable);
    if (key !== 'type')
      await unlessCancelled((this.#dated ??= this.#readDates(groups)), cancellable);
    // One at a time, or a plan could meet a folder that another has only begun to read.
    const planning = this.#planning.then(() => this.#plan(groups, key));
    this.#planning = planning.catch(() => {});
    return unlessCancelled(planning, cancellable);
  }

  async #readGroups(): Promise<Group[]> {
    const { files } = await collect(this.survey, this.items, this.isDeep, this.#left);
    return groupsOf(this.survey, files, this.#left);
  }

  /** A group's next member is read only if those before it have no date. */
  async #readDates(groups: Group[]): Promise<void> {
    const { root, cancellable } = this.survey;
    const top = root.get_uri();
    let open: { group: Group; uris: string[] }[] = [];
    await new Pacer(cancellable).each(groups.length, (at) => {
      const group = groups[at];
      const names = group.names.filter(mayHaveDateTaken);
      const uris = names.map((name) => childUri(top, joinPath(group.folder, name)));
      if (uris.length > 0) open.push({ group, uris });
    });
    this.dates.total = open.length;
    while (open.length > 0) {
      const parts = [...chunks(open, Math.max(MANY, Math.ceil(open.length / 2)))];
      const reads = parts.map((part) =>
        readDatesTaken(
          part.flatMap(({ uris }) => uris.splice(0, 1)),
          cancellable,
          (date, at) => {
            if (date !== null && partsOfDate(date)) part[at].group.taken = date;
            if (part[at].group.taken !== undefined || part[at].uris.length === 0) this.dates.read++;
          },
        ),
      );
      await Promise.all(reads);
      open = open.filter(({ group, uris }) => group.taken === undefined && uris.length > 0);
    }
  }

  /** Null if the location tells no date at all. */
  #foldersFor({ folder, names, taken }: Group, key: SortKey): NameId[] | null {
    const itemOf = (name: NameId) => this.survey.itemAt(joinPath(folder, name));
    if (key === 'type') {
      const type = typeOfGroup(names.map((name) => ({ name, size: itemOf(name)?.size ?? 0 })));
      return [idFromText(type)];
    }
    const modified = itemOf(names[0])?.modified ?? null;
    const date = partsOfDate(taken ?? (modified === null ? undefined : modified / 1e6));
    return date?.slice(0, LEVELS[key]) ?? null;
  }

  async #plan(groups: Group[], key: SortKey): Promise<Plan> {
    const { survey } = this;
    const pacer = new Pacer(survey.cancellable);
    const plan = new Plan(survey.root);
    for (const [path, reason] of this.#left) plan.left.set(path, reason);
    const pathsOf = ({ folder, names }: Group) => names.map((name) => joinPath(folder, name));

    const above = foldedName(unescapeUri(survey.root.get_uri()));
    const wanted = new Map<Group, NameId>();
    await pacer.each(groups.length, (at) => {
      const folders = this.#foldersFor(groups[at], key);
      if (folders) wanted.set(groups[at], withoutReached(folders, above));
      else for (const path of pathsOf(groups[at])) plan.left.set(path, 'no date');
    });
    const places = await locate(survey, new Set(wanted.values()));
    const obstacles = new Set([...places.values()].map(({ obstacle }) => obstacle));

    const targets = new Map<Group, NameId>();
    for (const [group, path] of wanted) {
      if (pacer.due) await pacer.rest();
      const { folder, obstacle } = places.get(path) ?? { folder: path };
      const paths = pathsOf(group);
      // If an obstacle left, sorting a second time would move more.
      const reason = obstacle ? 'blocked' : paths.some((each) => obstacles.has(each)) && 'obstacle';
      if (reason) for (const each of paths) plan.left.set(each, reason);
      else targets.set(key === 'type' ? { ...group, taken: undefined } : group, folder);
      if (!reason && key !== 'type' && group.taken === undefined && folder !== group.folder)
        plan.undated += paths.length;
    }
    await place(plan, survey, targets);
    return plan;
  }
}

/** In a folder called `2024`, the files of March go into `03`, and not into `2024/03`. */
function withoutReached(folders: NameId[], foldedRoot: string): NameId {
  let count = folders.length;
  while (count > 0 && !foldedRoot.endsWith(`/${foldedName(folders.slice(0, count).join('/'))}`))
    count--;
  return folders.slice(count).join('/');
}

interface Place {
  /** Spelt as the folders that exist are. */
  folder: NameId;
  /** What has the name of a folder on the way, and may not be entered. */
  obstacle?: NameId;
}

/** Finds and reads the folders that are there already, one level after another. */
async function locate(survey: Survey, wanted: Set<NameId>): Promise<Map<NameId, Place>> {
  const places = new Map<NameId, Place>([['', { folder: '' }]]);
  const pacer = new Pacer(survey.cancellable);
  const spellings = new Map<string, NameId>();
  for (let depth = 1; depth <= LEVELS.day; depth++) {
    const level = new Set([...wanted].map((path) => path.split('/', depth).join('/')));
    const paths = [...level].filter((path) => !places.has(path));
    for (const folder of new Set(paths.map((path) => places.get(parentPath(path))?.folder ?? '')))
      for (const [name, { kind }] of survey.listings.get(folder) ?? []) {
        if (pacer.due) await pacer.rest();
        const key = joinPath(folder, foldedName(name));
        if (kind === 'folder' || !spellings.has(key)) spellings.set(key, joinPath(folder, name));
      }
    const found = paths.map((path) => {
      const { folder } = places.get(parentPath(path)) ?? { folder: '' };
      const exact = joinPath(folder, lastName(path));
      const alike = spellings.get(joinPath(folder, foldedName(lastName(path))));
      return survey.itemAt(exact) ? exact : (alike ?? exact);
    });
    await survey.readDownTo(found);
    paths.forEach((path, at) => {
      const folder = found[at];
      const isClosed = survey.itemAt(folder) && !survey.mayEnter(folder);
      const obstacle = places.get(parentPath(path))?.obstacle ?? (isClosed ? folder : undefined);
      places.set(path, { folder, obstacle });
    });
  }
  return places;
}
