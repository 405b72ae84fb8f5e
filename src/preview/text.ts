/** The part of a text file that a preview shows: its beginning, or the lines around a match. */
import { decodeAs, unitOf, withLineFeeds, type Encoding } from '../files/encoding.js';
import { printable } from '../files/names.js';
import type { TextFormat } from '../files/text-format.js';
import { concatBytes } from '../platform/bytes.js';
import type { Read } from '../platform/reader.js';

export const TEXT_BYTES = 256 * 1024;
const MAX_LINES = 3000;
const MAX_COLUMNS = 1000;
/** How far into a file a match is looked for. */
const MAX_SEEK = 64 * 1024 * 1024;
const LINES_BEFORE_MATCH = 20;

export interface Match {
  /** From 1, counting the line ends of its `TextFormat`. */
  line: number;
  /** What to highlight in that line. */
  text: string;
  /** The search may have had to read further than a preview does to tell it. */
  encoding?: Encoding;
}

export interface TextContent {
  kind: 'text';
  text: string;
  encoding: Encoding;
  /** The number in the file of the first line of `text`. */
  firstLine: number;
  lineCount: number;
  /** The file goes on after `text`. */
  more: boolean;
  /** Some lines were too long to show whole. */
  shortened: boolean;
  /** A line of `text` from 0, and characters in it. The range is empty if the words are not there. */
  match: { line: number; from: number; to: number } | null;
  /** The match lies beyond what a preview reads. */
  matchOutOfReach: boolean;
}

/** `head` is the first `TEXT_BYTES` of the file, and `read` gives what follows. */
export async function loadText(
  head: Uint8Array,
  format: TextFormat,
  read: Read,
  match?: Match,
): Promise<TextContent> {
  const { encoding, start, lineEnd } = format;
  const opening = head.subarray(start);
  const full = head.length === TEXT_BYTES;
  const more = async () => full && (await read(1)).length > 0;
  const decode = (bytes: Uint8Array) => decodeAs(bytes, encoding).replaceAll(lineEnd, '\n');
  const text = decode(opening);
  const linesInReach = Math.min(MAX_LINES, full ? text.split('\n', MAX_LINES).length : MAX_LINES);
  if (!match || match.line <= Math.max(1, linesInReach - LINES_BEFORE_MATCH)) {
    return excerpt(text, encoding, 1, await more(), match);
  }

  const around = await seekLine(opening, format, read, match.line);
  if (around) return excerpt(decode(around.bytes), encoding, around.firstLine, await more(), match);
  return { ...excerpt(text, encoding, 1, full), matchOutOfReach: true };
}

/** The bytes from a little before `line` on, keeping no more than two pieces in memory. */
async function seekLine(opening: Uint8Array, format: TextFormat, read: Read, line: number) {
  const end = format.lineEnd.charCodeAt(0);
  const width = unitOf(format.encoding);
  const lead = format.encoding.endsWith('BE') ? width - 1 : 0;
  const feed = Array.from({ length: width }, (_none, at) => (at === lead ? end : 0));
  let piece = opening;
  let current = 1;
  for (let passed = 0; piece.length > 0 && passed < MAX_SEEK; passed += TEXT_BYTES) {
    const starts = passed === 0 && line <= LINES_BEFORE_MATCH + 1 ? [0] : [];
    for (let at = piece.indexOf(end); at >= 0 && current < line; at = piece.indexOf(end, at + 1)) {
      const unit = at - lead;
      if (
        feed.length > 1 &&
        (unit % feed.length || feed.some((byte, n) => piece[unit + n] !== byte))
      )
        continue;
      current++;
      if (line - current <= LINES_BEFORE_MATCH) starts.push(unit + feed.length);
    }
    if (current === line) {
      const bytes = concatBytes([piece.subarray(starts[0]), await read(TEXT_BYTES)]);
      return { bytes, firstLine: line - starts.length + 1 };
    }
    piece = await read(TEXT_BYTES);
  }
  return null;
}

function excerpt(
  raw: string,
  encoding: Encoding,
  firstLine: number,
  cut: boolean,
  match?: Match,
): TextContent {
  // The end may fall inside a character.
  const whole = cut ? raw.replace(/\ufffd$/, '') : raw;
  const lines = withLineFeeds(whole)
    .replace(/\n$/, '')
    .split('\n', MAX_LINES + 1);
  const more = cut || lines.length > MAX_LINES;
  if (lines.length > MAX_LINES) lines.pop();
  const found = match ? findMatch(whole, lines, match.line - firstLine, match.text) : null;

  let shortened = false;
  let range: TextContent['match'] = null;
  const shown = lines.map((line, number) => {
    const here = number === found?.line ? found : null;
    const skipped = here && here.to > MAX_COLUMNS ? Math.max(0, here.from - MAX_COLUMNS / 10) : 0;
    const prefix = skipped > 0 ? '…' : '';
    const suffix = line.length > skipped + MAX_COLUMNS ? '…' : '';
    const kept = line.slice(skipped, skipped + MAX_COLUMNS);
    shortened ||= kept.length < line.length;
    if (here) {
      const column = (offset: number) =>
        prefix.length + [...kept.slice(0, offset - skipped)].length;
      range = { line: number, from: column(here.from), to: column(here.to) };
    }
    return prefix + visible(kept) + suffix;
  });
  const matchOutOfReach = match !== undefined && cut && !found?.to;
  return {
    kind: 'text',
    text: shown.join('\n'),
    encoding,
    firstLine,
    lineCount: lines.length,
    more,
    shortened,
    match: range,
    matchOutOfReach,
  };
}

/** `index` counts line feeds in `raw`; `lines` were also split at lone carriage returns. */
function findMatch(raw: string, lines: string[], index: number, words: string) {
  const rawLines = raw.split('\n', index + 1);
  if (rawLines.length <= index) return null;
  const heightOf = (some: string[]) =>
    withLineFeeds([...some, ''].join('\n')).split('\n').length - 1;
  const first = heightOf(rawLines.slice(0, index));
  const end = heightOf(rawLines);
  const literal = words.trim().replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  for (const flags of ['', 'i']) {
    for (let line = first; line < Math.min(end, lines.length); line++) {
      const hit = new RegExp(literal, flags).exec(lines[line]);
      if (hit) return { line, from: hit.index, to: hit.index + hit[0].length };
    }
  }
  return first < lines.length ? { line: first, from: 0, to: 0 } : null;
}

/** Shows control characters, and mends a character that was cut in half. */
function visible(line: string): string {
  return line.replace(/[^\t]+/g, printable).replace(/[\ud800-\udfff]/gu, '\ufffd');
}
