/** The little of Poppler that we use. It blocks, and so is for helper processes only. */
import type cairo from 'cairo';
import type Gio from 'gi://Gio';

import { optionalLibrary } from '../../platform/libraries.js';

export interface Page {
  get_selected_text(style: 0, area: object): string;
  get_size(): [width: number, height: number];
  render(context: cairo.Context): void;
}

export interface Pdf {
  get_n_pages(): number;
  get_page(index: number): Page;
}

interface Poppler {
  Rectangle: new (corners: Record<'x1' | 'y1' | 'x2' | 'y2', number>) => object;
  Document: { new_from_gfile(file: Gio.File, password: null, cancellable: null): Pdf };
  Error: { ENCRYPTED: number } & (new () => { code: number });
}

export class NeedsPassword extends Error {}

export function openPdf(file: Gio.File): Pdf {
  const poppler = optionalLibrary<Poppler>('Poppler');
  try {
    return poppler.Document.new_from_gfile(file, null, null);
  } catch (error) {
    const isLocked = error instanceof poppler.Error && error.code === poppler.Error.ENCRYPTED;
    throw isLocked ? new NeedsPassword() : error;
  }
}

/** What a drag from one point of a page to another would select. */
export function textBetween(page: Page, [x1, y1]: number[], [x2, y2]: number[]): string {
  const { Rectangle } = optionalLibrary<Poppler>('Poppler');
  return page.get_selected_text(0, new Rectangle({ x1, y1, x2, y2 }));
}
