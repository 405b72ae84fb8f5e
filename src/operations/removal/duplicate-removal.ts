/** Trashes or deletes items among which are duplicates. Each of those goes only with a proof. */
import { uriOf } from '../../files/file-list.js';
import { foldersAbove } from '../../files/identity.js';
import type Gio from '../../platform/gio.js';
import { Pacer } from '../../platform/schedule.js';
import { inParallel, lookUp } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { Disproof, Proof, type CopyPair, type Evidence } from './proof.js';
import { deleteItem, deleteItems, trashItems } from './removal.js';
import { rename } from '../disk/renaming.js';
import { forgetItem, moveToTrash } from './trash.js';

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
  pairs: CopyPair[],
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
  await inParallel(holders, async (item) => {
    const remove = verb === 'trash' ? trashProven : deleteProven;
    await work.complete(item, () =>
      remove(work, proof, item, pairsIn(item)).catch((error: unknown) => {
        // Trying again cannot cure this, so it is listed and not asked about.
        if (error instanceof Disproof) work.fail(item, error);
        else throw error;
      }),
    );
    work.job.advance(1);
  });
}

async function gather(proof: Proof, pairs: CopyPair[]): Promise<Evidence[]> {
  const all: Evidence[] = [];
  for (const pair of pairs) all.push(await proof.byContents(pair));
  return all;
}

async function trashProven(work: JobContext, proof: Proof, item: Gio.File, pairs: CopyPair[]) {
  const all = await gather(proof, pairs);
  const trashed = await moveToTrash(work, item);
  if (!trashed) {
    if (await work.mayDelete(item)) await deleteProven(work, proof, item, pairs);
    else work.outcomes.note(item, 'skipped');
    return;
  }
  try {
    for (const evidence of all) await proof.checkAfterTrashing(evidence);
  } catch (error) {
    await rename(trashed.item, item).then(
      () => forgetItem(trashed.item),
      () => work.changes.push(trashed),
    );
    throw error;
  }
  work.changes.push(trashed);
}

async function deleteProven(work: JobContext, proof: Proof, item: Gio.File, pairs: CopyPair[]) {
  const isFolder = !pairs[0].copy.equal(item);
  // After a Retry, some of a folder's copies have gone already.
  const all = await gather(proof, isFolder ? await stillThere(pairs) : pairs);
  if (isFolder) {
    // A folder stays whole if any copy in it must stay.
    for (const evidence of all) await proof.settle(evidence);
    work.touched.push(item);
  }
  for (const evidence of all) await proof.deleteUnchanged(evidence);
  if (isFolder) await deleteItem(work, item);
  else work.deleted.uris.push(item.get_uri());
}

async function stillThere(pairs: CopyPair[]): Promise<CopyPair[]> {
  const left: CopyPair[] = [];
  for (const pair of pairs) if (await lookUp(pair.copy)) left.push(pair);
  return left;
}
