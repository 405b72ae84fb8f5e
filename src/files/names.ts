import { decodeLossless, encodeLossless } from '../platform/bytes.js';

/**
 * File names are bytes, and need not be UTF-8. Inside the program a name is a `NameId`: the bytes
 * as GIO prints them, with `\xNN` for a backslash and for all that is not printable ASCII.
 */
export type NameId = string;

const ESCAPED_RUN = /(?:\\x[0-9a-f]{2})+/g;
// Control characters, line separators, and the marks that reorder the text around them.
const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

const PRINTED_BYTES = Array.from({ length: 256 }, (_none, byte) =>
  byte >= 0x20 && byte <= 0x7e && byte !== 0x5c
    ? String.fromCharCode(byte)
    : `\\x${byte.toString(16).padStart(2, '0')}`,
);

export function idFromBytes(bytes: ArrayLike<number>): NameId {
  let id = '';
  for (let at = 0; at < bytes.length; at++) id += PRINTED_BYTES[bytes[at]];
  return id;
}

/** Of bytes that `latin1Of` has made into text. For long paths this way is far quicker. */
export const idFromLatin1 = (text: string): NameId =>
  text.replace(/[^ -[\]-~]/g, (byte) => PRINTED_BYTES[byte.charCodeAt(0)]);

/** Takes ordinary text, and the lossless text that other programs' output arrives as. */
export function idFromText(text: string): NameId {
  return /^[ -[\]-~]*$/.test(text) ? text : idFromBytes(encodeLossless(text));
}

export function bytesOf(id: NameId): Uint8Array {
  const bytes = new Uint8Array(id.length);
  let length = 0;
  for (let at = 0; at < id.length; at++) {
    const code = id.charCodeAt(at);
    bytes[length++] = code === 0x5c ? parseInt(id.slice(at + 2, (at += 3) + 1), 16) : code;
  }
  return length < bytes.length ? bytes.slice(0, length) : bytes;
}

/** The name as other programs take it. */
export function losslessTextOf(id: NameId): string {
  return id.includes('\\') ? decodeLossless(bytesOf(id)) : id;
}

/** The name as text, with U+FFFD for bytes that are not UTF-8. Never use it to find a file. */
export function textOf(id: NameId): string {
  if (!id.includes('\\')) return id;
  return id.replace(ESCAPED_RUN, (run) => {
    try {
      return decodeURIComponent(run.replaceAll('\\x', '%'));
    } catch {
      return decoder.decode(bytesOf(run));
    }
  });
}

/** Text fit for one line of a label. Each character stays one character, so offsets hold. */
export function printable(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const code = character.charCodeAt(0);
    if (code < 0x20) return String.fromCharCode(0x2400 + code);
    return code === 0x7f ? '\u2421' : '\ufffd';
  });
}

/** As C takes it. */
export const cStringOf = (id: NameId) => bytesOf(`${id}\\x00`);

/** Equal for names, or paths, that some drive takes for the same. */
export function foldedName(name: NameId): string {
  // FAT drops the dots at a name's end. A name of dots alone stays, since no name is empty.
  return textOf(name)
    .normalize()
    .toUpperCase()
    .replace(/(?<=[^./])\.+(?=\/|$)/g, '');
}
