/** Starts a file as a program. */
import { localPathOf, parentOf } from '../files/identity.js';
import { losslessTextOf } from '../files/names.js';
import { Explanation } from '../platform/errors.js';
import { typeOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { reading } from '../platform/reader.js';
import { startProgram } from '../platform/subprocess.js';

/** It runs in its own folder. Gives its exit status. */
export async function runFile(file: Gio.File): Promise<number> {
  const cancellable = new Gio.Cancellable();
  const isSpecial = (await typeOf(file, cancellable)) === Gio.FileType.SPECIAL;
  const head = isSpecial ? [] : await reading(file, cancellable, (read) => read(4));
  // On FAT every file is executable, and a shell would take any text for its own script.
  if (!/^(#!|.ELF)/s.test(String.fromCharCode(...head)))
    throw new Explanation(_('It is neither a program nor a script that begins with “#!”.'));
  return startProgram([losslessTextOf(localPathOf(file) ?? '')], parentOf(file));
}
