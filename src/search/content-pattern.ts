/** Literal text as it may be stored: in either normal form, as UTF-8 or as Windows-1252. */
import { decodeAs } from '../files/encoding.js';
import { hasCapital } from './fuzzy.js';

const hex = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
const anyOf = (choices: string[]) => `(?:${[...new Set(choices)].join('|')})`;

export class ContentPattern {
  readonly exactCase: boolean;
  #needle: string;

  constructor(private readonly text: string) {
    this.exactCase = hasCapital(text);
    this.#needle = this.#comparable(text);
  }

  /** Arguments for either engine. `regex` is how it takes a pattern of bytes. */
  argumentsFor(regex: (pattern: string) => string[]): string[] {
    const blind = this.exactCase ? [] : ['-i'];
    return [
      ...blind,
      ...(/^[ -~]*$/.test(this.text) ? ['-F', '-e', this.text] : regex(this.#bytePattern())),
    ];
  }

  /** Where the text stands in a line, or -1. */
  indexIn(line: string): number {
    return this.#comparable(line).indexOf(this.#needle);
  }

  #comparable(text: string): string {
    return (this.exactCase ? text : text.toLowerCase()).normalize('NFC');
  }

  #bytePattern(): string {
    const spellings = [...this.text.normalize('NFC')].map((character) => {
      const upper = character.toUpperCase();
      return this.exactCase || [...upper].length > 1 ? [character] : [character, upper];
    });
    const encoder = new TextEncoder();
    const utf8 = spellings.map((each) =>
      anyOf(
        each
          .flatMap((character) => [character, character.normalize('NFD')])
          .map((form) => hex(encoder.encode(form))),
      ),
    );

    const legacy = decodeAs(
      Uint8Array.from({ length: 256 }, (_none, byte) => byte),
      'Windows-1252',
    );
    const bytes = spellings.map((each) =>
      each.map((character) => legacy.indexOf(character)).filter((byte) => byte >= 0),
    );
    if (bytes.some((each) => each.length === 0)) return utf8.join('');
    // These bytes also occur inside UTF-8 characters; their neighbours tell the two apart.
    const [first, last] = [bytes[0][0], bytes[bytes.length - 1][0]];
    const before = first >= 0x80 && first < 0xc0 ? '(?:^|[\\x01-\\x09\\x0b-\\x7f])' : '';
    const after = last >= 0xc0 ? '(?:$|[^\\x80-\\xbf\\n])' : '';
    return `${utf8.join('')}|${before}${bytes.map((each) => anyOf(each.map((byte) => hex([byte])))).join('')}${after}`;
  }
}
