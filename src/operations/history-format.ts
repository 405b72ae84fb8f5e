/** The history file. docs/operations.md describes it; a change of shape needs a new version. */
import { withoutPassword } from '../files/identity.js';
import { concatBytes } from '../platform/bytes.js';
import Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import { checkVersion, fields, uri } from '../platform/state-file.js';
import type { Change } from './changes.js';
import type { Stat } from './disk.js';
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

const [text, number] = [typed('string'), typed('number')];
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

/** What each kind of change has beside its `file`. */
const FIELDS: Record<Change['kind'], Record<string, Reader>> = {
  made: { entry },
  unmade: { entry },
  renamed: { from: file, entry },
  moved: { from: file, entry, partly: Boolean },
  copied: { from: file, print: text, sourcePrint: text },
  uncopied: { from: file },
  trashed: { item: file, note: text },
  restored: { from: file, entry },
  mode: { before: number, after: number },
};

const encoder = new TextEncoder();
const lineOf = (value: object) => encoder.encode(`${JSON.stringify(value)}\n`);

function stored([key, value]: [string, unknown]): [string, unknown] {
  if (value instanceof Gio.File) return [key, withoutPassword(value.get_uri())];
  if (key !== 'entry') return [key, value];
  const { kind, size, modified, mode, inode, created } = value as Stat;
  return [key, { kind, size, modified, mode, inode, created }];
}

/** A list of changes only ever grows, so each is written out once. */
const encoded = new WeakMap<Change[], { count: number; bytes: Uint8Array }>();

async function linesOf(changes: Change[], pacer: Pacer): Promise<Uint8Array> {
  const { count = 0, bytes = new Uint8Array() } = encoded.get(changes) ?? {};
  const parts = [bytes];
  for (const change of changes.slice(count)) {
    if (pacer.due) await pacer.rest();
    parts.push(lineOf(Object.fromEntries(Object.entries(change).map(stored))));
  }
  const all = { count: count + parts.length - 1, bytes: concatBytes(parts) };
  encoded.set(changes, all);
  return all.bytes;
}

/** Takes the oldest first. Those that no longer fit are left out. */
export async function encodeHistory(records: StepRecord[]): Promise<Uint8Array> {
  const header = lineOf({ version: VERSION });
  const parts: Uint8Array[] = [];
  const pacer = new Pacer();
  let room = SIZE_LIMIT - header.length;
  for (const { step, side, changes } of [...records].reverse()) {
    const lines = [
      lineOf({ title: step.title, time: step.time, side }),
      await linesOf(changes, pacer),
    ];
    const size = lines[0].length + lines[1].length;
    if (size > room) continue;
    room -= size;
    parts.unshift(...lines);
  }
  return concatBytes([header, ...parts]);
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
    const { kind, side } = found;
    if (side === 'done' || side === 'undone') {
      const [title, time] = [text(found.title) as string, number(found.time) as number];
      // A step that was cancelled half-way is on both sides.
      const twin = records.find(({ step }) => step.time === time && step.title === title);
      records.push({
        step: twin && twin.side !== side ? twin.step : { title, time },
        side,
        changes: [],
      });
    } else if (records.length > 0 && Object.hasOwn(FIELDS, kind as string)) {
      const readers = Object.entries({ file, ...FIELDS[kind as Change['kind']] });
      const values = Object.fromEntries(readers.map(([key, read]) => [key, read(found[key])]));
      records[records.length - 1].changes.push({ kind, ...values } as Change);
    } else {
      throw new TypeError('neither a step nor a change');
    }
  }
  return records;
}
