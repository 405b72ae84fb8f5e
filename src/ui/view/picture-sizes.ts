import type { FolderView } from '../../session/folder-views.js';

/** The side of a picture in pixels, for each value of each size. tree.css has the same for rows. */
export const PICTURE_SIDES = {
  rowSize: [16, 20, 32, 56, 96, 160],
  gridSize: [48, 80, 128, 192, 256],
};

/** The one that counts in that view. */
export const sizeKeyOf = ({ kind }: FolderView) => (kind === 'grid' ? 'gridSize' : 'rowSize');

export const pictureSideOf = (view: FolderView) =>
  PICTURE_SIDES[sizeKeyOf(view)][view[sizeKeyOf(view)]];
