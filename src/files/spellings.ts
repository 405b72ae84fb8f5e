/** The names under which a drive lists its files. One that ignores case also answers to others. */

import { orElse } from '../platform/errors.js';
import { infoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { childOf, idOf } from './identity.js';
import { firstNames } from './first-names.js';
import { foldedName, type NameId } from './names.js';

interface Names {
  exact: Set<NameId>;
  byFolded: Map<string, NameId>;
}

/** It lists each folder once at most, so make a new one after changes. */
export class Spellings {
  #folders = new Map<string, Promise<Names>>();

  constructor(private readonly cancellable: Gio.Cancellable | null) {}

  /** With the last name as its folder lists it. */
  async of(file: Gio.File): Promise<Gio.File> {
    const folder = file.get_parent();
    if (!folder || !(await this.#exists(file))) return file;
    const name = idOf(file);
    const { exact, byFolded } = await this.#namesIn(folder);
    const listed = exact.has(name) ? undefined : byFolded.get(foldedName(name));
    return listed === undefined ? file : childOf(folder, listed);
  }

  /** With every name on the way as it is listed. */
  async ofPath(file: Gio.File): Promise<Gio.File> {
    const folder = file.get_parent();
    return folder ? this.of(childOf(await this.ofPath(folder), idOf(file))) : file;
  }

  #namesIn(folder: Gio.File): Promise<Names> {
    const uri = folder.get_uri();
    const names = this.#folders.get(uri) ?? listNames(folder);
    this.#folders.set(uri, names);
    return names;
  }

  #exists(file: Gio.File): Promise<boolean> {
    return infoOf(file, 'standard::type', this.cancellable).then(() => true, orElse(false));
  }
}

async function listNames(folder: Gio.File): Promise<Names> {
  // In a folder that may be entered but not listed, names stay as they were given.
  const names = await firstNames(folder, Infinity).catch(() => []);
  return {
    exact: new Set(names),
    byFolded: new Map(names.map((name) => [foldedName(name), name])),
  };
}
