/**
 * Folders that have a local address and are not on disk, such as a browsed archive. `files.ts` asks
 * them in place of GIO. Whoever needs a file's contents asks here for a real one first.
 */
import type Gio from './gio.js';

export interface VirtualFolder {
  /** These two throw GIO's errors. */
  infoOf(file: Gio.File, followsLinks: boolean): Gio.FileInfo;
  itemsIn(folder: Gio.File): Iterable<Gio.FileInfo>;
  /** In bytes, with all that they hold. */
  sizeOf(files: Gio.File[]): number;
  /** The copies are read-only, and appear all at once. */
  copiesOf(
    files: Gio.File[],
    cancellable: Gio.Cancellable,
  ): { copies: Gio.File[]; made: Promise<void> };
  /** Puts all its files at their own addresses. Then it is an ordinary folder. */
  putOnDisk(cancellable: Gio.Cancellable): Promise<void>;
}

/** In bytes. No more is copied for a mere glance or drag. */
export const MAX_QUICK_COPY = 100_000_000;

const mounted = new Map<string, VirtualFolder>();

/** Returns what takes it away again. */
export function mountVirtualFolder(top: Gio.File, folder: VirtualFolder): () => void {
  const prefix = `${top.get_uri()}/`;
  mounted.set(prefix, folder);
  return () => mounted.delete(prefix);
}

export function virtualFolderOf(file: Gio.File | string | undefined): VirtualFolder | undefined {
  if (mounted.size === 0 || !file) return undefined;
  const uri = `${typeof file === 'string' ? file : file.get_uri()}/`;
  for (const [prefix, folder] of mounted) if (uri.startsWith(prefix)) return folder;
  return undefined;
}

/** The files themselves, or copies if they are in a virtual folder. They come from one view. */
export async function realFiles(
  files: Gio.File[],
  cancellable: Gio.Cancellable,
): Promise<Gio.File[]> {
  const folder = virtualFolderOf(files.at(0));
  if (!folder) return files;
  const { copies, made } = folder.copiesOf(files, cancellable);
  await made;
  return copies;
}

/** For work that reads all below a folder. */
export async function requireOnDisk(folder: Gio.File, cancellable: Gio.Cancellable): Promise<void> {
  await virtualFolderOf(folder)?.putOnDisk(cancellable);
}
