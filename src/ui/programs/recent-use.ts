import { locationOf } from '../../files/location.js';
import { isInTemporaryPlace } from '../../files/temporary-places.js';
import { recentFiles, type Use } from '../../places/recent-files.js';
import type Gio from '../../platform/gio.js';
import { contentTypeOf } from '../../programs/apps.js';

/** Other apps could not open what lies in the Trash, in a browsed archive, or behind `admin:`. */
const isLasting = (file: Gio.File) =>
  ['disk', 'server'].includes(locationOf(file).kind) && !isInTemporaryPlace(file);

/** Adds files that were opened to the desktop's recent ones. They are open, so this never fails. */
export async function recordUse(files: Gio.File[]): Promise<void> {
  const uses: Use[] = [];
  for (const file of files.filter(isLasting)) {
    const contentType = await contentTypeOf(file).catch(() => null);
    if (contentType && contentType !== 'inode/directory')
      uses.push({ uri: file.get_uri(), contentType });
  }
  await recentFiles.add(uses).catch(() => {});
}
