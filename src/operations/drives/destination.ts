/**
 * What the drive or server of a target folder can do. A type's name says little once FUSE, a
 * network or a phone is involved, so those are tried out in a hidden folder, once for each job.
 */
import { childOf, homeFolder, isLocal, serverOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import { orElse } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { isOtherDevice, list, lookUp, makeFile, makeFolder } from '../disk/disk.js';
import { PRIORITY, remove, statTarget } from '../disk/disk.js';
import { driveOf } from './drives.js';
import { adaptName, longestName, type Adaptation } from './name-rules.js';
import { rename } from '../disk/renaming.js';
import type { JobContext } from '../jobs/job-context.js';

/** These file systems hold any name, and keep sparse files sparse. */
const POSIX = /^(ext[234]|btrfs|xfs|f2fs|zfs|bcachefs|jfs|tmpfs|ramfs|overlay)$/;
/** The kernel's other drivers for disks. As with those above, closing a file cannot fail. */
const OTHER_DISK = /^(vfat|msdos|exfat|ntfs3?|udf|hfsplus)$/;
const FAT = /^(fuse\.)?(vfat|msdos|fusefat)$/;

export const MAX_BYTES_ON_FAT = 2 ** 32 - 1;

/**
 * Where a copy grows: in a hidden folder; under a hidden name, if nothing can change folders; or
 * under its final name, if nothing can be renamed either.
 */
export type Staging = 'folder' | 'beside' | 'direct';

export class Destination {
  private constructor(
    private readonly work: JobContext,
    private readonly folder: Gio.File,
    /** Equal for all folders of one file system. */
    readonly id: string,
    /** As the kernel names it; empty for a server. */
    private readonly type: string,
  ) {}

  static of(work: JobContext, folder: Gio.File): Promise<Destination> {
    return work.once(`destination ${folder.get_uri()}`, async () => {
      const { fileSystem } = await statTarget(folder, work.cancellable);
      const id = fileSystem ?? serverOf(folder.get_uri());
      const type = await work.once(`type ${id}`, () => typeOf(work, folder));
      return new Destination(work, folder, id, type);
    });
  }

  get isPosix(): boolean {
    return POSIX.test(this.type);
  }

  get canFailAtClose(): boolean {
    return !this.isPosix && !OTHER_DISK.test(this.type);
  }

  /** A FUSE driver may show a link as the folder that it leads to. Those for disks are `fuseblk`. */
  get mayFollowLinks(): boolean {
    return /^fuse(\.|$)/.test(this.type);
  }

  /**
   * Whether a file is read from the drive itself once the kernel has forgotten it. Servers, FUSE
   * drivers and ZFS have caches of their own, which we cannot empty.
   */
  get hasOnlyKernelCache(): boolean {
    return !this.canFailAtClose && this.type !== 'zfs';
  }

  get isFat(): boolean {
    return FAT.test(this.type);
  }

  /** Many USB disks claim to be fixed, so all count as removable but those of `/` and Home. */
  isRemovable(): Promise<boolean> {
    return this.work.once(`removable ${this.id}`, async () => {
      for (const fixed of [homeFolder(), Gio.File.new_for_path('/')])
        if ((await statTarget(fixed).catch(() => null))?.fileSystem === this.id) return false;
      return true;
    });
  }

  /** Null if the drive does not tell. */
  async freeBytes(): Promise<number | null> {
    const info = await this.folder
      .query_filesystem_info_async(
        'filesystem::free,filesystem::size',
        PRIORITY,
        this.work.cancellable,
      )
      .catch(() => null);
    this.work.cancellable.set_error_if_cancelled();
    const tells =
      info?.has_attribute('filesystem::free') && info.get_attribute_uint64('filesystem::size') > 0;
    return info && tells ? info.get_attribute_uint64('filesystem::free') : null;
  }

  async adapt(name: NameId, isFolder: boolean): Promise<Adaptation | null> {
    return this.isPosix ? null : adaptName(name, isFolder, this.#holds);
  }

  longestName(): Promise<number> {
    return longestName(this.#holds);
  }

  ignoresCase(): Promise<boolean> {
    return this.#probe('case', false, async (place) => {
      await makeFolder(childOf(place, 'a'));
      return (await lookUp(childOf(place, 'A'))) !== null;
    });
  }

  /** Whether a link that is made there then passes for what it leads to, as on some shares. */
  hidesLinks(): Promise<boolean> {
    return this.#probe('links', false, async (place) => {
      const link = childOf(place, 'link');
      await makeFile(childOf(place, 'file'));
      // Such a share makes the link, and yet reports a failure.
      await link.make_symbolic_link_async('file', PRIORITY, null).catch(() => {});
      const entry = await lookUp(link);
      // It could not be found again once it led nowhere.
      if (entry) await remove(link).catch(() => {});
      return entry !== null && entry.kind !== 'link';
    });
  }

  staging(): Promise<Staging> {
    return this.#probe<Staging>('staging', 'folder', async (place) => {
      for (const name of ['a', 'b']) await makeFolder(childOf(place, name));
      const canRenameTo = (path: NameId) =>
        rename(childOf(place, 'a'), childOf(place, path)).then(
          () => true,
          (error: unknown) => (isOtherDevice(error) ? false : Promise.reject(error)),
        );
      if (await canRenameTo('b/a')) return 'folder';
      return (await canRenameTo('c')) ? 'beside' : 'direct';
    });
  }

  #holds = (sample: NameId): Promise<boolean> =>
    this.#probe(`name ${sample}`, true, async (place) => {
      const isKept = async (name: NameId) => {
        await makeFolder(childOf(place, name)).catch(() => {});
        return (await list(place, null)).has(name);
      };
      if (await isKept(sample)) return true;
      // The drive may be failing, rather than refusing the name.
      if (!(await isKept('z'))) throw new Error('no name can be made');
      return isKept(sample);
    });

  /** Gives `usual` if the trial itself fails: the real work will then meet the same cause. */
  #probe<T>(topic: string, usual: T, trial: (place: Gio.File) => Promise<T>): Promise<T> {
    const { work, folder } = this;
    if (this.isPosix) return Promise.resolve(usual);
    return work.once(`${topic} in ${folder.get_uri()}`, () =>
      work
        .once(`${topic} on ${this.id}`, async () => trial(await work.scratch.newPlaceIn(folder)))
        .catch(orElse(usual)),
    );
  }
}

async function typeOf(work: JobContext, folder: Gio.File): Promise<string> {
  if (!isLocal(folder)) return '';
  const info = await folder
    .query_filesystem_info_async('filesystem::type', PRIORITY, work.cancellable)
    .catch(() => null);
  // GIO answers at once, but with "ext3/ext4", and with one word for every FUSE driver.
  const known = info?.get_attribute_string('filesystem::type')?.split('/')[0] ?? '';
  return POSIX.test(known) ? known : ((await driveOf(await work.realFolder(folder)))?.type ?? '');
}
