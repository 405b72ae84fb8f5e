import type Gio from 'gi://Gio';

import { withParts } from '../../files/documents/parts.js';
import { sheetsOf } from '../../files/documents/spreadsheet.js';
import { partsOfDocument } from '../../files/documents/text.js';
import type { Table } from './types.js';
import { decodePieces, type Decoded } from './image.js';

const PICTURE = /^(Thumbnails|docProps)\/thumbnail\.(png|jpe?g)$/;
const MAX_CHARACTERS = 100_000;
const MAX_ROWS = 500;
const MAX_COLUMNS = 30;
const MAX_CELL = 60;

/** The picture that its program saved in it, if there is one. */
export function decodeOfficePicture(file: Gio.File, side: number): Decoded {
  const picture = withParts(file, (parts) => parts.bytesOf(parts.namesLike(PICTURE)[0]));
  return picture ? decodePieces([picture], side) : {};
}

export function decodeOfficeText(file: Gio.File): Decoded {
  let text = '';
  for (const part of partsOfDocument(file)) {
    text += `${part.text.replace(/\n\s*\n/g, '\n').trim()}\n`;
    if (text.length > MAX_CHARACTERS) break;
  }
  return { text: text.slice(0, MAX_CHARACTERS).trim(), more: text.length > MAX_CHARACTERS };
}

export function decodeSheets(file: Gio.File): Decoded {
  const sheets: Table[] = [];
  const shortened = (cell: string) =>
    cell.length > MAX_CELL ? `${cell.slice(0, MAX_CELL)}…` : cell;
  let more = false;
  let room = MAX_ROWS * 2;
  withParts(file, (parts) => {
    for (const { name, rows } of sheetsOf(parts)) {
      const table: Table = { name, rows: [] };
      for (const { number, cells } of rows) {
        const isFull = table.rows.length === MAX_ROWS || room-- <= 0;
        more ||= isFull || cells.length > MAX_COLUMNS;
        if (isFull) break;
        table.rows.push({ number, cells: cells.slice(0, MAX_COLUMNS).map(shortened) });
      }
      if (table.rows.length > 0) sheets.push(table);
      if (room < 0) return;
    }
  });
  return sheets.length > 0 ? { sheets, more } : { text: '' };
}
