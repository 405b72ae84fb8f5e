/** The text of PDF, OpenDocument and Office files. It blocks, and so is for helper processes only. */
import type Gio from 'gi://Gio';

import { partsOfZip } from './archive/parts.js';
import { decodeAs } from './encoding.js';
import { NeedsPassword, openPdf } from './pdf.js';

/** In bytes: of one unpacked part, or of a whole file in the old Office formats. */
const MAX_BYTES = 128 << 20;

export interface DocumentPart {
  /** With a line feed after each paragraph. */
  text: string;
  page?: number;
}

function* partsOfPdf(file: Gio.File): Generator<DocumentPart> {
  const document = openPdf(file);
  for (let index = 0; index < document.get_n_pages(); index++) {
    // A PDF knows only where its lines end, and a phrase may run across that.
    const text = document.get_page(index).get_text().normalize('NFKC');
    yield {
      text: text.replace(/(?<=\p{L})-\n(?=\p{Ll})/gu, '').replaceAll('\n', ' '),
      page: index + 1,
    };
  }
}

const TEXT_PARTS =
  /^(content|styles)\.xml$|^word\/(document|footnotes|endnotes|comments|header|footer)\d*\.xml$|^xl\/(sharedStrings|worksheets\/sheet|comments)\d*\.xml$|^ppt\/(slides|notesSlides)\/\w+\.xml$/;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

function textOfXml(xml: string): string {
  return (
    xml
      // Deleted text, the codes of fields and formulas, and cells that only point to a string.
      .replace(
        /<(w:delText|w:instrText|f)(?: [^<>]*)?>[^<]*<\/\1>|(?<= t="s"[^<>]*>)<v>\d+<\/v>/g,
        '',
      )
      .replace(/<\/(?:\w+:)?(?:p|h|si|c)>/g, '\n')
      .replace(/<\w+:(?:tab|br|cr|s|line-break)(?: [^<>]*)?\/?>/g, ' ')
      .replace(/<[^<>]*>/g, '')
      .replace(/&(?:#(x?[\da-f]{1,6})|(\w+));/gi, (all, code?: string, name = '') =>
        code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? all),
      )
  );
}

function* partsOfOffice(file: Gio.File): Generator<DocumentPart> {
  for (const bytes of partsOfZip(file, TEXT_PARTS, MAX_BYTES)) {
    const xml = decodeAs(bytes, 'UTF-8');
    if (!/^\ufeff?\s*</.test(xml)) throw new NeedsPassword();
    yield { text: textOfXml(xml).normalize() };
  }
}

/** The formats before 2007 keep their text plain, as UTF-16 or a byte to a letter, amid other data. */
function* partsOfOldOffice(file: Gio.File, size: number): Generator<DocumentPart> {
  if (size > MAX_BYTES) throw new RangeError('It is too large');
  const [, bytes] = file.load_contents(null);
  const lines = (text: string) => ({ text: text.replace(/[\p{C}\ufffd]+/gu, '\n') });
  yield lines(decodeAs(bytes, 'UTF-16LE'));
  yield lines(decodeAs(bytes, 'Windows-1252'));
  yield lines(decodeAs(bytes.subarray(1), 'UTF-16LE'));
}

/** Goes by what the file begins with. It throws if the document cannot be read. */
export function partsOfDocument(file: Gio.File): Generator<DocumentPart> {
  const stream = file.read(null);
  const head = String.fromCharCode(...stream.read_bytes(1024, null).toArray());
  const size = stream.query_info('standard::size', null).get_size();
  stream.close(null);
  if (head.startsWith('PK')) return partsOfOffice(file);
  if (head.includes('%PDF-')) return partsOfPdf(file);
  // A newer Office file that has a password is wrapped in the old format.
  if (/\.(doc|xls|ppt|pps)$/i.test(file.get_uri())) return partsOfOldOffice(file, size);
  throw new RangeError('It is no document');
}
