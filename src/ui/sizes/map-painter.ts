/** Draws a map's tiles and their labels. */
import type cairo from 'cairo';
import type Gdk from 'gi://Gdk?version=4.0';
import Pango from 'gi://Pango?version=1.0';
import PangoCairo from 'gi://PangoCairo';

import { printable, textOf } from '../../files/names.js';
import { lastName } from '../../files/paths.js';
import { formatCount } from '../../platform/i18n.js';
import type { Box, Tile } from '../../sizes/treemap.js';

const INSET = 4;
const MIN_LABEL_WIDTH = 30;

export interface Look {
  text: Gdk.RGBA;
  colourOf(tile: Tile): Gdk.RGBA;
  /** What is written beside its name. */
  figureOf(tile: Tile): string;
  layout: Pango.Layout;
  lineHeight: number;
}

export function titleOfTile({ type, path, count }: Tile): string {
  if (type === 'rest') return formatCount('%d small item', '%d small items', count);
  return printable(textOf(lastName(path))) + (type === 'folder' ? '/' : '');
}

/** On whole pixels, with a gap to the next. */
export function trace(context: cairo.Context, { x, y, width, height }: Box, inset = 0): void {
  const left = Math.round(x);
  const top = Math.round(y);
  const length = (end: number, start: number) =>
    Math.max(1, Math.round(end) - start - 1 - 2 * inset);
  context.rectangle(left + inset, top + inset, length(x + width, left), length(y + height, top));
}

export function paintTiles(context: cairo.Context, tiles: Tile[], look: Look): void {
  const { layout, lineHeight, text } = look;
  const use = ({ red, green, blue }: Gdk.RGBA, alpha: number) =>
    context.setSourceRGBA(red, green, blue, alpha);
  layout.set_ellipsize(Pango.EllipsizeMode.END);
  const write = (words: string, x: number, y: number, width: number) => {
    layout.set_text(words, -1);
    layout.set_width(width * Pango.SCALE);
    context.moveTo(Math.round(x), Math.round(y));
    PangoCairo.show_layout(context, layout);
    context.newPath();
  };

  for (const tile of tiles) {
    const { x, y, width, height, isOpen } = tile;
    // Folders lie on top of each other, so equal shades would add up to black, or to white.
    if (isOpen) use(text, 0.1 / tile.path.split('/').length);
    else use(look.colourOf(tile), 1);
    trace(context, tile);
    context.fill();
    const room = width - 2 * INSET;
    if (isOpen) {
      use(text, 0.08);
      context.setLineWidth(1);
      trace(context, tile, 0.5);
      context.stroke();
      use(text, text.alpha);
      const size = room > 8 * lineHeight ? `  ${look.figureOf(tile)}` : '';
      write(titleOfTile(tile) + size, x + INSET, y + 1, room);
    } else if (
      width >= MIN_LABEL_WIDTH * (tile.type === 'rest' ? 3 : 1) &&
      height >= lineHeight + INSET
    ) {
      use(text, 0.9);
      write(titleOfTile(tile), x + INSET, y + 2, room);
      if (height >= 2 * lineHeight + INSET && room > 3.5 * lineHeight)
        write(look.figureOf(tile), x + INSET, y + 2 + lineHeight, room);
    }
  }
}
