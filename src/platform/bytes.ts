/**
 * Bytes as text without loss: a byte that is not part of valid UTF-8 becomes the lone surrogate
 * U+DC00 + byte. Such text must not reach GTK or GIO, which take valid UTF-8 only.
 */
const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

const STRAY_BYTE = /[\udc80-\udcff]/u;

export function decodeLossless(bytes: Uint8Array): string {
  try {
    return strict.decode(bytes);
  } catch {
    if (bytes.length === 1) return String.fromCharCode(0xdc00 + bytes[0]);
    // Halving keeps the valid parts on the fast path. A cut never falls inside a character.
    const cut = boundaryNear(bytes, bytes.length >> 1);
    return decodeLossless(bytes.subarray(0, cut)) + decodeLossless(bytes.subarray(cut));
  }
}

function boundaryNear(bytes: Uint8Array, middle: number): number {
  for (let start = middle; start >= 0 && start > middle - 4; start--) {
    if (bytes[start] >> 6 === 0b10) continue;
    if (start > 0) return start;
    const length = Math.max(1, Math.clz32(~bytes[0] << 24));
    return length < bytes.length ? Math.max(length, middle) : 1;
  }
  return middle;
}

export function encodeLossless(text: string): Uint8Array {
  if (!STRAY_BYTE.test(text)) return encoder.encode(text);
  return Uint8Array.from(
    [...text].flatMap((character) =>
      STRAY_BYTE.test(character)
        ? character.charCodeAt(0) - 0xdc00
        : [...encoder.encode(character)],
    ),
  );
}

export function concatBytes(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** The array itself if it has that length, or else a copy with room to spare. */
export function withRoom<T extends Uint8Array | Int32Array | Float64Array>(
  array: T,
  length: number,
): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(length * 2);
  larger.set(array);
  return larger;
}

export const viewOf = (bytes: Uint8Array) =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A character for each byte, so that signatures can be looked for as text. */
export function latin1Of(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += Reflect.apply(
      String.fromCharCode,
      null,
      bytes.length > 8192 ? bytes.subarray(at, at + 8192) : bytes,
    ) as string;
  return text;
}

/** As PNG and zip compute it. It is slow, and so for short texts only. */
export function crc32Of(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
