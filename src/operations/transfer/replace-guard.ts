/** Replace may remove the old item only if the new one does not live on it. */
import { childOf, idOf, parentOf } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { isCancelled, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { inParallel, lookUp, stat, type Stat, statTarget } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import { scan } from '../disk/manifest.js';
import type { Request } from './plan.js';
import { isReachable } from '../removal/proof.js';
import { makeStage, removeStage } from '../disk/staging.js';
import { Refusal } from '../types.js';

/** Is given the old item's place while that is set aside, and throws if it must come back. */
export type AsideCheck = (old: Gio.File) => Promise<void>;

const replacesItself = () => new Refusal(_('It would replace itself.'));

function leadsInto(source: Gio.File, link: Gio.File): Refusal {
  if (link.equal(source)) return new Refusal(_('It is a link to what it would replace.'));
  const sentence = _('“%s” in it is a link to what it would replace.');
  return new Refusal(format(sentence, displayNameOf(link)));
}

/** Null if it leads nowhere. GIO then tells of the link itself. */
async function destinationOf(link: Gio.File): Promise<Stat | null> {
  const entry = await statTarget(link).catch(() => null);
  return entry?.kind === 'link' ? null : entry;
}

/** A file that may not be read is there all the same. */
const isThere = (file: Gio.File, entry: Stat) =>
  isReachable(file, entry).catch((error: unknown) =>
    isIoError(error, Gio.IOErrorEnum.PERMISSION_DENIED) ? true : Promise.reject(error),
  );

/**
 * Throws if paths show that the source needs the target. What they cannot show, as on a server that
 * shares this very disk, is left to the check that it gives. `isForGood` makes it look into folders.
 */
export async function guardReplace(
  work: JobContext,
  { source, target }: Request,
  isForGood: boolean,
): Promise<AsideCheck> {
  const { paths } = work;
  const sourcePath = await paths.of(source);
  const targetPath = await paths.of(target);
  if (await paths.holds(targetPath, sourcePath)) throw replacesItself();

  // It may have become a link while the question was open.
  const entry = await stat(source, work.cancellable);
  const folder = parentOf(source);
  const looksInside = isForGood && entry.kind === 'folder';
  const contents = looksInside
    ? await scan(folder, [idOf(source)], work.cancellable)
    : new Map([[idOf(source), entry]]);
  const links = new Map<Gio.File, Stat>();
  for (const [path, { kind }] of contents) {
    if (kind !== 'link') continue;
    const link = childOf(folder, path);
    const destination = await destinationOf(link);
    if (!destination) continue;
    if (await paths.holds(targetPath, await paths.ofTarget(link))) throw leadsInto(source, link);
    links.set(link, destination);
  }

  const isInDoubt = sourcePath.isOpaque || targetPath.isOpaque;
  return async (old) => {
    if (!(await lookUp(source))) throw replacesItself();
    for (const [link, destination] of links)
      if (!(await destinationOf(link)) || !(await isThere(link, destination)))
        throw leadsInto(source, link);
    if (!isInDoubt) return;
    // Any of its files may be a link that the share has followed.
    await inParallel([...contents], async ([path, each]) => {
      if (await isThere(childOf(folder, path), each)) return;
      throw path === idOf(source) ? replacesItself() : leadsInto(source, childOf(folder, path));
    });
    if (looksInside && (await showsInside(work, old, source))) throw replacesItself();
  };
}

/** Whether a new item in one folder turns up in the other. A share may show a link as its folder. */
async function showsInside(work: JobContext, one: Gio.File, other: Gio.File): Promise<boolean> {
  if ((await lookUp(one))?.kind !== 'folder') return false;
  const marker = await makeStage(one, work.cancellable).catch((error: unknown) =>
    // Then nothing in it can be deleted either.
    isCancelled(error) ? Promise.reject(error) : null,
  );
  if (!marker) return false;
  try {
    return (await lookUp(childOf(other, idOf(marker)))) !== null;
  } finally {
    await removeStage(marker);
  }
}
