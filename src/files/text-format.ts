/** Tells text from other bytes, and how it was saved. The preview and the search both ask here. */
import { decodeAs, unitOf, type Encoding } from './encoding.js';
import { detectLegacyEncoding } from './legacy-detector.js';

export interface TextFormat {
  encoding: Encoding;
  /** The length of the byte-order mark. */
  start: number;
  /** What lines are counted by. A lone CR counts only in a file that has no line feed. */
  lineEnd: '\n' | '\r';
}

/** UTF-32LE first, because its mark begins like that of UTF-16LE. */
const MARKS: [Encoding, number[]][] = [
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
  ['UTF-8', [0xef, 0xbb, 0xbf]],
];

const SAMPLE = 8192;
/** The alphabets, punctuation, kana, Chinese characters, Hangul and full-width forms. */
const EVERYDAY =
  /[\t\n\r -~\xa0-\u0e7f\u1ea0-\u1eff\u2010-\u2026\u20ac\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff9f]/g;

const markOf = (head: Uint8Array) =>
  MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte));

/** The format of a file that begins with `head`; null if it is not text. */
export async function detectText(head: Uint8Array): Promise<TextFormat | null> {
  const format = detectUnicode(head);
  if (format?.encoding !== 'UTF-8' || format.start > 0) return format;
  if (isIso2022Jp(head)) return { ...format, encoding: 'ISO-2022-JP' };
  if (isMostlyUtf8(head)) return format;
  return { ...format, encoding: await detectLegacyEncoding(head) };
}

/** As `detectText`, but text in any legacy encoding passes for UTF-8. */
export function detectUnicode(head: Uint8Array): TextFormat | null {
  const encoding = markOf(head)?.[0] ?? unmarkedUtf16(head.subarray(0, SAMPLE)) ?? 'UTF-8';
  const format = formatIn(head, encoding);
  const sample = head.subarray(format.start, format.start + SAMPLE);
  return readsAsText(decodeAs(sample, encoding)) ? format : null;
}

/** The format of a file whose encoding is known. */
export function formatIn(head: Uint8Array, encoding: Encoding): TextFormat {
  const [marked, mark = []] = markOf(head) ?? [];
  const start = marked === encoding ? mark.length : 0;
  const sample = decodeAs(head.subarray(0, SAMPLE), unitOf(encoding) > 1 ? encoding : 'UTF-8');
  return { encoding, start, lineEnd: /\r./s.test(sample) && !sample.includes('\n') ? '\r' : '\n' };
}

function unmarkedUtf16(sample: Uint8Array): Encoding | null {
  // Spaces, digits and line ends put a zero into one half of their unit, in any script.
  const zeros = [0, 0];
  sample.forEach((byte, at) => byte === 0 && zeros[at & 1]++);
  const few = Math.min(...zeros);
  const many = Math.max(...zeros);
  if (many >= Math.max(2, sample.length / 20) && few * 8 <= many)
    return zeros[1] > zeros[0] ? 'UTF-16LE' : 'UTF-16BE';

  // Chinese and Japanese have few of those, but their full stops hold control bytes.
  if (!sample.some((byte) => byte < 0x09) || isMostlyUtf8(sample)) return null;
  const fits = (encoding: Encoding) => {
    const text = decodeAs(sample, encoding);
    return /[ \n、。，]/.test(text) && text.replace(EVERYDAY, '').length <= text.length / 50;
  };
  return (['UTF-16LE', 'UTF-16BE'] as const).find(fits) ?? null;
}

/** It has only ASCII's bytes, and an escape that turns to Japanese. */
function isIso2022Jp(head: Uint8Array): boolean {
  const turns = (byte: number, at: number) =>
    byte === 0x1b && head[at + 1] === 0x24 && (head[at + 2] | 2) === 0x42;
  return head.includes(0x1b) && head.some(turns) && head.every((byte) => byte < 0x80);
}

/** Other encodings seldom form valid UTF-8 by chance, so a few stray bytes do not count. */
function isMostlyUtf8(head: Uint8Array): boolean {
  // The end may fall inside a character.
  const text = decodeAs(head, 'UTF-8').replace(head.length < SAMPLE ? /$/ : /\ufffd$/, '');
  let stray = 0;
  let valid = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0xfffd) stray++;
    else if (code > 0x7f) valid++;
  }
  return stray * 3 <= valid * 2;
}

function readsAsText(text: string): boolean {
  let odd = 0;
  let zeros = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0) zeros++;
    // Logs hold bells, backspaces and colour escapes, and DOS files end with 0x1A.
    if (code < 0x07 || (code > 0x0d && code < 0x20 && code !== 0x1a && code !== 0x1b)) odd++;
  }
  // A crash can leave a stray zero in text.
  return odd <= Math.max(1, text.length / 20) && zeros <= Math.max(1, text.length / 1000);
}
