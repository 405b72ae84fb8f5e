/** Reads the bytes of two files as lines. */
import { decodeAs, LEGACY, withLineFeeds } from '../files/encoding.js';
import { detectText, type TextFormat } from '../files/text-format.js';
import { decodeLossless, latin1Of } from '../platform/bytes.js';
import type { LineEnd, TextForm } from './protocol.js';

const LINE_ENDS: [LineEnd, RegExp][] = [
  ['LF', /(?<!\r)\n/],
  ['CRLF', /\r\n/],
  ['CR', /\r(?!\r?\n)/],
];

export interface Text {
  /** With its own line endings. */
  whole: string;
  lines: string[];
  form: TextForm;
}

function textOf(bytes: Uint8Array, { encoding, start }: TextFormat): Text {
  const body = bytes.slice(start);
  // Without loss, so that two different stray bytes are a difference.
  const whole = encoding === 'UTF-8' ? decodeLossless(body) : decodeAs(body, encoding);
  const lines = withLineFeeds(whole).split('\n');
  const isUnterminated = lines.at(-1) !== '';
  if (!isUnterminated) lines.pop();
  const lineEnds = LINE_ENDS.filter(([, pattern]) => pattern.test(whole)).map(([name]) => name);
  const form = { encoding, hasByteOrderMark: start > 0, lineEnds, isUnterminated };
  return { whole, lines, form };
}

/** Whether a word that is not ASCII has the same bytes in both. */
function shareSpelling(contents: Uint8Array[]): boolean {
  const [left, right] = contents.map(
    (bytes) => new Set(latin1Of(bytes).match(/[\x80-\xff]{4,20}|[a-z][\x80-\xff]{1,3}[a-z]/g)),
  );
  return [...left].filter((word) => right.has(word)).length * 2 > Math.min(left.size, right.size);
}

/** Null unless both are text. */
export async function textsOf(contents: Uint8Array[]): Promise<Text[] | null> {
  const [left, right] = await Promise.all(contents.map(detectText));
  if (!left || !right) return null;
  // A legacy encoding is a guess, and a small edit must not make every accent differ.
  const areGuessed = left.encoding in LEGACY && right.encoding in LEGACY;
  if (areGuessed && left.encoding !== right.encoding && shareSpelling(contents))
    right.encoding = left.encoding;
  return [textOf(contents[0], left), textOf(contents[1], right)];
}
