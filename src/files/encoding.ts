/** The encodings that text is read in, and their conversion. */
import GLib from 'gi://GLib';

const UNICODE = ['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'] as const;

/** With each one's name for iconv. */
export const SINGLE_BYTE = {
  'Windows-1252': 'CP1252',
  'Windows-1250': 'CP1250',
  'ISO-8859-2': 'ISO-8859-2',
  'Windows-1257': 'CP1257',
  'Windows-1254': 'CP1254',
  'Windows-1251': 'CP1251',
  'KOI8-U': 'KOI8-U',
  IBM866: 'CP866',
  IBM855: 'CP855',
  'ISO-8859-5': 'ISO-8859-5',
  MacCyrillic: 'MAC-CYRILLIC',
  'Windows-1253': 'CP1253',
  'Windows-1255': 'CP1255',
  'Windows-1256': 'CP1256',
  'Windows-874': 'CP874',
};

export const MULTI_BYTE = {
  'Shift-JIS': 'CP932',
  'EUC-JP': 'EUC-JP',
  GBK: 'GB18030',
  Big5: 'BIG5-HKSCS',
  'EUC-KR': 'CP949',
};

export const LEGACY = { ...SINGLE_BYTE, ...MULTI_BYTE };

/** These are met only in the names inside a zip. */
export const DOS_PAGES = {
  IBM850: 'CP850',
  IBM852: 'CP852',
  IBM775: 'CP775',
  IBM857: 'CP857',
  IBM737: 'CP737',
  IBM862: 'CP862',
};

export const ICONV_NAMES = { ...LEGACY, ...DOS_PAGES };

export type LegacyEncoding = keyof typeof LEGACY;
export type NameEncoding = keyof typeof ICONV_NAMES;
export type Encoding = (typeof UNICODE)[number] | LegacyEncoding | 'ISO-2022-JP';

export const ENCODINGS = [...UNICODE, ...Object.keys(LEGACY)].flatMap((each) =>
  each === 'EUC-JP' ? [each, 'ISO-2022-JP'] : each,
) as Encoding[];

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const LONGEST_CHARACTER = 4;
const CODES_PER_CALL = 8192;

/** How many bytes the encoding's smallest character has. */
export function unitOf(encoding: Encoding | NameEncoding): number {
  return encoding.startsWith('UTF-32') ? 4 : encoding.startsWith('UTF-16') ? 2 : 1;
}

/** Null unless all of it can be converted. */
function convert(bytes: Uint8Array, from: string, to: string): Uint8Array | null {
  try {
    const [converted, read] = GLib.convert(bytes, to, from);
    return read === bytes.length ? converted : null;
  } catch {
    return null;
  }
}

/** Null if the encoding cannot hold the text. */
export function encodeAs(text: string, encoding: LegacyEncoding): Uint8Array | null {
  return convert(new TextEncoder().encode(text), 'UTF-8', LEGACY[encoding]);
}

/** Never fails: what makes no sense becomes U+FFFD. */
export function decodeAs(bytes: Uint8Array, encoding: Encoding | NameEncoding): string {
  if (encoding === 'UTF-8' || bytes.length === 0) return utf8.decode(bytes);
  if (encoding === 'ISO-2022-JP') return decodeAs(asEucJp(bytes), 'EUC-JP');
  if (unitOf(encoding) > 1) return decodeWide(bytes, unitOf(encoding), encoding.endsWith('LE'));
  const whole = convert(bytes, ICONV_NAMES[encoding as NameEncoding], 'UTF-8');
  return whole ? utf8.decode(whole) : decodeDamaged(bytes, encoding as NameEncoding);
}

/** ISO-2022-JP has the same codes in seven bits, with escapes that say which bytes are meant so. */
function asEucJp(bytes: Uint8Array): Uint8Array {
  const result: number[] = [];
  let set = '';
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === 0x1b && (bytes[at + 1] === 0x24 || bytes[at + 1] === 0x28))
      set = String.fromCharCode(bytes[++at], bytes[++at]);
    else if (byte > 0x20 && set === '(I') result.push(0x8e, byte | 0x80);
    else result.push(byte > 0x20 && set.startsWith('$') ? byte | 0x80 : byte);
  }
  return Uint8Array.from(result);
}

function decodeWide(bytes: Uint8Array, unit: number, isLittle: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at + unit <= bytes.length;) {
    const codes: number[] = [];
    for (; codes.length < CODES_PER_CALL && at + unit <= bytes.length; at += unit) {
      const code = unit === 2 ? view.getUint16(at, isLittle) : view.getUint32(at, isLittle);
      codes.push(code > 0x10ffff ? 0xfffd : code);
    }
    text += String.fromCodePoint(...codes);
  }
  return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
}

/** Goes character by character, since iconv gives up at the first byte that is wrong. */
function decodeDamaged(bytes: Uint8Array, encoding: NameEncoding): string {
  const known = new Map<number, string | null>();
  const characterAt = (start: number, length: number) => {
    let key = 0;
    for (let at = start; at < start + length; at++) key = key * 256 + bytes[at];
    if (!known.has(key)) {
      const converted = convert(bytes.slice(start, start + length), ICONV_NAMES[encoding], 'UTF-8');
      known.set(key, converted && utf8.decode(converted));
    }
    return known.get(key);
  };
  const longest = encoding in MULTI_BYTE ? LONGEST_CHARACTER : 1;
  const parts: string[] = [];
  for (let at = 0; at < bytes.length;) {
    let character = characterAt(at, 1);
    let length = 1;
    while (!character && length < longest && bytes[at + length] >= 0x30)
      character = characterAt(at, ++length);
    parts.push(character || '\ufffd');
    at += character ? length : 1;
  }
  return parts.join('');
}

/** Where the last character that is surely whole ends, in a piece from the middle of a file. */
export function lastBoundary(bytes: Uint8Array, encoding: Encoding): number {
  const unit = unitOf(encoding);
  if (unit > 1 || encoding in SINGLE_BYTE) return bytes.length - (bytes.length % unit);
  let end = bytes.length;
  // Each line begins anew in ASCII.
  if (encoding === 'ISO-2022-JP') return bytes.lastIndexOf(0x0a) + 1 || end;
  if (encoding === 'UTF-8') {
    while (end > bytes.length - 3 && bytes[end - 1] >> 6 === 0b10) end--;
    return bytes[end - 1] >= 0xc0 ? end - 1 : bytes.length;
  }
  // No byte below the digits is ever part of a longer character.
  while (end > 0 && bytes[end - 1] >= 0x30) end--;
  return end || bytes.length;
}

/** Makes every line end, CRLF and CR too, a line feed. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r\r?\n|\r/g, '\n');
}
