/** Which duplicate folders are extra, and which copy stays of each file in those that go. */
import type { NameId } from '../../files/names.js';
import { isPathWithin, pathsDownTo } from '../../files/paths.js';
import type { Pacer } from '../../platform/schedule.js';
import { extraCopies, isTied, type Keeping, type KeptCopy, type Lasts } from '../extra-copies.js';
import type { Match } from '../matches.js';
import type { FolderCopy, FolderGroup } from './findings.js';
import type { HeldFile } from './inventory.js';

const outerFirst = (groups: FolderGroup[]) => [...groups].sort((a, b) => b.variety - a.variety);

const liesIn = (paths: Set<NameId>, path: NameId) =>
  pathsDownTo(path).some((each) => paths.has(each));

/** A folder's own date changes when a file manager merely looks at it. */
const datedByFiles = (copy: FolderCopy): Match => ({
  ...copy,
  modified: copy.files.reduce((latest, { modified }) => Math.max(latest, modified), -Infinity),
});

/** As `extraFiles`. Dates choose among equal folders only, so one of each group stays, holder or not. */
export async function extraFolders(
  groups: FolderGroup[],
  keeping: Keeping,
  lasts: Lasts,
  pacer: Pacer,
): Promise<{ paths: NameId[]; tied: number }> {
  const going = new Set<NameId>();
  const kept = new Set<NameId>();
  let tied = 0;

  function extraAmong(members: Match[], holder?: NameId): Match[] {
    if (typeof keeping !== 'string') {
      const isKept = (path: NameId) => isPathWithin(path, keeping.folder);
      if (holder && isKept(holder)) return members.filter(({ path }) => !isKept(path));
      return extraCopies({ members }, keeping, lasts);
    }
    // A folder that stays for its own group stays whole.
    const others = members.filter((match) => !(liesIn(kept, match.path) && lasts(match)));
    if (others.length < members.length) return others;
    if (isTied({ members }, keeping, lasts)) tied++;
    return extraCopies({ members }, keeping, lasts);
  }

  const sorted = outerFirst(groups);
  await pacer.each(sorted.length, (at) => {
    const members = sorted[at].members.filter(({ path }) => !liesIn(going, path)).map(datedByFiles);
    if (members.length === 0) return;
    for (const { path } of extraAmong(members, sorted[at].holder?.path)) going.add(path);
    for (const { path } of members) if (!going.has(path)) kept.add(path);
  });
  return { paths: [...going], tied };
}

/**
 * `leaving` has the paths of what is to be removed: duplicate folders, folders around them, or
 * items in them. A group is `emptied` if some file of it would have no copy left in any finding.
 */
export async function keptForFolders(
  groups: FolderGroup[],
  leaving: Set<NameId>,
  lasts: Lasts,
  pacer: Pacer,
): Promise<{ copies: KeptCopy[]; emptied: number }> {
  async function stayingIn(some: FolderGroup[]): Promise<Map<number, NameId>> {
    const staying = new Map<number, NameId>();
    for (const { files } of some.flatMap(({ members, holder }) =>
      [...members, holder ?? []].flat(),
    )) {
      await pacer.each(files.length, (at) => {
        const { content, path } = files[at];
        if (!staying.has(content) && !liesIn(leaving, path) && lasts(files[at]))
          staying.set(content, path);
      });
    }
    return staying;
  }

  const around = new Set([...leaving].flatMap(pathsDownTo));
  const copies = new Map<NameId, KeptCopy>();
  let anywhere: Map<number, NameId> | undefined;
  let emptied = 0;
  for (const group of outerFirst(groups)) {
    if (pacer.due) await pacer.rest();
    const going: { file: HeldFile; top: NameId }[] = [];
    for (const { path, files } of group.members) {
      const isWhole = liesIn(leaving, path);
      await pacer.each(isWhole || around.has(path) ? files.length : 0, (at) => {
        const file = files[at];
        const top = isWhole ? path : pathsDownTo(file.path).find((each) => leaving.has(each));
        if (top && !copies.has(file.path)) going.push({ file, top });
      });
    }
    if (going.length === 0) continue;
    const own = await stayingIn([group]);
    // Its holder may be leaving too, as the extra copy of another group.
    const lacking = going.filter(({ file }) => !own.has(file.content));
    if (lacking.length > 0) anywhere ??= await stayingIn(groups);
    if (lacking.some(({ file }) => !anywhere?.has(file.content))) {
      emptied++;
      continue;
    }
    for (const { file, top } of going) {
      const kept = (own.get(file.content) ?? anywhere?.get(file.content)) as NameId;
      copies.set(file.path, { copy: file.path, kept, folder: top === file.path ? undefined : top });
    }
  }
  return { copies: [...copies.values()], emptied };
}
