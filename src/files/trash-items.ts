import { Explanation } from '../platform/errors.js';
import { infoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { childOf, parentOf, pathBelow } from './identity.js';
import { isTrash } from './location.js';

/** The file on disk behind one in `trash:///`. Any other file is given back. */
export async function onDisk(file: Gio.File, cancellable: Gio.Cancellable | null) {
  if (!isTrash(file) || !file.has_parent(null)) return file;
  let item = file;
  while (parentOf(item).has_parent(null)) item = parentOf(item);
  const info = await infoOf(item, 'standard::target-uri', cancellable);
  const uri = info.get_attribute_string('standard::target-uri');
  if (!uri) throw new Explanation(_('It is no longer in the Trash.'));
  const below = pathBelow(item, file);
  return below ? childOf(Gio.File.new_for_uri(uri), below) : Gio.File.new_for_uri(uri);
}
