/** The programs that the system has for making thumbnails. */
import GLib from 'gi://GLib';

import { childOf } from '../../files/identity.js';
import { firstNames } from '../../files/first-names.js';
import { readWhole } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { hasProgram } from '../../platform/subprocess.js';

const GROUP = 'Thumbnailer Entry';
const MAX_FILES = 200;
const MAX_BYTES = 1 << 16;

async function readEntry(file: Gio.File): Promise<[types: string[], argv: string[]]> {
  const keys = new GLib.KeyFile();
  const bytes = (await readWhole(file, MAX_BYTES)) ?? new Uint8Array(0);
  keys.load_from_bytes(new GLib.Bytes(bytes), GLib.KeyFileFlags.NONE);
  const argv = GLib.shell_parse_argv(keys.get_string(GROUP, 'Exec'))[1] ?? [];
  return [hasProgram(argv[0]) ? keys.get_string_list(GROUP, 'MimeType') : [], argv];
}

/** Their commands by content type. The user's own come first. */
export async function readThumbnailers(): Promise<Map<string, string[]>> {
  const commands = new Map<string, string[]>();
  for (const data of [GLib.get_user_data_dir(), ...GLib.get_system_data_dirs()]) {
    // A relative one would let the folder being browsed name a program.
    if (!data.startsWith('/')) continue;
    const folder = Gio.File.new_for_path(`${data}/thumbnailers`);
    for (const name of await firstNames(folder, MAX_FILES).catch(() => [])) {
      if (!name.endsWith('.thumbnailer')) continue;
      const [types, argv] = await readEntry(childOf(folder, name)).catch(() => [[], []]);
      for (const type of types) if (!commands.has(type)) commands.set(type, argv);
    }
  }
  return commands;
}
