import { parseSigned } from '../files/details.js';
import { childOf } from '../files/identity.js';
import { firstNames } from '../files/first-names.js';
import { DirectoryListing } from '../files/listing.js';
import { idFromBytes } from '../files/names.js';
import Gio from '../platform/gio.js';
import { IS_BROKEN, IS_EMPTY, IS_FILE, IS_FOLDER, IS_LINK } from '../index/page.js';

function flagsOf(info: Gio.FileInfo, isFolder: boolean): number {
  const type = info.get_attribute_uint32('standard::type');
  // Links are followed, so only one that leads nowhere keeps this type.
  if (type === Gio.FileType.SYMBOLIC_LINK) return IS_LINK | IS_BROKEN;
  const isLink = info.get_attribute_boolean('standard::is-symlink');
  const isFile = !isLink && type === Gio.FileType.REGULAR;
  return (isFolder ? IS_FOLDER : 0) | (isLink ? IS_LINK : 0) | (isFile ? IS_FILE : 0);
}

/** The entries of a folder that `find` cannot reach. With `findsEmpty` it looks into each subfolder. */
export async function* listRemote(
  folder: Gio.File,
  findsEmpty: boolean,
  cancellable: Gio.Cancellable,
) {
  const listing = new DirectoryListing(folder, 'standard::is-symlink');
  const stop = cancellable.connect(() => listing.close());
  try {
    let position = 0;
    for await (const { names, ends, areFolders } of listing.read(cancellable)) {
      for (let at = 0; at < ends.length; at++) {
        cancellable.set_error_if_cancelled();
        const info = listing.itemAt(position++);
        const name = names.slice(at > 0 ? ends[at - 1] + 1 : 0, ends[at]);
        const number = (attribute: string) =>
          parseSigned(info.get_attribute_as_string(attribute) ?? '');
        let flags = flagsOf(info, areFolders[at]);
        if (findsEmpty && flags === IS_FOLDER) {
          const inside = await firstNames(childOf(folder, idFromBytes(name)), 1).catch(() => null);
          if (inside?.length === 0) flags |= IS_EMPTY;
        }
        yield { name, flags, size: number('standard::size'), time: number('time::modified') };
      }
    }
  } finally {
    cancellable.disconnect(stop);
    listing.close();
  }
}
