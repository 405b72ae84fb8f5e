import { childOf, idOf } from '../../files/identity.js';
import type { NameId } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import { makeFolder } from './disk.js';
import { makeStage, removeStage } from './staging.js';

/** Empty folders in which a job tries out what a drive can do. They share one hidden folder. */
export class Scratch {
  #stages = new Map<string, Gio.File>();
  #count = 0;

  constructor(private readonly cancellable: Gio.Cancellable) {}

  async newPlaceIn(folder: Gio.File): Promise<Gio.File> {
    const stage = this.#stages.get(folder.get_uri()) ?? (await makeStage(folder, this.cancellable));
    this.#stages.set(folder.get_uri(), stage);
    const place = childOf(stage, `${++this.#count}`);
    await makeFolder(place, this.cancellable);
    return place;
  }

  /** Whether a name is that of one of its hidden folders. */
  owns(name: NameId): boolean {
    return [...this.#stages.values()].some((stage) => idOf(stage) === name);
  }

  async clear(): Promise<void> {
    for (const stage of this.#stages.values()) await removeStage(stage);
    this.#stages.clear();
  }
}
