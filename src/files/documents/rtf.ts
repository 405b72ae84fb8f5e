/** The text of a Rich Text file. */
import { latin1Of } from '../../platform/bytes.js';
import { decodeAs, ICONV_NAMES, type NameEncoding } from '../encoding.js';

const TOKEN = /\\([a-zA-Z]+)(-?\d+)? ?|\\'([\da-fA-F]{2})|\\([^])|([{}])|[\r\n]+|([^\\{}\r\n]+)/y;

const CHARACTERS = new Map(
  Object.entries({
    par: '\n',
    sect: '\n',
    page: '\n',
    row: '\n',
    '\n': '\n',
    '\r': '\n',
    line: ' ',
    tab: '\t',
    cell: '\t',
    emdash: '—',
    endash: '–',
    bullet: '•',
    lquote: '‘',
    rquote: '’',
    ldblquote: '“',
    rdblquote: '”',
    emspace: ' ',
    enspace: ' ',
    '~': '\u00a0',
    _: '\u2011',
  }),
);
/** Groups that hold no text for the reader. So does any that begins with `\*`, but for the asides. */
const HIDDEN = new Set(
  'fonttbl colortbl stylesheet info pict fldinst listtext pntext nonshppict shprslt sp'.split(' '),
);
const ASIDES = new Set(
  'footnote annotation shptxt header footer headerl headerr headerf footerl footerr footerf'.split(
    ' ',
  ),
);
/** These begin with `\*` too, and hold text further in. */
const CONTAINERS = new Set(['shpinst', 'ud']);
/** The code page of each of Windows' character sets. */
const CHARSETS: Record<number, number | undefined> = {
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
};

function encodingOfPage(page: number | undefined): NameEncoding | undefined {
  if (page === 936 || page === 950) return page === 936 ? 'GBK' : 'Big5';
  return (Object.keys(ICONV_NAMES) as NameEncoding[]).find(
    (each) => ICONV_NAMES[each] === `CP${page}`,
  );
}

interface Group {
  /** Where its text goes; null for nowhere. */
  output: { text: string } | null;
  font: number;
  /** How many characters follow each `\u` for programs that do not know it. */
  fallbacks: number;
}

class Parser {
  readonly outputs = [{ text: '' }];
  #group: Group = { output: this.outputs[0], font: -1, fallbacks: 1 };
  #outer: Group[] = [];
  #encoding: NameEncoding = 'Windows-1252';
  #fonts = new Map<number, NameEncoding | undefined>();
  /** Not decoded yet, since a character may have several. */
  #bytes: number[] = [];
  #toSkip = 0;
  #isStarred = false;

  addByte(byte: number): void {
    if (this.#toSkip > 0) this.#toSkip--;
    else if (this.#group.output) this.#bytes.push(byte);
  }

  enterOrLeave(brace: string): void {
    this.flush();
    this.#toSkip = 0;
    if (brace === '{') this.#outer.push({ ...this.#group });
    else this.#group = this.#outer.pop() ?? this.#group;
  }

  command(word: string, value: number): void {
    this.flush();
    const group = this.#group;
    const isStarred = this.#isStarred;
    this.#isStarred = word === '*';
    if (ASIDES.has(word) && group.output) this.outputs.push((group.output = { text: '' }));
    else if (
      HIDDEN.has(word) ||
      (isStarred && !CONTAINERS.has(word)) ||
      (word === 'deleted' && value)
    )
      group.output = null;
    else if (word === 'ansicpg') this.#encoding = encodingOfPage(value) ?? this.#encoding;
    else if (word === 'f' || word === 'deff') group.font = value;
    else if (word === 'fcharset') this.#fonts.set(group.font, encodingOfPage(CHARSETS[value]));
    else if (word === 'uc') group.fallbacks = value;
    else this.#write(word === 'u' ? String.fromCharCode(value) : (CHARACTERS.get(word) ?? ''));
    if (word === 'u') this.#toSkip = group.fallbacks;
  }

  flush(): void {
    if (this.#bytes.length === 0) return;
    const encoding = this.#fonts.get(this.#group.font) ?? this.#encoding;
    const bytes = Uint8Array.from(this.#bytes.splice(0));
    this.#write(bytes.every((byte) => byte < 0x80) ? latin1Of(bytes) : decodeAs(bytes, encoding));
  }

  #write(text: string): void {
    if (this.#group.output) this.#group.output.text += text;
  }
}

/** With a line feed after each paragraph. Notes and comments follow the rest. */
export function textOfRtf(bytes: Uint8Array): string {
  const source = latin1Of(bytes);
  const parser = new Parser();
  TOKEN.lastIndex = 0;
  for (let token; (token = TOKEN.exec(source));) {
    const [, word, value = '1', hex, symbol, brace, plain = ''] = token as (string | undefined)[];
    if (word === 'bin') TOKEN.lastIndex += Math.max(0, Number(value));
    else if (hex) parser.addByte(parseInt(hex, 16));
    else if (symbol && '\\{}'.includes(symbol)) parser.addByte(symbol.charCodeAt(0));
    else if (word ?? symbol) parser.command(word ?? symbol ?? '', Number(value));
    else if (brace) parser.enterOrLeave(brace);
    for (let at = 0; at < plain.length; at++) parser.addByte(plain.charCodeAt(at));
  }
  parser.flush();
  return parser.outputs
    .map(({ text }) => text)
    .join('\n')
    .normalize();
}
