/** The history file. docs/operations.md describes it; a change of shape needs a new version. */
import { withoutPassword } from '../../files/identity.js';
import { concatBytes } from '../../platform/bytes.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { checkVersion, fields, uri } from '../../platform/state-file.js';
import { Restored, Trashed, type Change } from './changes.js';
import type { Stat } from '../disk/disk.js';
import type { StepRecord } from './history.js';

const VERSION = 1;
export const SIZE_LIMIT = 16 << 20;

type Reader = (value: unknown) => unknown;

function typed(type: 'string' | 'number'): Reader {
  return (value) => {
    if (typeof value !== type) throw new TypeError(`not a ${type}`);
    return value;
  };
}

const text = typed('string');
const number = typed('number');
const orNull = (read: Reader, value: unknown) => ((value ?? null) === null ? null : read(value));
const file: Reader = (value) => Gio.File.new_for_uri(uri(value));

const entry: Reader = (value) => {
  const { kind, size, modified, mode, inode, created } = fields(value);
  if (!['file', 'folder', 'link', 'special'].includes(kind as string))
    throw new TypeError('no kind');
  return {
    kind,
    size: number(size),
    modified: orNull(number, modified),
    mode: orNull(number, mode),
    inode: orNull(text, inode),
    created: orNull(number, created),
  };
};

/** What each kind of change has beside its `file`. Those of the Trash are read by `changeFrom`. */
const FIELDS: Record<Exclude<Change['kind'], 'trashed' | 'restored'>, Record<string, Reader>> = {
  made: { entry },
  unmade: { entry },
  renamed: { from: file, entry },
  moved: { from: file, entry, partly: Boolean },
  copied: { from: file, print: text, sourcePrint: text },
  uncopied: { from: file },
  mode: { before: number, after: number },
};

function changeFrom(found: Record<string, unknown>): Change {
  const { kind } = found;
  if (kind === 'trashed')
    return new Trashed(uri(found.file), uri(found.item), text(found.note) as string);
  if (kind === 'restored')
    return new Restored(uri(found.file), uri(found.from), entry(found.entry) as Stat);
  if (!Object.hasOwn(FIELDS, kind as string)) throw new TypeError('no kind of change');
  const readers = Object.entries({ file, ...FIELDS[kind as keyof typeof FIELDS] });
  const values = Object.fromEntries(readers.map(([key, read]) => [key, read(found[key])]));
  return { kind, ...values } as Change;
}

const encoder = new TextEncoder();
const lineOf = (value: object) => encoder.encode(`${JSON.stringify(value)}\n`);

function stored([key, value]: [string, unknown]): [string, unknown] {
  if (value instanceof Gio.File) return [key, withoutPassword(value.get_uri())];
  if (key !== 'entry') return [key, value];
  const { kind, size, modified, mode, inode, created } = value as Stat;
  return [key, { kind, size, modified, mode, inode, created }];
}

function fieldsOf(change: Change): object {
  const { kind } = change;
  if (kind === 'trashed')
    return { kind, file: change.uri, item: change.itemUri, note: change.note };
  const all =
    kind === 'restored'
      ? { kind, file: withoutPassword(change.uri), from: change.itemUri, entry: change.entry }
      : change;
  return Object.fromEntries(Object.entries(all).map(stored));
}

interface EncodedChanges {
  count: number;
  size: number;
  /** Empty once they have passed the limit. */
  parts: Uint8Array[];
}

const LINES_PER_PART = 200;

/** A list of changes only ever grows, so each is written out once. */
const encoded = new WeakMap<Change[], EncodedChanges>();

async function linesOf(changes: Change[], pacer: Pacer): Promise<EncodedChanges> {
  const lines = encoded.get(changes) ?? { count: 0, size: 0, parts: [] };
  encoded.set(changes, lines);
  while (lines.count < changes.length && lines.size <= SIZE_LIMIT) {
    const some = changes.slice(lines.count, lines.count + LINES_PER_PART);
    const part = encoder.encode(some.map((each) => `${JSON.stringify(fieldsOf(each))}\n`).join(''));
    lines.count += some.length;
    lines.size += part.length;
    lines.parts.push(part);
    if (pacer.due) await pacer.rest();
  }
  if (lines.size > SIZE_LIMIT) lines.parts = [];
  return lines;
}

/** Takes the oldest first. Of a step that does not fit, only its title is kept, which says so. */
export async function encodeHistory(records: StepRecord[]): Promise<Uint8Array> {
  const header = lineOf({ version: VERSION });
  const steps: Uint8Array[][] = [];
  const pacer = new Pacer();
  let room = SIZE_LIMIT - header.length;
  for (const { step, side, changes } of [...records].reverse()) {
    const { title, time } = step;
    const { size, parts } = await linesOf(changes, pacer);
    const heading = lineOf({ title, time, side });
    const excuse = lineOf({
      title: format(_('Too large to keep for undo: %s'), title),
      time,
      side,
    });
    if (heading.length + size <= room) {
      steps.unshift([heading, ...parts]);
      room -= heading.length + size;
    } else if (side === 'done' && excuse.length <= room) {
      steps.unshift([excuse]);
      room -= excuse.length;
    }
  }
  return concatBytes([header, ...steps.flat()]);
}

/** Throws if the file is damaged, or of a later version. */
export async function decodeHistory(bytes: Uint8Array): Promise<StepRecord[]> {
  const [header, ...lines] = new TextDecoder().decode(bytes).trimEnd().split('\n');
  checkVersion(fields(JSON.parse(header)).version, VERSION);
  const records: StepRecord[] = [];
  const pacer = new Pacer();
  for (const line of lines) {
    if (pacer.due) await pacer.rest();
    const found = fields(JSON.parse(line));
    const { side } = found;
    if (side === 'done' || side === 'undone') {
      const title = text(found.title) as string;
      const time = number(found.time) as number;
      // A step that was cancelled half-way is on both sides.
      const twin = records.find(({ step }) => step.time === time && step.title === title);
      records.push({
        step: twin && twin.side !== side ? twin.step : { title, time },
        side,
        changes: [],
      });
    } else if (records.length > 0) {
      records[records.length - 1].changes.push(changeFrom(found));
    } else {
      throw new TypeError('a change with no step');
    }
  }
  return records;
}
