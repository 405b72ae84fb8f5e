/** Trashes or deletes items among which are duplicates. Each of those goes only with a proof. */
import { uriOf } from '../../files/file-list.js';
import { childOf, foldersAbove, pathBelow } from '../../files/identity.js';
import { causeOf } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { inParallel, isUnchanged, lookUp } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { Refusal } from '../types.js';
import { Disproof, Proof, type CopyPair, type Evidence } from './proof.js';
import { deleteItem, deleteItems, trashItems } from './removal.js';
import { rename } from '../disk/renaming.js';
import { forgetItem, moveToTrash } from './trash.js';
import { type Copied, removeRemains, requireOnly, Unproven } from './whole-folder.js';

export interface FolderPair extends CopyPair {
  /**
   * A folder around the copy, which is the item or lies in it. It goes only if at that moment it
   * holds nothing but litter and the copies of the pairs that name it.
   */
  wholeFolder?: Gio.File;
}

/** The pairs by the URI of the item that is their copy, or a folder that holds it. */
async function pairsByItem(items: Gio.File[], pairs: CopyPair[]) {
  const byItem = new Map<string, CopyPair[]>();
  const pacer = new Pacer();
  await pacer.each(items.length, (at) => byItem.set(items[at].get_uri(), []));
  await pacer.each(pairs.length, (at) => {
    const uri = pairs[at].copy.get_uri();
    for (const holder of [uri, ...foldersAbove(uri)]) byItem.get(holder)?.push(pairs[at]);
  });
  return byItem;
}

export async function removeDuplicates(
  work: JobContext,
  verb: 'trash' | 'delete',
  items: Gio.File[],
  pairs: FolderPair[],
): Promise<void> {
  const proof = new Proof(work);
  await proof.exclude(items);
  const byItem = await pairsByItem(items, pairs);
  const pairsIn = (item: Gio.File) => byItem.get(item.get_uri()) ?? [];

  // The others go first. Should one be a copy to keep under another name, the proof then misses it.
  const others = items.filter((item) => pairsIn(item).length === 0);
  await (verb === 'trash' ? trashItems : deleteItems)(work, others.map(uriOf));

  const holders = items.filter((item) => pairsIn(item).length > 0);
  work.job.expect(holders.length);
  const removeHolder = async (item: Gio.File) => {
    const remove = verb === 'trash' ? trashProven : deleteProven;
    await work.complete(item, () =>
      remove(work, proof, item, pairsIn(item)).catch((error: unknown) => {
        // Trying again cannot cure this, so it is listed and not asked about.
        if (error instanceof Disproof || error instanceof Unproven) work.fail(item, error);
        else throw error;
      }),
    );
    work.job.advance(1);
  };
  // A share may show one item inside another. While the outer is on trial in the Trash, the inner
  // could not be put back.
  if (await isAnyOpaque(work, pairs)) for (const item of holders) await removeHolder(item);
  else await inParallel(holders, removeHolder);
}

async function isAnyOpaque({ paths, cancellable }: JobContext, pairs: CopyPair[]) {
  const pacer = new Pacer(cancellable);
  for (const { copy, kept } of pairs) {
    if (pacer.due) await pacer.rest();
    for (const file of [copy, kept])
      if ((await paths.of(file).catch(() => null))?.isOpaque) return true;
  }
  return false;
}

/** The folders that are to go whole, each with those of `files` that belong to it. */
function wholeFolders(pairs: FolderPair[], files: Copied[]): [Gio.File, Copied[]][] {
  const byUri = new Map<string, [Gio.File, Copied[]]>();
  const byCopy = new Map(files.map((file) => [file.copy, file]));
  for (const { copy, wholeFolder } of pairs) {
    if (!wholeFolder) continue;
    const uri = wholeFolder.get_uri();
    if (!byUri.has(uri)) byUri.set(uri, [wholeFolder, []]);
    const file = byCopy.get(copy);
    if (file) byUri.get(uri)?.[1].push(file);
  }
  return [...byUri.values()];
}

/** Proves `present`, which are among `pairs`. */
async function gather(work: JobContext, proof: Proof, pairs: FolderPair[], present: CopyPair[]) {
  // Reading takes long, so what would stop a folder anyway is looked for first.
  for (const [folder, files] of wholeFolders(pairs, present))
    await requireOnly(work, folder, files);
  const all = await proof.byContentsOfAll(present);
  const folders = wholeFolders(pairs, all);
  if (folders.length > 0) await inParallel(all, requireKept);
  return { all, folders };
}

/** The first proofs of a large folder are old by the time of its last. */
async function requireKept({ kept, keptEntry }: Evidence): Promise<void> {
  const now = await lookUp(kept);
  if (!now || !isUnchanged(keptEntry, now)) throw new Disproof(now ? 'differs' : 'gone', kept);
}

async function trashProven(work: JobContext, proof: Proof, item: Gio.File, pairs: FolderPair[]) {
  const present = pairs.some(({ wholeFolder }) => wholeFolder) ? await stillThere(pairs) : pairs;
  const { all, folders } = await gather(work, proof, pairs, present);
  const trashed = await moveToTrash(work, item);
  if (!trashed) {
    if (await work.mayDelete(item)) await deleteProven(work, proof, item, pairs);
    else work.outcomes.note(item, 'skipped');
    return;
  }
  try {
    for (const evidence of all) await proof.checkAfterTrashing(evidence);
    // Only now, when nothing can come into it by its old name any more.
    for (const [folder, files] of folders) {
      const below = pathBelow(item, folder);
      await requireOnly(work, folder, files, below ? childOf(trashed.item, below) : trashed.item);
    }
  } catch (error) {
    await rename(trashed.item, item).catch((failure: unknown) => {
      work.changes.push(trashed);
      const sentence = _('It may be the only copy, but could not be taken out of the Trash: %s');
      throw new Refusal(format(sentence, causeOf(failure)));
    });
    await forgetItem(trashed.item);
    throw error;
  }
  work.changes.push(trashed);
}

async function deleteProven(work: JobContext, proof: Proof, item: Gio.File, pairs: FolderPair[]) {
  const isFolder = !pairs[0].copy.equal(item);
  // After a Retry, some of a folder's copies have gone already.
  const present = isFolder ? await stillThere(pairs) : pairs;
  const { all, folders } = await gather(work, proof, pairs, present);
  if (isFolder) {
    // A folder stays whole if any copy in it must stay.
    for (const evidence of all) await proof.settle(evidence);
    for (const [folder, files] of folders) await requireOnly(work, folder, files);
    work.touched.push(item);
  }
  for (const evidence of all) await proof.deleteUnchanged(evidence);
  for (const [folder] of folders) await removeRemains(work, folder);
  if (isFolder && !folders.some(([folder]) => folder.equal(item))) await deleteItem(work, item);
  else work.deleted.uris.push(item.get_uri());
}

async function stillThere(pairs: CopyPair[]): Promise<CopyPair[]> {
  const left: CopyPair[] = [];
  for (const pair of pairs) if (await lookUp(pair.copy)) left.push(pair);
  return left;
}
