/** How files are named to the user. */
import type Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { placeInArchive } from './archive/place.js';
import { homeFolder, idOf, localPathOf, pathBelow, TRASH_URI, unescapeUri } from './identity.js';
import { printable, textOf } from './names.js';
import { joinPath } from './paths.js';
import { isFileList, NETWORK_URI, specialTitleOf } from './special-places.js';

/** What to copy or type to reach the file: its path, or its URI where a path would not be exact. */
export function addressOf(file: Gio.File): string {
  const path = localPathOf(file);
  const text = path === null ? null : textOf(path);
  return text === null || text.includes('\ufffd') ? file.get_uri() : text;
}

/** The file's name for a label or a message. */
export function displayNameOf(file: Gio.File): string {
  return printable(textOf(idOf(file))) || displayPathOf(file);
}

/** The file's whole location for a label or a message, with `~` for the home folder. */
export function displayPathOf(file: Gio.File): string {
  const uri = file.get_uri();
  if (isFileList(uri) || uri === NETWORK_URI) return titleOfFolder(file);
  const inside = placeInArchive(uri);
  if (inside) return joinPath(displayPathOf(inside.archive), printable(textOf(inside.path)));
  const belowHome = pathBelow(homeFolder(), file);
  if (belowHome !== null) return `~/${printable(textOf(belowHome))}`;
  return printable(textOf(localPathOf(file) ?? unescapeUri(uri)));
}

/** As `displayNameOf`, but Home, the Trash and the like go by those names. */
export function titleOfFolder(folder: Gio.File): string {
  if (folder.equal(homeFolder())) return _('Home');
  const uri = folder.get_uri();
  return uri === TRASH_URI ? _('Trash') : (specialTitleOf(uri) ?? displayNameOf(folder));
}
