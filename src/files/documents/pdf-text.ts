/**
 * A page's text in the order in which it is read. Poppler turns the letters of each right-to-left
 * word, and marks what it has turned, but leaves the words around it in other orders.
 */
import { type Page, textBetween } from './pdf.js';

const TURNED = /(\u202b[^\u202c]*\u202c)/;
/** On a page that is mostly right-to-left, every word is marked, and so is what reads the other way in it. */
const MARKED_WORD = /\u202b((?:\u202a[^\u202c]*\u202c|[^\u202c])*)\u202c( ?)/g;
const RIGHT_TO_LEFT =
  /[\u0590-\u05ff\u0600-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

const isRightToLeft = (word: string) => RIGHT_TO_LEFT.test(word);
const isLeftToRight = (word: string) => !isRightToLeft(word) && /\p{L}/u.test(word);

/** Reverses each stretch that begins and ends with a word of one direction, and holds none of the other. */
function reverseRuns(
  words: string[],
  isEnd: (word: string) => boolean,
  breaks: (word: string) => boolean,
): string[] {
  const result = [...words];
  for (let first = 0; first < words.length; first++) {
    if (!isEnd(words[first])) continue;
    let last = first;
    for (let at = first; at < words.length && !breaks(words[at]); at++)
      if (isEnd(words[at])) last = at;
    result.splice(first, last - first + 1, ...words.slice(first, last + 1).reverse());
    first = last;
  }
  return result;
}

/** Its words come from left to right. */
function lineOfLeftToRightPage(line: string): string {
  if (!TURNED.test(line)) return line;
  const words = line.split(' ').map((word) => word.split(TURNED).reverse().join(''));
  const isMostlyTurned = words.filter(isRightToLeft).length >= words.filter(isLeftToRight).length;
  const inOrder = isMostlyTurned
    ? reverseRuns(words.reverse(), isLeftToRight, isRightToLeft)
    : reverseRuns(words, isRightToLeft, isLeftToRight);
  return inOrder.join(' ');
}

/** Its words come from right to left, but each is followed by the space that belongs before it. */
function lineOfRightToLeftPage(line: string): string {
  const found = [...line.matchAll(MARKED_WORD)];
  const spaced = found.map(([, word, space], at) => {
    // Poppler leaves the last word's out.
    const isApart = at === found.length - 1 ? /[\p{L}\p{N}]/u.test(word) : space;
    return isApart ? ` ${word}` : word;
  });
  return reverseRuns(spaced.join('').trim().split(' '), isLeftToRight, isRightToLeft).join(' ');
}

function linesOf(page: Page): string[] {
  const [width, height] = page.get_size();
  const text = textBetween(page, [0, 0], [width, height]);
  if (/\S/.test(text.replace(MARKED_WORD, ''))) return text.split('\n').map(lineOfLeftToRightPage);
  // Such a page begins at the top right. One of the lower corners reaches its last block.
  const [one, other] = [0, width].map((end) => textBetween(page, [width, 0], [end, height]));
  return (one.length > other.length ? one : other).split('\n').map(lineOfRightToLeftPage);
}

/** As one line, since a PDF knows only where its lines end, and a phrase may run across that. */
export function textOfPage(page: Page): string {
  return (
    linesOf(page)
      .join('\n')
      .replace(/[\u200e\u200f\u202a-\u202e\r]/g, '')
      .normalize('NFKC')
      // A soft hyphen is found both by the whole word and with a hyphen.
      .replace(/(?<=\p{L})[-\u2010\u00ad] ?\n(?=\p{L})/gu, '\u00ad')
      // Chinese and Japanese break lines inside words.
      .replace(/(?<=[\u3000-\u30ff\u4e00-\u9fff])\n(?=[\u3000-\u30ff\u4e00-\u9fff])/g, '')
      .replaceAll('\n', ' ')
  );
}
