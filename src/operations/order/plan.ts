/** What putting some files in order would do. All paths are below the root. */
import { foldedName, bytesOf, type NameId } from '../../files/names.js';
import { MAX_BYTES, numberedNames, stemLength } from '../../files/naming.js';
import { joinPath, lastName, parentPath, pathsDownTo } from '../../files/paths.js';
import type Gio from '../../platform/gio.js';
import { addTo } from '../../platform/lists.js';
import { Pacer } from '../../platform/schedule.js';
import { Companions, stemOf, withStem } from './companions.js';
import { MAX_FILES, tooManyFiles, type Reason, type Survey } from './survey.js';

export interface Subject {
  root: Gio.File;
  /** Null for all that the root holds. */
  items: NameId[] | null;
}

export interface Move {
  from: NameId;
  to: NameId;
}

export class Plan {
  /** The moves of one group are made all or none. */
  readonly groups: Move[][] = [];
  readonly newFolders = new Set<NameId>();
  /** The folders to remove, each with its date, which undo brings back. */
  readonly removed = new Map<NameId, number | null>();
  readonly left = new Map<NameId, Reason>();
  /** Files that are where they belong. */
  inPlace = 0;
  /** Files that move by their date modified, for want of a date taken. */
  undated = 0;
  /** Files that were not chosen, and move with one that was. */
  companions = 0;
  /** The root holds the working files of a repository. */
  isInRepository = false;

  constructor(readonly root: Gio.File) {}
}

/** Files of one folder that stay together. */
export interface Group {
  folder: NameId;
  names: NameId[];
  /** How many of them were not chosen. */
  companions: number;
  /** Seconds since 1970, if that was read and is known. */
  taken?: number;
}

const byText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/**
 * Reads a subject. Gives its files and, with `isDeep`, its folders and all that they hold, a folder
 * before what is in it. What must stay goes into `left`.
 */
export async function collect(
  survey: Survey,
  items: Subject['items'],
  isDeep: boolean,
  left: Plan['left'],
): Promise<{ files: NameId[]; folders: NameId[] }> {
  const pacer = new Pacer(survey.cancellable);
  const inside = (folder: NameId) =>
    [...(survey.listings.get(folder)?.keys() ?? [])].map((name) => joinPath(folder, name));
  await survey.open(isDeep && !items);
  if (items) await survey.readDownTo(new Set(items.map(parentPath)));

  const chosen = new Set(items ?? inside(''));
  const tops: NameId[] = [];
  for (const path of chosen) {
    if (pacer.due) await pacer.rest();
    if (isDeep && pathsDownTo(path).some((each) => each !== path && chosen.has(each))) continue;
    const barrier = path.includes('/') && survey.barrierTo(parentPath(path));
    if (barrier) left.set(barrier, survey.reasonFor(barrier) ?? 'unread');
    else if (isDeep || survey.itemAt(path)?.kind !== 'folder') tops.push(path);
  }
  if (items && isDeep)
    await survey.read(
      tops.filter((path) => survey.mayEnter(path)),
      true,
    );

  const files: NameId[] = [];
  const folders: NameId[] = [];
  for (const path of tops) {
    if (pacer.due) await pacer.rest();
    const reason = survey.reasonFor(path);
    const kind = survey.itemAt(path)?.kind;
    if (reason) left.set(path, reason);
    else if (kind === 'file') files.push(path);
    else if (kind === 'folder') {
      folders.push(path);
      for (const each of inside(path)) tops.push(each);
    }
  }
  return { files, folders };
}

/** Brings the files' companions along. A group stays whole if a link leads to one of it. */
export async function groupsOf(
  survey: Survey,
  files: NameId[],
  left: Plan['left'],
): Promise<Group[]> {
  if (files.length > MAX_FILES) throw tooManyFiles();
  const pacer = new Pacer(survey.cancellable);
  const waiting = new Set([...files].sort(byText));
  const companionsIn = new Map<NameId, Companions>();
  const groups: Group[] = [];
  for (const path of waiting) {
    if (pacer.due) await pacer.rest();
    const folder = parentPath(path);
    let companions = companionsIn.get(folder);
    if (!companions) {
      companionsIn.set(folder, (companions = new Companions()));
      for (const [name, { kind }] of survey.listings.get(folder) ?? []) {
        if (pacer.due) await pacer.rest();
        if (kind === 'file') companions.add(name);
      }
    }
    const names = companions.groupOf(lastName(path));
    const paths = names.map((name) => joinPath(folder, name));
    const chosen = paths.filter((each) => waiting.delete(each));
    for (const each of paths) left.delete(each);
    if (paths.some((each) => survey.linked.has(each)))
      for (const each of paths) left.set(each, 'linked');
    else groups.push({ folder, names, companions: names.length - chosen.length });
  }
  return groups;
}

/** In seconds. Files of one stem that were taken further apart are not of one shot. */
const SAME_SHOT = 5;

/** The names of a folder that groups move into. Whatever any drive takes for one name is a clash. */
class Names {
  #taken = new Set<string>();
  /** With the date taken, where that is known. */
  #stems = new Map<string, number | undefined>();
  /** Counting goes on from the last number, or a thousand files of one name would take very long. */
  #numbers = new Map<NameId, Generator<NameId, never>>();

  add(name: NameId, taken?: number): void {
    const stem = stemOf(name);
    this.#taken.add(foldedName(name));
    if (stem !== null)
      this.#stems.set(foldedName(stem), taken ?? this.#stems.get(foldedName(stem)));
  }

  /** Another shot of the same stem is in the way too, since programs would take the two for a pair. */
  admits({ names, taken }: Group): boolean {
    const other = this.#stems.get(foldedName(stemOf(names[0]) ?? ''));
    if (taken !== undefined && other !== undefined && Math.abs(taken - other) > SAME_SHOT)
      return false;
    return names.every((name) => !this.#taken.has(foldedName(name)));
  }

  numbered({ names }: Group): NameId[] {
    const [first] = names;
    const shared = stemOf(first);
    const stem = shared ?? first.slice(0, stemLength(first, false));
    const longest = Math.max(...names.map((name) => bytesOf(name).length));
    const key = names.join('/');
    const stems =
      this.#numbers.get(key) ??
      numberedNames(stem, true, MAX_BYTES - longest + bytesOf(stem).length);
    this.#numbers.set(key, stems);
    for (;;) {
      const other = stems.next().value;
      if (shared === null) {
        const name = other + first.slice(stem.length);
        if (!this.#taken.has(foldedName(name))) return [name];
      } else if (!this.#stems.has(foldedName(other))) {
        return names.map((name) => withStem(name, stem, other));
      }
    }
  }
}

/** Adds the moves that bring each group into its folder, which has been read if it exists. */
export async function place(plan: Plan, survey: Survey, targets: Map<Group, NameId>) {
  const pacer = new Pacer(survey.cancellable);
  const arrivals = new Map<NameId, Group[]>();
  for (const [group, target] of targets) addTo(arrivals, target, group);
  const namesIn = new Map([...arrivals.keys()].map((target) => [target, new Names()]));
  for (const path of new Set([...arrivals.keys()].filter(Boolean).flatMap(pathsDownTo))) {
    if (survey.itemAt(path)) continue;
    plan.newFolders.add(path);
    namesIn.get(parentPath(path))?.add(lastName(path));
  }

  for (const [target, groups] of [...arrivals].sort(([a], [b]) => byText(a, b))) {
    const names = namesIn.get(target) ?? new Names();
    const present = [...(survey.listings.get(target)?.keys() ?? [])];
    await pacer.each(present.length, (at) => names.add(present[at]));
    const given = new Map<Group, NameId[]>();
    const give = (group: Group, chosen: NameId[]) => {
      given.set(group, chosen);
      for (const name of chosen) names.add(name, group.taken);
    };
    // Numbers come last, so that none takes the name of a file that could have kept it.
    const rounds: ((group: Group) => unknown)[] = [
      (group) => group.folder === target && give(group, group.names),
      (group) => !given.has(group) && names.admits(group) && give(group, group.names),
      (group) => !given.has(group) && give(group, names.numbered(group)),
      (group) => {
        if (group.folder === target) return (plan.inPlace += group.names.length);
        plan.companions += group.companions;
        return plan.groups.push(
          (given.get(group) ?? []).map((name, at) => ({
            from: joinPath(group.folder, group.names[at]),
            to: joinPath(target, name),
          })),
        );
      },
    ];
    for (const round of rounds) await pacer.each(groups.length, (at) => round(groups[at]));
  }
  plan.isInRepository = survey.isRepository('');
}
