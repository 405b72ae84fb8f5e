/** Lists of files as file managers pass them, by clipboard or by drag. */
import Gdk from 'gi://Gdk?version=4.0';
import GLib from 'gi://GLib';

import { addressOf } from '../../files/labels.js';
import { decodeLossless, encodeLossless } from '../../platform/bytes.js';
import Gio, { callAsync } from '../../platform/gio.js';
import { Pacer } from '../../platform/schedule.js';
import { dropsHaveStreams } from '../../platform/versions.js';

export const URI_LIST = 'text/uri-list';
/** Nautilus and Thunar: `cut` or `copy`, then a URI a line, with no line feed at the end. */
export const GNOME_FILES = 'x-special/gnome-copied-files';
/** Dolphin: `1` beside a URI list. */
export const KDE_CUT = 'application/x-kde-cutselection';

/** Gathers files for other programs. Text fields get their paths. */
export class FileOffer {
  readonly uris: string[] = [];
  #locations: string[] = [];

  add(file: Gio.File): void {
    this.uris.push(file.get_uri());
    this.#locations.push(addressOf(file));
  }

  /** `verb` is for the clipboard only. */
  content(verb?: 'cut' | 'copy'): Gdk.ContentProvider {
    const texts = [[URI_LIST, `${this.uris.join('\r\n')}\r\n`]];
    if (verb) texts.unshift([GNOME_FILES, `${verb}\n${this.uris.join('\n')}`]);
    if (verb === 'cut') texts.push([KDE_CUT, '1']);
    texts.push(['text/plain;charset=utf-8', this.#locations.join('\n')]);
    return Gdk.ContentProvider.new_union(
      texts.map(([type, text]) =>
        Gdk.ContentProvider.new_for_bytes(type, new GLib.Bytes(encodeLossless(text))),
      ),
    );
  }
}

type Reading = [source: Gdk.Clipboard | Gdk.Drop, type: string, cancellable: Gio.Cancellable];

export async function readLines(...reading: Reading): Promise<string[]> {
  return decodeLossless(await readBytes(...reading)).split(/[\r\n\0]+/);
}

export async function readBytes(...[source, type, cancellable]: Reading): Promise<Uint8Array> {
  const [stream] = await callAsync(
    (done) => source.read_async([type], GLib.PRIORITY_DEFAULT, cancellable, done),
    (result) => source.read_finish(result),
  );
  if (!stream) return new Uint8Array(0);
  const memory = Gio.MemoryOutputStream.new_resizable();
  const { CLOSE_SOURCE, CLOSE_TARGET } = Gio.OutputStreamSpliceFlags;
  await memory.splice_async(
    stream,
    CLOSE_SOURCE | CLOSE_TARGET,
    GLib.PRIORITY_DEFAULT,
    cancellable,
  );
  return memory.steal_as_bytes().toArray();
}

/**
 * The URIs as the source wrote them, where possible: asked for a list of files, GTK prefers the
 * portal, which puts a link's target in its place.
 */
export async function readDrop(drop: Gdk.Drop, cancellable: Gio.Cancellable): Promise<Gio.File[]> {
  if (dropsHaveStreams) return filesIn(await readLines(drop, URI_LIST, cancellable));
  const list: unknown = await callAsync(
    (done) => drop.read_value_async(Gdk.FileList.$gtype, GLib.PRIORITY_DEFAULT, cancellable, done),
    (result) => drop.read_value_finish(result),
  );
  return list instanceof Gdk.FileList ? list.get_files() : [];
}

/** Lines that are no URIs, such as comments, are left out. */
export async function filesIn(lines: string[]): Promise<Gio.File[]> {
  const files: Gio.File[] = [];
  const pacer = new Pacer();
  for (const line of lines) {
    if (!/^[a-z][a-z0-9+.-]*:\//i.test(line)) continue;
    // Some programs leave bytes unescaped.
    const uri = line.replace(/[^!-~]+/g, (run) =>
      Array.from(encodeLossless(run), (byte) => `%${byte.toString(16).padStart(2, '0')}`).join(''),
    );
    files.push(Gio.File.new_for_uri(uri));
    if (pacer.due) await pacer.rest();
  }
  return files;
}
