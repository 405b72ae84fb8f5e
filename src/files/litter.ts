/** Files that file managers leave in the folders that they show. Nothing of the user's is in them. */
import type { NameId } from './names.js';

/** A Mac's `._NAME` is not among them, since it can hold a part of the document. */
const LITTER = /^(\.DS_Store|\.localized|\.directory|(eh)?thumbs\.db|desktop\.ini)$/i;

/** Of a regular file. */
export const isLitter = (name: NameId) => LITTER.test(name);
