/** The desktop's list of recently used files, which other apps read and write too. */
import GLib from 'gi://GLib';

import { withoutPassword } from '../files/identity.js';
import { decodeLossless, encodeLossless } from '../platform/bytes.js';
import { isIoError } from '../platform/errors.js';
import { makeFolders, readWhole, targetInfoOf } from '../platform/files.js';
import Gio, { callAsync } from '../platform/gio.js';
import { hostFolder, inFlatpak } from '../platform/sandbox.js';
import { Signal } from '../platform/signal.js';
import { Turns } from '../platform/turns.js';
import { type Aftermath, placesAfter } from './following.js';
import { historyDays } from './privacy.js';
import { Xbel, type XbelEntry } from './xbel.js';

const SIZE_LIMIT = 16 << 20;
/** Of the entries that no other app has used, so many stay. */
const MAX_OURS = 500;
const DAY = 86_400_000;
const MAX_TRIES = 5;

export interface Use {
  uri: string;
  contentType: string;
}

function desktopFile(): Gio.File {
  const folder = (inFlatpak && hostFolder('xdg-data')) || GLib.get_user_data_dir();
  return Gio.File.new_for_path(`${folder}/recently-used.xbel`);
}

const latestFirst = (entries: XbelEntry[]) => [...entries].sort((a, b) => b.used - a.used);

export class RecentFiles {
  /** We changed the file. */
  readonly changed = new Signal();
  /** With a change that the program must stay for. */
  readonly saving = new Signal<[Promise<void>]>();
  #turns = new Turns();

  /** `days` tells for how long files are remembered, which may be not at all. */
  constructor(
    readonly file = desktopFile(),
    private readonly days = historyDays,
  ) {}

  /** When each URI was last used, in milliseconds since 1970. The latest come first. */
  async list(): Promise<Map<string, number>> {
    const found = new Map<string, number>();
    if (this.days() === 0) return found;
    const { entries } = await this.#turns.take(async () => Xbel.parse(await this.#read()));
    const oldest = this.#oldest;
    for (const { uri, used, isPrivate } of latestFirst(entries))
      if (used >= oldest && !isPrivate && !found.has(uri)) found.set(uri, used);
    return found;
  }

  async add(uses: Use[]): Promise<void> {
    if (this.days() === 0 || uses.length === 0) return;
    await this.#change((list) => {
      for (const { uri, contentType } of uses) list.add(withoutPassword(uri), contentType);
      const oldest = this.#oldest;
      const ours = latestFirst(list.entries.filter((entry) => entry.isOursAlone));
      ours.forEach((entry, at) => (entry.isDropped = at >= MAX_OURS || entry.used < oldest));
    });
  }

  remove(uris: string[]): Promise<void> {
    const unwanted = new Set(uris);
    return this.#change((list) => {
      for (const entry of list.entries) entry.isDropped = unwanted.has(entry.uri);
    });
  }

  /** Follows files that a job has renamed or moved. */
  async follow(aftermath: Aftermath): Promise<void> {
    if (aftermath.moved.length === 0 || this.days() === 0) return;
    await this.#change(async (list) => {
      const uris = list.entries.map(({ uri }) => uri);
      const places = await placesAfter(uris, aftermath);
      list.relocate((uri) => {
        const place = places.get(uri);
        return place ? withoutPassword(place) : uri;
      });
    });
  }

  get #oldest(): number {
    return Date.now() - this.days() * DAY;
  }

  async #read(): Promise<string> {
    return decodeLossless((await readWhole(this.file, SIZE_LIMIT)) ?? new Uint8Array(0));
  }

  /** `etag` stands for the contents that were read. GIO ignores it if there is no file. */
  async #writeIfUnchanged(text: string, etag: string): Promise<void> {
    const { file } = this;
    const bytes = new GLib.Bytes(encodeLossless(text));
    const flags = Gio.FileCreateFlags.PRIVATE;
    await makeFolders(file.get_parent());
    await callAsync(
      (done) => file.replace_contents_bytes_async(bytes, etag, false, flags, null, done),
      (result) => file.replace_contents_finish(result),
    );
  }

  /** The app that we have just started is likely to write too. If it does, we begin again. */
  #change(edit: (list: Xbel) => unknown): Promise<void> {
    const change = this.#turns.take(async () => {
      for (let tries = 1; ; tries++) {
        const info = await targetInfoOf(this.file, 'etag::value').catch(() => null);
        const list = await Xbel.parse(await this.#read());
        const before = list.text;
        await edit(list);
        const { text } = list;
        if (text === before) return;
        try {
          await this.#writeIfUnchanged(text, info?.get_attribute_string('etag::value') ?? 'none');
          return this.changed.emit();
        } catch (error) {
          if (tries === MAX_TRIES || !isIoError(error, Gio.IOErrorEnum.WRONG_ETAG)) throw error;
        }
      }
    });
    this.saving.emit(change);
    return change;
  }
}

/** One for all windows, so that their changes follow one another. */
export const recentFiles = new RecentFiles();
