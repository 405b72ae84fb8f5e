/** Undoes a copy. It goes to the Trash; without one, it is deleted unasked only with a proof. */
import { childOf, idOf, parentOf } from '../../files/identity.js';
import { displayPathOf } from '../../files/labels.js';
import type { NameId } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import type { Change } from './changes.js';
import { inParallel, lookUp, remove, setMode } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { fingerprints, scan, type Manifest } from '../disk/manifest.js';
import { Disproof, Proof, type Evidence } from '../removal/proof.js';
import { deleteItem } from '../removal/removal.js';
import { moveToTrash } from '../removal/trash.js';
import { Refusal } from '../types.js';

type Copied = Extract<Change, { kind: 'copied' }>;

const OWNER_ALL = 0o700;

export async function removeCopy(work: JobContext, change: Copied): Promise<void> {
  const { file, from } = change;
  if (!(await lookUp(file, work.cancellable))) {
    // Its drive may only be unplugged.
    if (work.isCautious) throw new Refusal(_('It has since been moved or deleted.'));
    return;
  }
  const manifest = await scan(parentOf(file), [idOf(file)], work.cancellable);
  const isUntouched = (await fingerprints(manifest)).get(idOf(file)) === change.print;
  if (!isUntouched && work.isCautious) throw new Refusal(_('It has since been changed.'));
  // What we made ourselves, such as an archive, has no original.
  const hasOriginal = !from.equal(file);
  const proof = new Proof(work);
  if (hasOriginal) await proof.refuseSame({ copy: file, kept: from });

  if (await trash(work, file)) {
    if (!isUntouched) work.newer.push(file);
  } else if (!isUntouched) {
    await deleteIfAllowed(work, file, _('It has been changed since it was made.'));
  } else if (!hasOriginal) {
    await deleteIfAllowed(work, file);
  } else if (await deleteProven(work, proof, change, manifest)) {
    work.changes.push({ kind: 'uncopied', file, from });
  } else {
    const sentence = _('It may be the only copy, since its original is gone or has changed: %s');
    await deleteIfAllowed(work, file, format(sentence, displayPathOf(from)));
  }
}

/** False if the original does not vouch for all of it. Throws if any of it is the original itself. */
async function deleteProven(
  work: JobContext,
  proof: Proof,
  { file, from }: Copied,
  manifest: Manifest,
): Promise<boolean> {
  const below = (top: Gio.File, path: NameId) =>
    path === idOf(file) ? top : childOf(top, path.slice(idOf(file).length + 1));
  const entries = [...manifest];
  const folders = entries.filter(([, { kind }]) => kind === 'folder');
  const files = entries.filter(([, { kind }]) => kind !== 'folder');
  if (folders.some(([, { unreadable }]) => unreadable) || !(await lookUp(from))) return false;

  const all: Evidence[] = [];
  try {
    await proof.exclude([file]);
    await inParallel(files, async ([path]) => {
      all.push(await proof.byContents({ copy: below(file, path), kept: below(from, path) }));
    });
    work.touched.push(file);
    work.job.expect(all.length);
    for (const [path, { mode }] of folders)
      if (mode !== null && (mode & OWNER_ALL) !== OWNER_ALL)
        await setMode(below(file, path), mode | OWNER_ALL).catch(() => {});
    // A folder stays whole if any file in it must stay.
    if (all.length > 1) await inParallel(all, (evidence) => proof.settle(evidence));
    await inParallel(all, async (evidence) => {
      work.cancellable.set_error_if_cancelled();
      await proof.deleteUnchanged(evidence);
      work.job.advance(1);
    });
  } catch (error) {
    if (error instanceof Disproof && error.reason !== 'same') return false;
    throw error;
  }
  for (const [path] of folders.reverse()) await remove(below(file, path));
  return true;
}

export async function trash(work: JobContext, file: Gio.File): Promise<boolean> {
  const trashed = await moveToTrash(work, file);
  if (trashed) work.changes.push(trashed);
  return trashed !== null;
}

/** `warning` says why more may be lost than the user expects. */
export async function deleteIfAllowed(work: JobContext, file: Gio.File, warning?: string) {
  if (await work.mayDelete(file, warning)) await deleteItem(work, file);
  else work.fail(file, new Refusal(_('It was kept, because there is no Trash for it.')));
}
