/** A process that compares two files: by their lines if both are text, and else by their bytes. */
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';

import { direct, firstDifference, newBlock, streamed } from '../files/contents.js';
import { localPathOf } from '../files/identity.js';
import { stopDetector } from '../files/legacy-detector.js';
import { detectUnicode } from '../files/text-format.js';
import { causeOf } from '../platform/errors.js';
import { inputLines, runToEnd, writeJson } from '../platform/helper-io.js';
import { SystemError } from '../platform/raw-file.js';
import { reading } from '../platform/reader.js';
import { MAX_LINES, MAX_TEXT_BYTES, type Outcome, type Report, type Request } from './protocol.js';
import { rowsOf } from './rows.js';
import { textsOf } from './texts.js';

const HEAD = 16_384;
const REPORT_INTERVAL = 200;
/** So that parsing one report is no pause. */
const ROWS_PER_REPORT = 500;

const { uris, sizes, seconds } = JSON.parse([...inputLines()][0]) as Request;
const files = uris.map((uri) => Gio.File.new_for_uri(uri));
const report = (news: Report) => writeJson(news);

/** Some of the kernel's files claim to be empty, and never end. */
const startsOf = (length: number) =>
  Promise.all(
    files.map((file, side) =>
      sizes[side] === 0 ? new Uint8Array(0) : reading(file, null, (read) => read(length)),
    ),
  );

async function haveEqualBytes(): Promise<boolean> {
  if (!sizes.includes(null) && sizes[0] !== sizes[1]) return false;
  let read = 0;
  let reportedAt = Date.now();
  const onEqual = (bytes: number) => {
    read += bytes;
    if (Date.now() - reportedAt < REPORT_INTERVAL) return;
    reportedAt = Date.now();
    report({ read });
  };
  const [one, other] = files.map(localPathOf);
  return !(one && other
    ? await firstDifference(direct(one, newBlock()), direct(other, newBlock()), onEqual)
    : await firstDifference(streamed(files[0], null), streamed(files[1], null), onEqual));
}

async function compare(): Promise<Outcome> {
  if (!(await startsOf(HEAD)).every(detectUnicode)) return { areEqual: await haveEqualBytes() };
  const isTooLarge = (size: number | null) => (size ?? 0) > MAX_TEXT_BYTES;
  const contents = sizes.some(isTooLarge) ? null : await startsOf(MAX_TEXT_BYTES + 1);
  if (!contents || contents.some(({ length }) => isTooLarge(length)))
    return { areEqual: await haveEqualBytes(), limit: 'bytes' };

  const [one, other] = contents;
  const areEqual = one.length === other.length && one.every((byte, at) => byte === other[at]);
  const texts = await textsOf(contents);
  if (!texts) return { areEqual };
  const forms = texts.map(({ form }) => form);
  const [left, right] = texts;
  const haveEqualLines =
    left.lines.length === right.lines.length &&
    left.lines.every((line, at) => line === right.lines[at]);
  if (haveEqualLines) return { areEqual, forms, lineEndsDiffer: left.whole !== right.whole };
  if (texts.some(({ lines }) => lines.length > MAX_LINES)) return { areEqual, limit: 'lines' };

  const found = rowsOf([left.lines, right.lines], seconds);
  if (!found) return { areEqual, limit: 'time' };
  const { rows, ...remarks } = found;
  for (let start = 0; start < rows.length; start += ROWS_PER_REPORT)
    report({ rows: rows.slice(start, start + ROWS_PER_REPORT) });
  return { areEqual, forms, ...remarks };
}

runToEnd(async () => {
  try {
    report({ outcome: await compare() });
  } catch (error) {
    if (!(error instanceof GLib.Error || error instanceof SystemError)) throw error;
    report({ problem: causeOf(error) });
  } finally {
    stopDetector();
  }
});
