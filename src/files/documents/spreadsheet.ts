/** The cells of Excel's and OpenDocument's spreadsheets, as text. */
import { OFFICE_OPEN, OPEN_DOCUMENT, textOfMarkup } from './markup.js';
import { type Parts, resolvePart } from './parts.js';
import { attributeIn, elementsNamed } from './xml.js';

const MAX_COLUMNS = 16_384;
const DAY = 86_400;
/** Of Excel's own formats, those for dates and times, with the ones for East Asia. */
const isDateFormat = (id: number) =>
  (id >= 14 && id <= 22) ||
  (id >= 27 && id <= 36) ||
  (id >= 45 && id <= 47) ||
  (id >= 50 && id <= 58);

export interface Row {
  /** From 1. */
  number: number;
  cells: string[];
}

export interface Sheet {
  name: string;
  /** Only those that hold anything. */
  rows: Iterable<Row>;
}

/** The attributes and the insides of each element of that name. Such elements must not nest. */
function* elementsIn(xml: string, name: string): Generator<[attributes: string, inside: string]> {
  const pattern = new RegExp(`<((?:\\w+:)?(?:${name}))((?:\\s[^<>]*?)?)(?:/>|>([^]*?)</\\1>)`, 'g');
  for (const [, , attributes, inside = ''] of xml.matchAll(pattern)) yield [attributes, inside];
}

const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

type NumberStyle = 'number' | 'percent' | 'date' | 'duration';

function styleOf(id: number, code = ''): NumberStyle {
  if (id === 46 || /\[(h+|m+|s+)\]/i.test(code)) return 'duration';
  // Quoted text, escaped letters, colours and currencies are no codes.
  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi, '');
  if (code ? /[dmyhs]/i.test(bare) : isDateFormat(id)) return 'date';
  return id === 9 || id === 10 || bare.includes('%') ? 'percent' : 'number';
}

function numberStylesOf(xml: string): NumberStyle[] {
  const idIn = (attributes: string) => Number(attributeIn(attributes, 'numFmtId'));
  const codes = new Map(
    [...elementsNamed(xml, 'numFmt')].map((each) => [idIn(each), attributeIn(each, 'formatCode')]),
  );
  const [[, formats] = ['', '']] = elementsIn(xml, 'cellXfs');
  return [...elementsNamed(formats, 'xf')].map((each) =>
    styleOf(idIn(each), codes.get(idIn(each))),
  );
}

/** Dates are written as ISO 8601 does, which reads the same in every country. */
function textOfNumber(value: number, style: NumberStyle, startsIn1904: boolean): string {
  // A spreadsheet shows no more digits, and the rest are the noise of binary fractions.
  const rounded = (number: number) => String(Number(number.toPrecision(15)));
  if (style === 'percent') return `${rounded(value * 100)}%`;
  if (style === 'number' || !(value >= 0 && value < 2_958_466)) return rounded(value);
  // Excel takes 1900 for a leap year.
  const start = startsIn1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, value < 61 ? 31 : 30);
  const seconds = Math.round(value * DAY);
  const [day, clock] = new Date(start + seconds * 1000).toISOString().slice(0, 19).split('T');
  const time = clock.replace(/:00$/, '');
  if (style === 'duration') return Math.floor(seconds / 3600) + time.slice(2);
  return value < 1 ? time : seconds % DAY === 0 ? day : `${day} ${time}`;
}

const columnOf = (reference: string) =>
  [...reference.replace(/\d+$/, '')].reduce(
    (sum, letter) => sum * 26 + letter.charCodeAt(0) - 64,
    0,
  ) - 1;

function* excelSheets(parts: Parts): Generator<Sheet> {
  const workbook = parts.xmlOf('xl/workbook.xml');
  const startsIn1904 = /date1904="(1|true)"/.test(workbook);
  const stringIn = (xml: string) =>
    oneLine(textOfMarkup(xml, OFFICE_OPEN).replaceAll('_x000D_', ''));
  const strings = Array.from(elementsIn(parts.xmlOf('xl/sharedStrings.xml'), 'si'), ([, xml]) =>
    stringIn(xml),
  );
  const styles = numberStylesOf(parts.xmlOf('xl/styles.xml'));

  function textOfCell(attributes: string, inside: string): string {
    const type = attributeIn(attributes, 't') ?? 'n';
    const value = /<(?:\w+:)?v>([^<]*)/.exec(inside)?.[1] ?? '';
    if (type === 's') return strings[Number(value)] ?? '';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    if (type !== 'n' || !value) return stringIn(inside);
    return textOfNumber(
      Number(value),
      styles[Number(attributeIn(attributes, 's'))] ?? 'number',
      startsIn1904,
    );
  }

  function* rowsOf(part: string): Generator<Row> {
    let number = 0;
    for (const [attributes, row] of elementsIn(parts.xmlOf(part), 'row')) {
      number = Number(attributeIn(attributes, 'r') ?? number + 1);
      const cells: string[] = [];
      let column = -1;
      for (const [cell, inside] of elementsIn(row, 'c')) {
        const reference = attributeIn(cell, 'r');
        column = reference ? columnOf(reference) : column + 1;
        const text = inside && textOfCell(cell, inside);
        if (text && column < MAX_COLUMNS) cells[column] = text;
      }
      if (cells.length > 0)
        yield { number, cells: Array.from(cells, (cell: string | undefined) => cell ?? '') };
    }
  }

  const relations = [...elementsNamed(parts.xmlOf('xl/_rels/workbook.xml.rels'), 'Relationship')];
  const targets = new Map(
    relations.map((each) => [attributeIn(each, 'Id'), attributeIn(each, 'Target')]),
  );
  for (const sheet of elementsNamed(workbook, 'sheet')) {
    const part = resolvePart('xl/workbook.xml', targets.get(attributeIn(sheet, 'id')) ?? '');
    yield { name: attributeIn(sheet, 'name') ?? '', rows: rowsOf(part) };
  }
}

/** It stores each cell as it is shown, and equal neighbours only once. */
function* openDocumentRows(table: string): Generator<Row> {
  const repeats = (attributes: string, what: string) =>
    Number(attributeIn(attributes, `number-${what}-repeated`) ?? 1);
  let number = 1;
  for (const [attributes, row] of elementsIn(table, 'table-row')) {
    const cells: string[] = [];
    let column = 0;
    for (const [cell, inside] of elementsIn(row, 'table-cell|covered-table-cell')) {
      const withoutComment = inside.replace(/<office:annotation[^]*<\/office:annotation>/, '');
      const text = oneLine(textOfMarkup(withoutComment, OPEN_DOCUMENT));
      const end = Math.min(column + repeats(cell, 'columns'), MAX_COLUMNS);
      while (text && cells.length < end) cells.push(cells.length < column ? '' : text);
      column = end;
    }
    const count = repeats(attributes, 'rows');
    for (let step = 0; cells.length > 0 && step < count; step++)
      yield { number: number + step, cells };
    number += count;
  }
}

export function* sheetsOf(parts: Parts): Generator<Sheet> {
  if (parts.namesLike(/^xl\/workbook\.xml$/).length > 0) return yield* excelSheets(parts);
  for (const [attributes, table] of elementsIn(parts.xmlOf('content.xml'), 'table'))
    yield { name: attributeIn(attributes, 'name') ?? '', rows: openDocumentRows(table) };
}
