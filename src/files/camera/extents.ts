/** How large pictures and videos are, and how long videos and sounds last. Another process reads them. */
import type Gio from '../../platform/gio.js';
import { mayHaveDimensions, mayHaveDuration } from '../kinds.js';
import { askAboutEach, type OnAnswer } from './ask.js';

export type Dimensions = [width: number, height: number];

export interface Extent {
  /** In pixels, turned upright. */
  dimensions?: Dimensions;
  seconds?: number;
}

export const mayHaveExtent = (name: string) => mayHaveDimensions(name) || mayHaveDuration(name);

/** For each URI. Null for a file that does not say, or that `isWanted` leaves out. */
export function readExtents(
  uris: string[],
  cancellable: Gio.Cancellable,
  onAnswer?: OnAnswer<Extent>,
  isWanted = mayHaveExtent,
): Promise<(Extent | null)[]> {
  return askAboutEach('extents', uris, isWanted, cancellable, onAnswer);
}
