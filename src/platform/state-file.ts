/** A versioned file in which the program keeps state, and checks for reading its JSON. */
import GLib from 'gi://GLib';

import { readWhole, writeWhole } from './files.js';
import Gio from './gio.js';
import { Turns } from './turns.js';

class NewerVersion extends Error {}

export const stateFileNamed = (name: string) =>
  Gio.File.new_for_path(`${GLib.get_user_state_dir()}/file-tree/${name}`);

export class StateFile {
  #turns = new Turns();
  /** Why an unreadable file could not be moved out of the way. It is then never replaced. */
  #obstacle: unknown = null;

  constructor(
    private readonly file: Gio.File,
    private readonly sizeLimit: number,
  ) {}

  /** Never fails. If `use` throws, the file is kept aside, and this gives its new name. */
  async load(use: (bytes: Uint8Array) => unknown): Promise<string | null> {
    try {
      const bytes = await readWhole(this.file, this.sizeLimit);
      if (bytes) await use(bytes);
      return null;
    } catch (error) {
      const mark = `.${error instanceof NewerVersion ? 'newer' : 'damaged'}-${Date.now()}.`;
      const name = (this.file.get_basename() ?? '').replace('.', mark);
      const renamed = await this.file
        .set_display_name_async(name, GLib.PRIORITY_DEFAULT, null)
        .catch((cause: unknown) => ((this.#obstacle = cause), null));
      return renamed && name;
    }
  }

  /** Writes follow one another. `encode` runs when its turn has come, and null writes nothing. */
  save(encode: () => Promise<Uint8Array | null> | Uint8Array | null): Promise<void> {
    return this.#turns.take(async () => {
      const bytes = await encode();
      if (!bytes) return;
      if (this.#obstacle) throw this.#obstacle;
      await writeWhole(this.file, bytes, Gio.FileCreateFlags.PRIVATE);
    });
  }

  erase(): Promise<void> {
    return this.#turns.take(async () => {
      if (!this.#obstacle)
        await this.file.delete_async(GLib.PRIORITY_DEFAULT, null).catch(() => {});
    });
  }
}

export function checkVersion(found: unknown, known: number): void {
  if (typeof found === 'number' && found > known) throw new NewerVersion();
  if (found !== known) throw new TypeError('no version');
}

export function fields(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) throw new TypeError('not an object');
  return value as Record<string, unknown>;
}

export function uri(value: unknown): string {
  if (typeof value !== 'string' || !/^[a-z][a-z0-9+.-]*:\/[!-~]*$/i.test(value))
    throw new TypeError('not a URI');
  return value;
}
