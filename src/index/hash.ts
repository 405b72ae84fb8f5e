/** Quick hashes, against chance and not against an enemy. Stored files depend on their values. */

const WORD = 2 ** 32;

function stirred(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x7a3d5c29);
  return mixed ^ (mixed >>> 15);
}

/** A whole number from 1 to 2^53, which can be the seed for more bytes. */
export function hashOf(seed: number, bytes: Uint8Array, start = 0, end = bytes.length): number {
  let low = seed | 0;
  let high = ~(seed / WORD);
  for (let at = start; at < end; at++) {
    low = stirred(low + bytes[at] + 1);
    high = Math.imul(high ^ low, 0x4f1bbcdd) + (high >>> 13);
  }
  return (stirred(high) >>> 11) * WORD + (stirred(low ^ high) >>> 0) || 1;
}

/** It changes with any change to one word of the bytes, which must start at a multiple of four. */
export function checksumOf(bytes: Uint8Array): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let sum = bytes.length;
  for (let at = 0; at < words.length; at++) sum = folded(sum, words[at]);
  for (let at = words.length * 4; at < bytes.length; at++) sum = folded(sum, bytes[at]);
  return sum;
}

function folded(sum: number, word: number): number {
  return Math.imul(((sum << 7) | (sum >>> 25)) ^ word, 0x4f1bbcdd);
}
