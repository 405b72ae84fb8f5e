/**
 * Many `Gio.FileInfo`s, held by their addresses. GJS's wrapper around one costs several times more
 * than listing its file did, so a big folder's items get wrappers only when they are shown.
 */
import GLib from 'gi://GLib';

import { withRoom } from './bytes.js';
import { releaseMemoryLater } from './collector.js';
import { inBackground } from './errors.js';
import type Gio from './gio.js';
import { Pacer } from './schedule.js';

type Address = number;

/** From FileTreeNative-1.gir. */
const c = (imports.gi as unknown as { FileTreeNative: unknown }).FileTreeNative as {
  /** It adds no reference to an object that is not floating. */
  address_of(object: Gio.ListModel | Gio.FileInfo): Address;
  get_item(model: Address, position: number): Address;
  wrap(info: Address): Gio.FileInfo;
  unref(info: Address): void;
  intern(text: string): Address;
  get_byte_string(info: Address, attribute: Address): Address;
  new_info(): Address;
  set_string(info: Address, attribute: Address, value: string): void;
  get_uint32(info: Address, attribute: Address): number;
  get_as_string(info: Address, attribute: Address): string | null;
  join(separator: string, texts: Uint8Array): Uint8Array;
  splice(store: Gio.ListStore, at: number, removed: number, infos: Uint8Array, added: number): void;
};

const MANY = 20_000;
const SLASH = 0x2f;
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The bytes of a C array of pointers that ends with a null. */
function pointerArray(count: number, addressAt: (index: number) => Address): Uint8Array {
  const size = GLib.SIZEOF_VOID_P;
  const words = new Uint32Array(((count + 1) * size) / 4);
  const [low, high] = IS_LITTLE_ENDIAN ? [0, 1] : [1, 0];
  for (let index = 0; index < count; index++) {
    const address = addressAt(index);
    if (size === 4) words[index] = address;
    else {
      words[index * 2 + low] = address >>> 0;
      words[index * 2 + high] = address / 2 ** 32;
    }
  }
  return new Uint8Array(words.buffer);
}

/** Fills an empty store. A string stands for a new item that has that name and nothing else. */
export function fillWithNames(store: Gio.ListStore, items: (string | Gio.FileInfo)[]): void {
  const attribute = c.intern('standard::name');
  const { new_info, set_string, unref } = c;
  const addresses = items.map((item) => {
    if (typeof item !== 'string') return c.address_of(item);
    const address = new_info();
    set_string(address, attribute, item);
    return address;
  });
  const infos = pointerArray(items.length, (at) => addresses[at]);
  c.splice(store, 0, 0, infos, items.length);
  items.forEach((item, at) => typeof item === 'string' && unref(addresses[at]));
}

/** It holds a reference to each item, so `clear` must be called. No address leaves it. */
export class FileInfoArray {
  length = 0;
  #addresses = new Float64Array(0);

  /** Takes a model's items from `start` up to `end`. */
  append(model: Gio.ListModel, start: number, end: number): void {
    const addresses = (this.#addresses = withRoom(this.#addresses, this.length + end - start));
    const list = c.address_of(model);
    const { get_item } = c;
    for (let position = start; position < end; position++) {
      const address = get_item(list, position);
      if (address === 0 || !Number.isSafeInteger(address)) throw new RangeError('No such item');
      addresses[this.length++] = address;
    }
  }

  at(index: number): Gio.FileInfo {
    return c.wrap(this.#addressOf(index));
  }

  /** The names from `start` on, with one byte between them, and where each ends. */
  names(start: number): { names: Uint8Array; ends: number[] } {
    const texts = this.#map(start, 'standard::name', c.get_byte_string);
    const empty = c.intern('');
    const names = c.join(
      '/',
      pointerArray(texts.length, (index) => texts[index] || empty),
    );
    const ends: number[] = [];
    for (let at = 0; at <= names.length; at++)
      if (at === names.length || names[at] === SLASH) ends.push(at);
    if (ends.length === texts.length) return { names, ends };
    // Only a faulty server has a slash in a name.
    let end = -1;
    const lengths = this.texts(start, 'standard::name').map(
      (id) => id.replace(/\\x../g, '.').length,
    );
    return { names, ends: lengths.map((length) => (end += 1 + length)) };
  }

  types(start: number): Gio.FileType[] {
    return this.#map(start, 'standard::type', c.get_uint32);
  }

  /** An attribute as text; empty where it is missing. */
  texts(start: number, attribute: string): string[] {
    return this.#map(start, attribute, c.get_as_string).map((text) => text ?? '');
  }

  /** Fills an empty store with the items at `indexes`. */
  fill(store: Gio.ListStore, indexes: Int32Array): void {
    const infos = pointerArray(indexes.length, (at) => this.#addressOf(indexes[at]));
    c.splice(store, 0, 0, infos, indexes.length);
  }

  /** The items are freed in the background, since freeing many at once is a long pause. */
  clear(): void {
    const addresses = this.#addresses;
    const { length } = this;
    const { unref } = c;
    this.#addresses = new Float64Array(0);
    this.length = 0;
    const freeing = new Pacer().each(length, (index) => unref(addresses[index]));
    inBackground(freeing.then(() => length > MANY && releaseMemoryLater()));
  }

  #addressOf(index: number): Address {
    if (!(index >= 0 && index < this.length)) throw new RangeError('No such item');
    return this.#addresses[index];
  }

  #map<T>(start: number, attribute: string, get: (info: Address, attribute: Address) => T): T[] {
    const name = c.intern(attribute);
    const results: T[] = [];
    for (let index = start; index < this.length; index++)
      results.push(get(this.#addressOf(index), name));
    return results;
  }
}
