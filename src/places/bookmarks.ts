/** GTK's own bookmarks file, shared with other apps: a URI on each line, then perhaps a label. */
import GLib from 'gi://GLib';

import { decodeAs } from '../files/encoding.js';
import { withoutPassword } from '../files/identity.js';
import { printable } from '../files/names.js';
import { detectUnicode } from '../files/text-format.js';
import { decodeLossless, encodeLossless } from '../platform/bytes.js';
import { readWhole, writeWhole } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { Signal } from '../platform/signal.js';
import { Turns } from '../platform/turns.js';

const SIZE_LIMIT = 1 << 20;

export interface Bookmark {
  file: Gio.File;
  label: string | null;
}

export const bookmarksFile = () =>
  Gio.File.new_for_path(`${GLib.get_user_config_dir()}/gtk-3.0/bookmarks`);

function parse(line: string): Bookmark | null {
  const found = /^[\s\ufeff]*([a-z][a-z0-9+.-]*:\/\S*)(?:\s(.*))?$/is.exec(line);
  if (!found || /[\udc80-\udcff]/u.test(found[1])) return null;
  const bytes = encodeLossless(found[2]?.trim() ?? '');
  const label = printable(
    decodeAs(bytes, /[\udc80-\udcff]/u.test(line) ? 'Windows-1252' : 'UTF-8'),
  );
  return { file: Gio.File.new_for_uri(found[1]), label: label || null };
}

/** Every change reads the file anew and leaves all other lines as they are, byte for byte. */
export class Bookmarks {
  /** We changed the file. */
  readonly changed = new Signal();
  /** Reads take their turn too, or an old list could arrive after a newer one. */
  #turns = new Turns();

  constructor(readonly file = bookmarksFile()) {}

  async list(): Promise<Bookmark[]> {
    return (await this.#turns.take(() => this.#read())).flatMap((line) => parse(line) ?? []);
  }

  /** False if it is there already. */
  async add(folder: Gio.File): Promise<boolean> {
    let added = false;
    await this.#change(folder, (lines, at) => {
      added = at < 0;
      if (added) lines.push(withoutPassword(folder.get_uri()));
    });
    return added;
  }

  remove(folder: Gio.File): Promise<void> {
    return this.#change(folder, (lines, at) => at >= 0 && lines.splice(at, 1));
  }

  /** An empty label gives it the folder's name again. */
  rename(folder: Gio.File, label: string): Promise<void> {
    return this.#change(folder, (lines, at) => {
      if (at >= 0) lines[at] = `${folder.get_uri()} ${label.replace(/\s+/g, ' ').trim()}`.trim();
    });
  }

  /** Follows folders that were renamed or moved. Labels stay. */
  relocate(placeOf: (uri: string) => string): Promise<void> {
    return this.#change(this.file, (lines) =>
      lines.forEach((line, at) => {
        const uri = parse(line)?.file.get_uri();
        const moved = uri && withoutPassword(placeOf(uri));
        if (moved && placeOf(uri) !== uri) lines[at] = line.replace(/[^\s\ufeff]+/, () => moved);
      }),
    );
  }

  /** Puts one bookmark in the place of another, which moves aside. */
  move(folder: Gio.File, target: Gio.File): Promise<void> {
    return this.#change(folder, (lines, at) => {
      const to = indexIn(lines, target);
      if (at >= 0 && to >= 0) lines.splice(to, 0, ...lines.splice(at, 1));
    });
  }

  async #read(): Promise<string[]> {
    const bytes = (await readWhole(this.file, SIZE_LIMIT)) ?? new Uint8Array(0);
    const format = detectUnicode(bytes);
    // GTK reads no wide encoding, so nothing is lost by writing such a file back as UTF-8.
    const wide = format && /^UTF-(16|32)/.test(format.encoding);
    const text = wide
      ? decodeAs(bytes.subarray(format.start), format.encoding)
      : decodeLossless(bytes);
    return text ? text.replace(/\n$/, '').split(text.includes('\n') ? '\n' : '\r') : [];
  }

  #change(folder: Gio.File, edit: (lines: string[], at: number) => unknown): Promise<void> {
    return this.#turns.take(async () => {
      const lines = await this.#read();
      const before = lines.join('\n');
      edit(lines, indexIn(lines, folder));
      if (lines.join('\n') !== before)
        await writeWhole(this.file, encodeLossless(lines.map((line) => `${line}\n`).join('')));
      this.changed.emit();
    });
  }
}

function indexIn(lines: string[], folder: Gio.File): number {
  return lines.findIndex((line) => parse(line)?.file.equal(folder));
}
