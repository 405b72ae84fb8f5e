/** The items of a transfer that have not arrived yet. Replace must not take away the way to one. */
import { parentOf, parentUri } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { groupedBy } from '../../platform/lists.js';
import { inParallel, statTarget } from '../disk/disk.js';
import { Refusal } from '../types.js';

/** GIO tells of a link itself if that leads nowhere. */
const leadsToFolder = async (file: Gio.File) =>
  (await statTarget(file).catch(() => null))?.kind === 'folder';

export class WaitingItems {
  #arrived = new Set<Gio.File>();
  #byFolder?: Gio.File[][];

  constructor(private readonly sources: Gio.File[]) {}

  noteArrival(source: Gio.File): void {
    this.#arrived.add(source);
  }

  /**
   * Gives a check for the moment when `target` is set aside. An item whose folder is gone then was
   * reached through the target, and its path would afterwards name something in the new item.
   */
  async guard(target: Gio.File): Promise<() => Promise<void>> {
    const reached: Gio.File[] = [];
    if (await leadsToFolder(target)) {
      this.#byFolder ??= [...groupedBy(this.sources, (each) => parentUri(each.get_uri())).values()];
      await inParallel(this.#byFolder, async (siblings) => {
        const waiting = siblings.find((source) => !this.#arrived.has(source));
        if (waiting && (await leadsToFolder(parentOf(waiting)))) reached.push(waiting);
      });
    }
    return () =>
      inParallel(reached, async (source) => {
        if (await leadsToFolder(parentOf(source))) return;
        const sentence = _('What it would replace holds “%s”, which is also selected.');
        throw new Refusal(format(sentence, displayNameOf(source)));
      });
  }
}
