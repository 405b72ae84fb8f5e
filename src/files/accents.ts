/** Letters without their accents. */
import { ACCENTS } from './order.js';

/** Unicode does not take these apart: it counts their strokes and hooks as part of the letter. */
const WHOLE_LETTERS = new Map(
  'łl ŀl øo đd ðd ħh ŧt ıi ɨi ƀb ɓb ɗd ǥg ƙk ŋn ƴy ƶz əe ßss æae œoe þth ςσ'
    .split(' ')
    .map((pair) => [pair[0], pair.slice(1)]),
);

/** Unicode takes these apart, but to their readers they are letters of their own. */
const OWN_LETTERS = /[иИуУ]\u0306|[іІ]\u0308|[гГкК]\u0301|[\u3041-\u30ff][\u3099\u309a]/g;

/** A character, with the mark that may make another letter of it. */
export const LETTER =
  /[^](?:(?<=[\u0400-\u04ff])[\u0301\u0306\u0308]|[\u3099\u309a\uff9e\uff9f])?/gu;

const known = new Map<string, string>();

/** Of one `LETTER`. It keeps its case, and may become several characters, or none. */
export function withoutAccents(character: string): string {
  let plain = known.get(character);
  if (plain === undefined) {
    const apart = character.normalize('NFKD').replace(OWN_LETTERS, (own) => own.normalize());
    const parts = [...apart.replace(ACCENTS, '')].map((part) => {
      const small = WHOLE_LETTERS.get(part.toLowerCase());
      return small && part !== part.toLowerCase() ? small.toUpperCase() : (small ?? part);
    });
    known.set(character, (plain = parts.join('').replace(/[‘’]/, "'").replace(/[‐‑–]/, '-')));
  }
  return plain;
}

/** Latin, Greek and Cyrillic letters, and dashes and apostrophes. */
const BLOCKS = [
  [0x21, 0x7e],
  [0xc0, 0x259],
  [0x386, 0x4ff],
  [0x1e00, 0x1ffc],
  [0x2010, 0x2019],
];

/** Whether `spellingsOf` knows the character. */
export function hasSpellings(character: string): boolean {
  const code = character.charCodeAt(0);
  return BLOCKS.some(([first, last]) => code >= first && code <= last);
}

let spellings: Map<string, string[]> | undefined;

/** The characters that are `plain` once their accents are gone. */
export function spellingsOf(plain: string): string[] {
  if (!spellings) {
    spellings = new Map();
    for (const [first, last] of BLOCKS) {
      for (let code = first; code <= last; code++) {
        const character = String.fromCharCode(code);
        const key = withoutAccents(character);
        spellings.set(key, [...(spellings.get(key) ?? []), character]);
      }
    }
  }
  return spellings.get(plain) ?? [];
}
