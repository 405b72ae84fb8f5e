import cairo from 'cairo';
import type Gio from 'gi://Gio';

import { openPdf } from '../../files/documents/pdf.js';
import { gdk } from './gdk.js';
import { fitted, type Decoded } from './image.js';

export function decodePage(file: Gio.File, side: number, index = 0): Decoded {
  const pdf = openPdf(file);
  const page = pdf.get_page(index);
  const [width, height] = page.get_size();
  const [across, down] = fitted(width, height, side);
  const surface = new cairo.ImageSurface(cairo.Format.RGB24, across, down);
  const context = new cairo.Context(surface);
  context.setSourceRGB(1, 1, 1);
  context.paint();
  context.scale(across / width, down / height);
  page.render(context);
  context.$dispose();
  const picture = gdk().pixbuf_get_from_surface(surface, 0, 0, across, down) ?? undefined;
  return { picture, width, height, isScalable: true, pageCount: pdf.get_n_pages() };
}
