import { isSilent } from '../files/walk/responding.js';
import { infoOf } from '../platform/files.js';
import type Gio from '../platform/gio.js';

/** For a few matches that are offered before their search has checked the disk. */
export async function existingAmong(files: Gio.File[]): Promise<Gio.File[]> {
  const exists = async (file: Gio.File) =>
    !file.is_native() || (await isSilent(file)) || infoOf(file, 'standard::type').catch(() => null);
  const answers = await Promise.all(files.map(exists));
  return files.filter((_file, at) => answers[at]);
}
