/** Tells text from other bytes, and decodes it however it was saved. */

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE' | 'Windows-1252';

export interface TextFormat {
  encoding: Encoding;
  /** The length of the byte-order mark. */
  start: number;
}

/** UTF-32LE first, because its mark begins like that of UTF-16LE. */
const MARKS: [Encoding, number[]][] = [
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
  ['UTF-8', [0xef, 0xbb, 0xbf]],
];

/** Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

const SAMPLE = 8192;

/** The format of a file that begins with `head`; null if it is not text. */
export function detectText(head: Uint8Array): TextFormat | null {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte));
  const start = marked?.[1].length ?? 0;
  const sample = head.subarray(start, start + SAMPLE);
  const encoding = marked?.[0] ?? unmarkedUtf16(sample) ?? singleBytes(head);
  return readsAsText(decodeAs(sample, encoding)) ? { encoding, start } : null;
}

/** Spaces, digits and line ends put a zero into one half of their unit, in any script. */
function unmarkedUtf16(sample: Uint8Array): Encoding | null {
  const zeros = [0, 0];
  sample.forEach((byte, at) => byte === 0 && zeros[at & 1]++);
  const [few, many] = [Math.min(...zeros), Math.max(...zeros)];
  if (many < Math.max(2, sample.length / 20) || few * 8 > many) return null;
  return zeros[1] > zeros[0] ? 'UTF-16LE' : 'UTF-16BE';
}

/** Other encodings hardly ever form valid UTF-8 by chance, so a few stray bytes do not count. */
function singleBytes(head: Uint8Array): Encoding {
  const text = decodeAs(head, 'UTF-8');
  let [stray, valid] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0xfffd) stray++;
    else if (code > 0x7f) valid++;
  }
  return stray > valid ? 'Windows-1252' : 'UTF-8';
}

function readsAsText(text: string): boolean {
  let [odd, zeros] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0) zeros++;
    // Logs hold bells, backspaces and colour escapes, and DOS files end with 0x1A.
    if (code < 0x07 || (code > 0x0d && code < 0x20 && code !== 0x1a && code !== 0x1b)) odd++;
  }
  // A crash can leave a stray zero in text.
  return odd <= Math.max(1, text.length / 20) && zeros <= Math.max(1, text.length / 1000);
}

/** The bytes of one line feed, which are also as many as the encoding's unit has. */
export function lineFeedIn(encoding: Encoding): number[] {
  const zeros = encoding.startsWith('UTF-32')
    ? [0, 0, 0]
    : encoding.startsWith('UTF-16')
      ? [0]
      : [];
  return encoding.endsWith('BE') ? [...zeros, 0x0a] : [0x0a, ...zeros];
}

/** Never fails: what makes no sense becomes U+FFFD. */
export function decodeAs(bytes: Uint8Array, encoding: Encoding): string {
  const unit = lineFeedIn(encoding).length;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const little = encoding.endsWith('LE');
  const build = (codeAt: (offset: number) => number) => {
    let text = '';
    for (let at = 0; at + unit <= bytes.length;) {
      const codes: number[] = [];
      for (; codes.length < SAMPLE && at + unit <= bytes.length; at += unit) codes.push(codeAt(at));
      text += String.fromCodePoint(...codes);
    }
    return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
  };
  if (unit === 2) return build((at) => view.getUint16(at, little));
  if (unit === 4)
    return build((at) =>
      view.getUint32(at, little) > 0x10ffff ? 0xfffd : view.getUint32(at, little),
    );
  if (encoding === 'UTF-8') return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  return build((at) =>
    bytes[at] >> 5 === 4 ? WINDOWS_1252.charCodeAt(bytes[at] - 0x80) : bytes[at],
  );
}

/** Makes every line end, CRLF and CR too, a line feed. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r\r?\n|\r/g, '\n');
}

/** A whole file as text with line feeds; null if it is not text. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: Encoding } | null {
  const format = detectText(bytes);
  if (!format) return null;
  const { encoding, start } = format;
  return { text: withLineFeeds(decodeAs(bytes.subarray(start), encoding)), encoding };
}
