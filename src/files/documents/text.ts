/** The text of documents. It blocks, and so is for helper processes only. */
import type Gio from 'gi://Gio';

import { latin1Of } from '../../platform/bytes.js';
import { decodeAs } from '../encoding.js';
import { OFFICE_OPEN, OPEN_DOCUMENT, textOfMarkup, XHTML } from './markup.js';
import { Parts, resolvePart } from './parts.js';
import { textOfPage } from './pdf-text.js';
import { openPdf } from './pdf.js';
import { textOfRtf } from './rtf.js';
import { sheetsOf } from './spreadsheet.js';
import { attributeIn, elementsNamed } from './xml.js';

/** In bytes, of a file that is read whole. */
const MAX_BYTES = 128 << 20;

/** The body comes before all that is beside it. */
const OFFICE_OPEN_PARTS = [
  /^word\/document\d*\.xml$|^ppt\/slides\/\w+\.xml$/,
  /^word\/(footnotes|endnotes|comments|header|footer)\d*\.xml$|^ppt\/(notesSlides|comments)\/\w+\.xml$/,
  /^xl\/(comments\d*|(comments|threadedComments|drawings)\/\w+)\.xml$/,
  /^\w+\/(diagrams\/data|charts\/chart)\d*\.xml$/,
];
const OPEN_DOCUMENT_PARTS = [/^(content|styles)\.xml$/, /\/content\.xml$/];

export interface DocumentPart {
  /** With a line feed after each paragraph. */
  text: string;
  page?: number;
}

function* partsOfPdf(file: Gio.File): Generator<DocumentPart> {
  const document = openPdf(file);
  for (let index = 0; index < document.get_n_pages(); index++)
    yield { text: textOfPage(document.get_page(index)), page: index + 1 };
}

/** In the order of reading. */
function chaptersOf(parts: Parts): string[] {
  const [root = ''] = elementsNamed(parts.xmlOf('META-INF/container.xml'), 'rootfile');
  const name = attributeIn(root, 'full-path') ?? '';
  const book = parts.xmlOf(name);
  const items = new Map(
    [...elementsNamed(book, 'item')].map((each) => [
      attributeIn(each, 'id'),
      attributeIn(each, 'href'),
    ]),
  );
  return [...elementsNamed(book, 'itemref')].map((each) => {
    const address = items.get(attributeIn(each, 'idref')) ?? '';
    return resolvePart(name, address.replace(/(%[\da-f]{2})+/gi, decodeURIComponent));
  });
}

function* textsOfPackage(parts: Parts): Generator<string> {
  for (const name of chaptersOf(parts)) yield textOfMarkup(parts.xmlOf(name), XHTML);
  for (const { rows } of parts.namesLike(/^xl\/workbook\.xml$/).length > 0 ? sheetsOf(parts) : [])
    yield Array.from(rows, ({ cells }) => `${cells.join('\t')}\n`).join('');
  for (const name of OFFICE_OPEN_PARTS.flatMap((pattern) => parts.namesLike(pattern)))
    yield textOfMarkup(parts.xmlOf(name), OFFICE_OPEN);
  for (const name of OPEN_DOCUMENT_PARTS.flatMap((pattern) => parts.namesLike(pattern)))
    yield textOfMarkup(parts.xmlOf(name), OPEN_DOCUMENT);
}

function* partsOfPackage(file: Gio.File): Generator<DocumentPart> {
  const parts = new Parts(file);
  try {
    for (const text of textsOfPackage(parts)) yield { text };
  } finally {
    parts.close();
  }
}

/** The formats before 2007 keep their text plain, as UTF-16 or a byte to a letter, amid other data. */
function* partsOfOldOffice(bytes: Uint8Array): Generator<DocumentPart> {
  const lines = (text: string) => ({ text: text.replace(/[\p{C}\ufffd]+/gu, '\n') });
  yield lines(decodeAs(bytes, 'UTF-16LE'));
  yield lines(decodeAs(bytes, 'Windows-1252'));
  yield lines(decodeAs(bytes.subarray(1), 'UTF-16LE'));
}

/** Goes by what the file begins with. It throws if the document cannot be read. */
export function partsOfDocument(file: Gio.File): Iterable<DocumentPart> {
  const stream = file.read(null);
  const head = latin1Of(stream.read_bytes(1024, null).toArray());
  const size = stream.query_info('standard::size', null).get_size();
  stream.close(null);
  const whole = () => {
    if (size > MAX_BYTES) throw new RangeError('It is too large');
    return file.load_contents(null)[1];
  };
  if (head.startsWith('PK')) return partsOfPackage(file);
  if (head.startsWith('{\\rtf')) return [{ text: textOfRtf(whole()) }];
  if (head.includes('%PDF-')) return partsOfPdf(file);
  // A newer Office file that has a password is wrapped in the old format.
  if (/\.(doc|xls|ppt|pps)$/i.test(file.get_uri())) return partsOfOldOffice(whole());
  throw new RangeError('It is no document');
}
