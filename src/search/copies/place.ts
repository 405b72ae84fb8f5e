/** A folder in which copies are looked for, and which of its files can count as copies. */
import GLib from 'gi://GLib';

import { childOf, fileAt, localPathOf } from '../../files/identity.js';
import { displayPathOf, titleOfFolder } from '../../files/labels.js';
import { can, isFolderless, isTrash, locationOf } from '../../files/location.js';
import { type Mount, readMounts } from '../../files/mounts.js';
import { idFromText, type NameId } from '../../files/names.js';
import { PathSet } from '../../files/path-set.js';
import { joinPath, lastName, parentPath } from '../../files/paths.js';
import { type RealPath, realPathIn, remotePathOf } from '../../files/real-path.js';
import { doomedFolders, hasDoomedName } from '../../files/temporary-places.js';
import { parseLocation } from '../../files/typed-location.js';
import { requireResponse } from '../../files/walk/responding.js';
import type { DiskIndex } from '../../index/disk-index.js';
import { IS_FILE } from '../../index/page.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import { targetInfoOf } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import type { Pacer } from '../../platform/schedule.js';
import type { Listed } from '../hashing/hasher.js';
import { BadQuery } from '../query/parse.js';
import type { Subject } from './subject.js';

/** Other programs' caches, and the Trashes of other homes and systems. */
const PASSING_FOLDER =
  /\/(\.cache|\.var\/app\/[^/]+\/cache|\.local\/share\/Trash|\.Trashes|\$RECYCLE\.BIN)\//i;

async function requireFolder(folder: Gio.File, cancellable: Gio.Cancellable): Promise<void> {
  const refusal = (cause: string) =>
    new BadQuery(format(_('Cannot look for copies in “%1$s”: %2$s'), displayPathOf(folder), cause));
  try {
    if (can('walk', folder)) await requireResponse(folder);
    const info = await targetInfoOf(folder, 'standard::type', cancellable);
    if (info.get_file_type() === Gio.FileType.DIRECTORY) return;
  } catch (error) {
    throw isCancelled(error) ? error : refusal(causeOf(error));
  }
  throw refusal(_('It is not a folder.'));
}

export class Place {
  readonly title: string;
  /** By the paths of its folders: whether the files in each can count. */
  #counts = new Map<NameId, boolean>();

  /** Throws a `BadQuery` if no file there could count. */
  static async named(text: string, subject: Subject, cancellable: Gio.Cancellable): Promise<Place> {
    const { resolver } = subject;
    const folder = parseLocation(text, subject.root);
    const refusal = (sentence: string) => new BadQuery(format(sentence, displayPathOf(folder)));
    const temporary = () =>
      refusal(_('What is in “%s” will not last, so it cannot count as a copy.'));
    if (isTrash(folder) || isFolderless(folder) || locationOf(folder).kind === 'archive')
      throw temporary();
    await requireFolder(folder, cancellable);
    const passing = new PathSet();
    for (const each of [...doomedFolders(), fileAt(idFromText(GLib.get_user_cache_dir()))])
      passing.add(await resolver.ofTarget(each));
    const real = await resolver.ofTarget(folder);
    const place = new Place(folder, real, subject, passing, await readMounts());
    if (await subject.holds(real))
      throw refusal(_('“%s” is a part of what is being checked. Choose a place outside it.'));
    if (await place.#isPassing(real)) throw temporary();
    return place;
  }

  private constructor(
    readonly folder: Gio.File,
    readonly real: RealPath,
    private readonly subject: Subject,
    private readonly passing: PathSet,
    private readonly mounts: Mount[],
  ) {
    this.title = titleOfFolder(folder);
  }

  /** The files of its index that have one of these sizes, and would outlast the subject. */
  async candidatesIn(index: DiskIndex, sizes: Set<number>, pacer: Pacer): Promise<Listed[]> {
    const sized: Listed[] = [];
    for (const page of index.pages) {
      await pacer.each(page.length, (at) => {
        const size = page.sizes[at];
        if (page.flags[at] & IS_FILE && sizes.has(size))
          sized.push({ path: index.idOf(page, at), size, modified: page.times[at] });
      });
    }
    const { subject } = this;
    const candidates: Listed[] = [];
    for (const file of sized) {
      if (pacer.due) await pacer.rest();
      const folder = parentPath(file.path);
      if (!(this.#counts.get(folder) ?? (await this.canHoldCopies(folder)))) continue;
      const mayBeItem = subject.hasItemNamed(lastName(file.path));
      if (!mayBeItem || !(await subject.holds(this.#realPathOf(file.path)))) candidates.push(file);
    }
    return candidates;
  }

  /** False for a folder of it that is a part of the subject, or that will not last. */
  async canHoldCopies(folder: NameId): Promise<boolean> {
    const path = this.#realPathOf(folder);
    const counts = !(await this.#isPassing(path)) && !(await this.subject.holds(path));
    this.#counts.set(folder, counts);
    return counts;
  }

  async #isPassing(real: RealPath): Promise<boolean> {
    const path = `${real.path}/`;
    if (hasDoomedName(path) || PASSING_FOLDER.test(path)) return true;
    return this.passing.holds(real, this.subject.resolver);
  }

  /** A walk follows no link, so only mounts need to be looked through. */
  #realPathOf(path: NameId): RealPath {
    const { file } = this.real;
    const top = localPathOf(file);
    if (top !== null) return realPathIn(this.mounts, joinPath(top, path));
    return path ? remotePathOf(childOf(file, path)) : this.real;
  }
}
