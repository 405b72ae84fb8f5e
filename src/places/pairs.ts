/** The pairs of folders that are saved for Update and Mirror. docs/mirror.md describes their file. */
import GLib from 'gi://GLib';

import { withoutPassword } from '../files/identity.js';
import type { NameId } from '../files/names.js';
import { Explanation } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { Signal } from '../platform/signal.js';
import { checkVersion, fields, StateFile, uri } from '../platform/state-file.js';
import { Turns } from '../platform/turns.js';

const VERSION = 1;
const SIZE_LIMIT = 1 << 20;
const MAX_PAIRS = 100;

export interface SavedPair {
  id: string;
  name: string;
  /** URIs. */
  source: string;
  target: string;
  /** Mirror, rather than Update. */
  removes: boolean;
  isQuick: boolean;
  /** Where the drives that held the folders, or were mounted in them, belong. */
  drives: { path: NameId; uuid?: string }[];
  /** When a comparison last found nothing to do, in seconds since 1970. */
  matched: number | null;
}

type Identity = Pick<SavedPair, 'source' | 'target' | 'removes'>;

const keyOf = ({ source, target, removes }: Identity) =>
  [withoutPassword(source), withoutPassword(target), removes].join(' ');

function text(value: unknown): string {
  if (typeof value !== 'string') throw new TypeError('not text');
  return value;
}

function parsePair(value: unknown): SavedPair {
  const { id, name, source, target, removes, isQuick, drives, matched } = fields(value);
  return {
    id: text(id),
    name: text(name),
    source: uri(source),
    target: uri(target),
    removes: removes === true,
    isQuick: isQuick === true,
    drives: (drives as unknown[]).map(fields).map(({ path, uuid }) => ({
      path: text(path),
      uuid: uuid === undefined ? undefined : text(uuid),
    })),
    matched: Number.isSafeInteger(matched) ? (matched as number) : null,
  };
}

const pairsFile = () => Gio.File.new_for_path(`${GLib.get_user_data_dir()}/file-tree/pairs.json`);

export class SavedPairs {
  readonly changed = new Signal();
  /** With a change that the program must stay for. */
  readonly saving = new Signal<[Promise<void>]>();
  /** The file could not be read, and was kept under this name. */
  readonly setAside = new Signal<[string]>();
  all: SavedPair[] = [];
  #file: StateFile;
  #turns = new Turns();

  constructor(file = pairsFile()) {
    this.#file = new StateFile(file, SIZE_LIMIT);
  }

  load(): Promise<void> {
    return this.#change((all) => all);
  }

  find(pair: Identity): SavedPair | undefined {
    return this.all.find((each) => keyOf(each) === keyOf(pair));
  }

  /** It takes the place of one that has the same folders, and does the same with them. */
  add(pair: Omit<SavedPair, 'id'>, at = MAX_PAIRS): Promise<void> {
    const [source, target] = [pair.source, pair.target].map(withoutPassword);
    return this.#change((all) => {
      const others = all.filter((each) => keyOf(each) !== keyOf(pair));
      if (others.length >= MAX_PAIRS) throw new Explanation(_('There would be too many.'));
      others.splice(at, 0, { ...pair, id: GLib.uuid_string_random(), source, target });
      return others;
    });
  }

  /** Does nothing if the pair is not saved. */
  update(pair: Identity, news: Partial<Omit<SavedPair, 'id' | keyof Identity>>): Promise<void> {
    return this.#change((all) =>
      all.map((each) => (keyOf(each) === keyOf(pair) ? { ...each, ...news } : each)),
    );
  }

  remove(pair: Identity): Promise<void> {
    return this.#change((all) => all.filter((each) => keyOf(each) !== keyOf(pair)));
  }

  /** Each change reads the file anew, and takes effect only once it is written. */
  #change(edit: (all: SavedPair[]) => SavedPair[]): Promise<void> {
    const encode = (pairs: SavedPair[]) => JSON.stringify({ version: VERSION, pairs }, null, 2);
    const change = this.#turns.take(async () => {
      let stored: SavedPair[] = [];
      const keptAs = await this.#file.load((bytes) => {
        const { version, pairs } = fields(JSON.parse(new TextDecoder().decode(bytes)));
        checkVersion(version, VERSION);
        stored = (pairs as unknown[]).map(parsePair);
      });
      if (keptAs) this.setAside.emit(keptAs);
      const pairs = edit(stored);
      const bytes = new TextEncoder().encode(`${encode(pairs)}\n`);
      if (encode(pairs) !== encode(stored)) {
        if (bytes.length > SIZE_LIMIT) throw new Explanation(_('There would be too many.'));
        await this.#file.save(() => bytes);
      }
      if (encode(pairs) === encode(this.all)) return;
      this.all = pairs;
      this.changed.emit();
    });
    this.saving.emit(change);
    return change;
  }
}

/** One for all windows, so that their changes follow one another. */
export const savedPairs = new SavedPairs();
