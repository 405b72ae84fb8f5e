/** The letters of a name, as a search compares them. Stored indexes hold their masks. */
import { LETTER, withoutAccents } from './accents.js';

export interface Folded {
  codes: number[];
  /** For each code, where its character starts in the text. */
  origins: number[];
}

/** Text without accents, in any normal form. ASCII keeps its case, which marks where words start. */
export function fold(text: string, keepCase: boolean): Folded {
  const folded: Folded = { codes: [], origins: [] };
  let origin = 0;
  for (const character of text.match(LETTER) ?? []) {
    let plain = character;
    if (character > '~' || character.length > 1) {
      plain = keepCase ? withoutAccents(character) : withoutAccents(character).toLowerCase();
    }
    for (let at = 0; at < plain.length; at++) {
      folded.codes.push(plain.charCodeAt(at));
      folded.origins.push(origin);
    }
    origin += character.length;
  }
  return folded;
}

export const isUpper = (code: number) => code >= 0x41 && code <= 0x5a;
export const lower = (code: number) => (isUpper(code) ? code + 0x20 : code);

/** One bit for each letter. A name that lacks a bit of the query's cannot match. */
export function bitOf(code: number): number {
  const small = lower(code);
  return 1 << (small >= 0x61 && small <= 0x7a ? small - 0x61 : 26 + (small % 6));
}

export function maskOf(codes: number[]): number {
  return codes.reduce((mask, code) => mask | bitOf(code), 0);
}
