import type Gio from '../../platform/gio.js';
import { Pacer } from '../../platform/schedule.js';
import type { Pane } from '../pane/pane.js';

/** The files that are selected now. Making many thousands of them takes several slices. */
export async function selectedFiles(pane: Pane): Promise<Gio.File[]> {
  const files: Gio.File[] = [];
  const pacer = new Pacer();
  for (const entry of pane.tree.selected) {
    files.push(entry.file);
    if (pacer.due) await pacer.rest();
  }
  return files;
}
