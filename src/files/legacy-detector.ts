/** Asks jschardet. Its models are large and slow to load, so it lives in a process of its own. */
import GLib from 'gi://GLib';

import { concatBytes } from '../platform/bytes.js';
import { Coprocess } from '../platform/coprocess.js';
import { helperCommand } from '../platform/helpers.js';
import { Timer } from '../platform/schedule.js';
import { Turns } from '../platform/turns.js';
import { ICONV_NAMES, type LegacyEncoding, type NameEncoding } from './encoding.js';

const SAMPLE = 2048;
/** So many bytes before a letter that is not ASCII, and after it, help to tell its language. */
const AROUND = 64;
const IDLE_TIME = 10_000;

let helper: Coprocess | null = null;
const turns = new Turns();
const idleEnd = new Timer(stopDetector);

export function stopDetector(): void {
  idleEnd.stop();
  helper?.close();
  helper = null;
}

/** For text that is not Unicode. If the detector cannot tell, it is the commonest encoding. */
export const detectLegacyEncoding = async (bytes: Uint8Array) =>
  ((await ask('text', bytes)) ?? 'Windows-1252') as LegacyEncoding;

/** For the names in a zip. */
export const detectZipEncoding = async (bytes: Uint8Array) => (await ask('zip', bytes)) ?? 'IBM850';

function ask(kind: 'text' | 'zip', bytes: Uint8Array): Promise<NameEncoding | null> {
  const line = `${kind} ${GLib.base64_encode(tellingParts(bytes))}`;
  return turns.take(async () => {
    idleEnd.stop();
    try {
      const name = await (helper ??= new Coprocess(helperCommand('encoding'))).ask(line, null);
      idleEnd.start(IDLE_TIME);
      if (name in ICONV_NAMES) return name as NameEncoding;
    } catch {
      stopDetector();
    }
    return null;
  });
}

/** Long stretches of ASCII, such as a program around its comments, would drown the evidence. */
function tellingParts(bytes: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [];
  let end = 0;
  let room = SAMPLE;
  for (let at = 0; at < bytes.length && room > 0; at++) {
    if (bytes[at] < 0x80) continue;
    const start = Math.max(end, at - AROUND);
    for (end = at; end < bytes.length && end - at <= AROUND && end - start < room; end++)
      if (bytes[end] >= 0x80) at = end;
    parts.push(bytes.subarray(start, end));
    room -= end - start;
  }
  return concatBytes(parts);
}
