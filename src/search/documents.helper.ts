/** A process that reads a text and then URIs, and answers for each document. */
import Gio from 'gi://Gio';

import { partsOfDocument } from '../files/documents/text.js';
import { inputLines, writeJson } from '../platform/helper-io.js';
import { MissingLibrary } from '../platform/libraries.js';
import type { Answer } from './documents.js';
import { TextPattern } from './text-pattern.js';

/** So many characters on each side of a match are sent back. */
const AROUND = 200;

function answerFor(uri: string, [usual, inPdf]: RegExp[]): Answer {
  try {
    for (const { text, page } of partsOfDocument(Gio.File.new_for_uri(uri))) {
      const found = (page ? inPdf : usual).exec(text);
      if (!found) continue;
      const start = found.index;
      const end = found.index + found[0].length;
      const first = Math.max(text.lastIndexOf('\n', start) + 1, start - AROUND);
      const around = text.slice(first, end) + text.slice(end, end + AROUND).split('\n')[0];
      return { around, range: [start - first, end - first], page };
    }
    return null;
  } catch (error) {
    return error instanceof MissingLibrary && error.message === 'Poppler'
      ? 'no poppler'
      : 'unreadable';
  }
}

let patterns: RegExp[] | undefined;
for (const line of inputLines()) {
  const text = JSON.parse(line) as string;
  if (patterns) writeJson(answerFor(text, patterns));
  else patterns = [false, true].map((isForPdf) => new TextPattern(text, { isForPdf }).regex);
  // The collector cannot see what a document weighs.
  imports.system.gc();
}
