/** How a check for copies is written in the field. */
import { homeFolder, pathBelow, withoutPassword } from '../../files/identity.js';
import { addressOf } from '../../files/labels.js';
import { printable, textOf } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import { PLACE_SEPARATOR, quoted } from '../query/parse.js';

/** A URI can say what a path in this filter cannot. */
function textFor(place: Gio.File): string {
  if (place.equal(homeFolder())) return '~';
  const address = addressOf(place);
  const isPlain =
    address.startsWith('/') && !address.includes(PLACE_SEPARATOR) && printable(address) === address;
  if (!isPlain) return withoutPassword(place.get_uri()).replaceAll(PLACE_SEPARATOR, '%7C');
  const belowHome = pathBelow(homeFolder(), place);
  return belowHome === null ? address : `~/${textOf(belowHome)}`;
}

export const filterForMissing = (places: Gio.File[]) =>
  `!copy-in:${quoted(places.map(textFor).join(PLACE_SEPARATOR))}`;
