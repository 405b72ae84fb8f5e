/** The plans that leave fewer folders. */
import type { NameId } from '../../files/names.js';
import { joinPath, parentPath, pathsDownTo } from '../../files/paths.js';
import { Pacer } from '../../platform/schedule.js';
import { collect, groupsOf, place, Plan, type Subject } from './plan.js';
import type { Survey } from './survey.js';

/** `folders` has each before what is in it. `goes` tells whether a path that is no folder leaves. */
async function removeEmpty(
  plan: Plan,
  survey: Survey,
  folders: NameId[],
  goes: (path: NameId) => boolean,
): Promise<void> {
  await new Pacer(survey.cancellable).each(folders.length, (at) => {
    const folder = folders[folders.length - 1 - at];
    const listing = survey.listings.get(folder);
    if (!listing) return;
    const staying = [...listing.keys()]
      .map((name) => joinPath(folder, name))
      .filter((path) => !goes(path) && !plan.removed.has(path));
    if (staying.length > 0) {
      if (staying.every((path) => survey.reasonFor(path) === 'hidden'))
        plan.left.set(folder, 'holds hidden');
    } else if (survey.linked.has(folder)) {
      plan.left.set(folder, 'linked');
    } else {
      plan.removed.set(folder, survey.itemAt(folder)?.modified ?? null);
    }
  });
}

/** Moves all files up into the root, and removes the folders that this empties. */
export async function planFlattening(survey: Survey, items: Subject['items']): Promise<Plan> {
  const plan = new Plan(survey.root);
  const { files, folders } = await collect(survey, items, true, plan.left);
  const nested = files.filter((path) => path.includes('/'));
  const groups = await groupsOf(survey, nested, plan.left);
  await place(plan, survey, new Map(groups.map((group) => [group, ''])));

  const leaving = new Set(plan.groups.flat().map(({ from }) => from));
  const sources = new Set(groups.map(({ folder }) => folder));
  const emptied = new Set([...sources].flatMap(pathsDownTo));
  await removeEmpty(plan, survey, [...emptied], (path) => leaving.has(path));
  for (const folder of folders)
    if (survey.listings.get(folder)?.size === 0) plan.left.set(folder, 'was empty');
  // What is no folder and lies in the root is where it belongs.
  for (const path of items ?? survey.listings.get('')?.keys() ?? [])
    if (parentPath(path) === '' && survey.itemAt(path)?.kind !== 'folder') plan.left.delete(path);
  // The hidden files themselves are listed, where all of a folder was looked through.
  for (const folder of folders)
    if (plan.left.get(folder) === 'holds hidden') plan.left.delete(folder);
  return plan;
}

/** Removes the folders that hold nothing, or only such folders. */
export async function planPruning(survey: Survey, items: Subject['items']): Promise<Plan> {
  const plan = new Plan(survey.root);
  const { folders } = await collect(survey, items, true, plan.left);
  // Only what might have been taken for an empty folder needs a reason.
  for (const [path, reason] of plan.left)
    if (reason === 'hidden' || survey.itemAt(path)?.kind !== 'folder') plan.left.delete(path);
  await removeEmpty(plan, survey, folders, () => false);
  return plan;
}
