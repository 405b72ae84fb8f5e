/** The starred files and folders. docs/places.md describes their file. */
import GLib from 'gi://GLib';

import { withoutPassword } from '../files/identity.js';
import { Explanation } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Signal } from '../platform/signal.js';
import { checkVersion, fields, StateFile, uri } from '../platform/state-file.js';
import { Turns } from '../platform/turns.js';
import { type Aftermath, placesAfter } from './following.js';

const VERSION = 1;
const SIZE_LIMIT = 8 << 20;
export const MAX_STARS = 5000;

const starsFile = () => Gio.File.new_for_path(`${GLib.get_user_data_dir()}/file-tree/starred.json`);

export class Stars {
  readonly changed = new Signal();
  /** With a change that the program must stay for. */
  readonly saving = new Signal<[Promise<void>]>();
  /** The file could not be read, and was kept under this name. */
  readonly setAside = new Signal<[string]>();
  /** URIs. A star stays while its file cannot be found, since its drive may come back. */
  all: ReadonlySet<string> = new Set();
  #file: StateFile;
  #turns = new Turns();

  constructor(file = starsFile()) {
    this.#file = new StateFile(file, SIZE_LIMIT);
  }

  load(): Promise<void> {
    return this.#change((all) => all);
  }

  add(uris: string[]): Promise<void> {
    return this.#change((all) => [...all, ...uris]);
  }

  remove(uris: string[]): Promise<void> {
    const unwanted = new Set(uris);
    return this.#change((all) => all.filter((each) => !unwanted.has(each)));
  }

  /** Follows files that a job has renamed, moved or deleted. */
  async follow(aftermath: Aftermath): Promise<void> {
    if (aftermath.moved.length + aftermath.deleted.uris.length === 0) return;
    await this.#change(async (all) => {
      const places = await placesAfter(all, aftermath);
      return all.flatMap((each) => (places.has(each) ? (places.get(each) ?? []) : each));
    });
  }

  /** Each change reads the file anew, and takes effect only once it is written. */
  #change(edit: (all: string[]) => string[] | Promise<string[]>): Promise<void> {
    const change = this.#turns.take(async () => {
      let stored: string[] = [];
      const keptAs = await this.#file.load((bytes) => {
        const { version, starred } = fields(JSON.parse(new TextDecoder().decode(bytes)));
        checkVersion(version, VERSION);
        stored = (starred as unknown[]).map(uri);
      });
      if (keptAs) this.setAside.emit(keptAs);
      const starred = [...new Set((await edit(stored)).map(withoutPassword))];
      if (starred.join() !== stored.join()) {
        const text = `${JSON.stringify({ version: VERSION, starred }, null, 2)}\n`;
        const isTooMany = starred.length > Math.max(MAX_STARS, stored.length);
        if (isTooMany || text.length > SIZE_LIMIT) throw tooManyStars();
        await this.#file.save(() => new TextEncoder().encode(text));
      }
      if (starred.join() === [...this.all].join()) return;
      this.all = new Set(starred);
      this.changed.emit();
    });
    this.saving.emit(change);
    return change;
  }
}

export const tooManyStars = () => new Explanation(_('There would be too many.'));

/** One for all windows, so that their changes follow one another. */
export const stars = new Stars();
