// Other languages for the program under test, with no change to the system.
import GLib from 'gi://GLib';

import { exists, shell } from '../support/disk.js';

let folder;

/** The `env` for `launch` or `runProgram` that speaks a locale such as `de_DE` or `ar_EG`. */
export async function inLocale(name) {
  folder ??= GLib.dir_make_tmp('locales-XXXXXX');
  const locale = `${name}.UTF-8`;
  if (!exists(folder, locale))
    await shell(folder, 'localedef -i "$1" -f UTF-8 "./$2"', name, locale);
  return { LOCPATH: folder, LANG: locale, LC_ALL: locale };
}
