/** The text of marked-up parts, as it reads. Notes and comments follow it, and so break no sentence. */
import { eventsOf, withoutPrefix } from './xml.js';

/** Each list holds names of elements, without their prefixes. */
export interface Dialect {
  /** Only text inside these is shown. */
  texts: string[];
  paragraphs: string[];
  /** Empty elements that stand for a character. */
  characters: Record<string, string | undefined>;
  asides: string[];
  hidden: string[];
}

export const OFFICE_OPEN: Dialect = {
  texts: ['t', 'text', 'v'],
  paragraphs: ['p', 'si', 'text', 'v'],
  characters: { tab: '\t', br: ' ', cr: ' ', noBreakHyphen: '\u2011' },
  asides: ['txbxContent', 'drawing'],
  // Stand-ins for older programs, readings of Japanese words, tab stops, and the numbers of charts.
  hidden: ['Fallback', 'rPh', 'rt', 'tabs', 'tabLst', 'moveFrom', 'numCache'],
};

export const OPEN_DOCUMENT: Dialect = {
  texts: ['p', 'h'],
  paragraphs: ['p', 'h'],
  characters: { tab: '\t', s: ' ', 'line-break': ' ' },
  asides: ['annotation', 'note', 'frame', 'custom-shape'],
  hidden: [
    'tracked-changes',
    'note-citation',
    'creator',
    'date',
    'creator-initials',
    'ruby-text',
    'binary-data',
  ],
};

export const XHTML: Dialect = {
  texts: ['body'],
  paragraphs: 'p div li dt dd tr blockquote pre figcaption h1 h2 h3 h4 h5 h6'.split(' '),
  characters: { br: ' ', td: '\t', th: '\t' },
  asides: ['aside'],
  hidden: ['script', 'style', 'rt', 'rp'],
};

/** With a line feed after each paragraph. */
export function textOfMarkup(xml: string, dialect: Dialect): string {
  const { texts, paragraphs, characters, asides, hidden } = dialect;
  const open = [''];
  let closed = '';
  let textDepth = 0;
  let hiddenDepth = 0;
  const write = (text: string) => (open[open.length - 1] += text);
  for (const event of eventsOf(xml)) {
    if (event.type === 'text') {
      // Line ends in the source are no line ends on the page.
      if (textDepth > 0 && hiddenDepth === 0) write(event.text.replace(/[ \t]*[\r\n]\s*/g, ' '));
      continue;
    }
    const name = withoutPrefix(event.name);
    const step = event.type === 'open' ? 1 : -1;
    if (hidden.includes(name)) hiddenDepth += step;
    if (hiddenDepth > 0) continue;
    if (texts.includes(name)) textDepth += step;
    if (step > 0 && asides.includes(name)) open.push('');
    else if (asides.includes(name) && open.length > 1) closed += `${open.pop()}\n`;
    if (step > 0 && Object.hasOwn(characters, name)) write(characters[name] ?? '');
    else if (step < 0 && paragraphs.includes(name)) write('\n');
  }
  return `${open.join('\n')}\n${closed}`.normalize();
}
