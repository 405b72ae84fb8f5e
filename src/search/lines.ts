/** The lines of a file that hold a text. */
import { decodeAs, lastBoundary, type Encoding } from '../files/encoding.js';
import { printable } from '../files/names.js';
import { detectText, type TextFormat } from '../files/text-format.js';
import { concatBytes } from '../platform/bytes.js';
import { targetInfoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { reading } from '../platform/reader.js';
import { idle } from '../platform/schedule.js';
import type { Range } from './fuzzy.js';
import type { TextPattern } from './text-pattern.js';

/** How many bytes of a file are decoded in search of a line. */
export const READ_LIMIT = 32 << 20;
const CHUNK = 1 << 17;
/** So much of a line is kept while more of it is read. */
const OVERLAP = 1 << 12;
/** In characters: how much of a line is shown before the match, and after it. */
const BEFORE = 30;
const AFTER = 160;

/** Where a text was found. */
export interface Found {
  /** From 1. A text file has lines, a PDF has pages, and other documents have neither. */
  line?: number;
  page?: number;
  encoding?: Encoding;
  /** The words around it, fit for a label, and its place in them. */
  excerpt: string;
  range: Range;
  /** As the file spells it. */
  text: string;
}

/** `line` may be cut anywhere. */
export function foundIn(line: string, [start, end]: Range): Found {
  const tidy = (part: string) =>
    printable(part.replace(/\s+/g, ' ').replace(/[\u00ad\ud800-\udfff]/gu, ''));
  const whole = line.slice(0, start).trimStart();
  // It begins with a word, unless the words are very long.
  const before =
    whole.length > BEFORE ? `…${whole.slice(-BEFORE).replace(/^\S{0,15}\s/, '')}` : whole;
  const text = line.slice(start, end);
  const parts = [before, text, line.slice(end, end + AFTER).trimEnd()].map(tidy);
  const from = parts[0].length;
  return { excerpt: parts.join(''), range: [from, from + parts[1].length], text };
}

function countOf(text: string, lineEnd: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf(lineEnd, at + 1)) >= 0;) count++;
  return count;
}

/** The first match in each line of a text file of any encoding, for up to `limit` lines. */
export async function findLines(
  file: Gio.File,
  pattern: TextPattern,
  limit: number,
  cancellable: Gio.Cancellable,
): Promise<Found[]> {
  const info = await targetInfoOf(file, 'standard::type', cancellable);
  if (info.get_attribute_uint32('standard::type') !== Gio.FileType.REGULAR) return [];
  const lines: Found[] = [];
  return reading(file, cancellable, async (next) => {
    let format: TextFormat | null = null;
    let carried: Uint8Array = new Uint8Array(0);
    let rest = '';
    let line = 1;
    let isAsciiSoFar = true;
    for (let read = 0; read < READ_LIMIT; read += CHUNK) {
      const chunk = await next(CHUNK);
      if (!format) format = await detectText(chunk);
      else if (isAsciiSoFar)
        format.encoding = (await detectText(chunk))?.encoding ?? format.encoding;
      if (!format) return lines;
      const { encoding, start, lineEnd } = format;
      const bytes = concatBytes([carried, chunk.subarray(read === 0 ? start : 0)]);
      const whole = chunk.length < CHUNK ? bytes.length : lastBoundary(bytes, encoding);
      carried = bytes.subarray(whole);
      const text = rest + decodeAs(bytes.subarray(0, whole), encoding);
      isAsciiSoFar &&= encoding === 'UTF-8' && /^[^\x80-\uffff]*$/.test(text);

      let counted = 0;
      for (let after = 0, range; (range = pattern.rangeIn(text.slice(after)));) {
        const [from, to] = range.map((place) => after + place);
        const first = Math.max(text.lastIndexOf('\n', from), text.lastIndexOf('\r', from)) + 1;
        const tail = /^[^\r\n]*/.exec(text.slice(to, to + AFTER))?.[0];
        line += countOf(text.slice(counted, from), lineEnd);
        counted = from;
        // A line that two chunks share is met twice.
        if (lines.at(-1)?.line !== line) {
          const found = foundIn(text.slice(first, to) + tail, [from - first, to - first]);
          if (lines.push({ ...found, encoding, line }) === limit) return lines;
        }
        after = text.indexOf(lineEnd, to) + 1;
        if (after === 0) break;
      }
      if (chunk.length === 0) return lines;
      line += countOf(text.slice(counted), lineEnd);
      rest = text.slice(text.lastIndexOf(lineEnd) + 1).slice(-OVERLAP);
      await idle();
    }
    return lines;
  });
}
