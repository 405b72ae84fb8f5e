/** Locations as people type them. */
import GLib from 'gi://GLib';

import Gio from '../platform/gio.js';
import { childOf, fileAt, homeFolder } from './identity.js';
import { DirectoryListing, forEachName } from './listing.js';
import { idFromText } from './names.js';
import { foldText, nameOrder } from './order.js';

/** `text` is a URI, or a path that is absolute, starts at `~`, or is relative to `base`. */
export function parseLocation(text: string, base: Gio.File): Gio.File {
  if (/^[a-z][a-z0-9+.-]*:\//i.test(text) && GLib.uri_parse_scheme(text))
    return Gio.File.new_for_uri(text);
  if (text.startsWith('/')) return fileAt(idFromText(text));
  const [from, path] = /^~(\/|$)/.test(text) ? [homeFolder(), text.slice(2)] : [base, text];
  return path ? childOf(from, idFromText(path.replace(/^\/+/, ''))) : from;
}

const MAX_COMPLETIONS = 100;

/** Completes the last name of a location. It lists each folder once, so make one per edit. */
export class Completer {
  #names = new Map<string, Promise<string[]>>();

  constructor(
    private readonly base: Gio.File,
    private readonly cancellable: Gio.Cancellable,
  ) {}

  /** Whole locations that begin as `text` does, folders first. A folder's ends in a slash. */
  async complete(text: string): Promise<string[]> {
    const cut = text.lastIndexOf('/') + 1;
    const head = text.slice(0, cut);
    const start = foldText(text.slice(cut));
    // Half of a server's address is not a place to list.
    if (/^[^/]*:\/\/?$/.test(head)) return [];
    const names =
      this.#names.get(head) ?? this.#list(parseLocation(head, this.base)).catch(() => []);
    this.#names.set(head, names);
    const escape = /^[^/]*:\//.test(head)
      ? (name: string) => name.replace(/[%#?]/g, encodeURIComponent)
      : String;
    const order = nameOrder();
    return (await names)
      .filter((name) => (start ? foldText(name).startsWith(start) : name[0] !== '.'))
      .slice(0, MAX_COMPLETIONS * 10)
      .sort((a, b) => Number(b.endsWith('/')) - Number(a.endsWith('/')) || order.compare(a, b))
      .slice(0, MAX_COMPLETIONS)
      .map((name) => head + escape(name));
  }

  async #list(folder: Gio.File): Promise<string[]> {
    const listing = new DirectoryListing(folder);
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    const names: string[] = [];
    try {
      for await (const batch of listing.read(this.cancellable)) {
        forEachName(batch, (start, end, isFolder) => {
          names.push(decoder.decode(batch.names.slice(start, end)) + (isFolder ? '/' : ''));
        });
      }
    } finally {
      listing.close();
    }
    // A name that is not UTF-8 cannot be typed.
    return names.filter((name) => !name.includes('\ufffd'));
  }
}
