/** The boxes that MP4, QuickTime and Canon's CR3 are made of. */
import { latin1Of, viewOf } from '../../platform/bytes.js';

/** Gives fewer bytes at the end of the file. */
export type ReadAt = (offset: number, length: number) => Uint8Array;

export interface Box {
  type: string;
  /** Of its contents. */
  start: number;
  end: number;
}

const MAX_BOXES = 1000;
const MAX_CONTENTS = 1 << 20;

export function* boxesIn(read: ReadAt, { start, end }: Omit<Box, 'type'>): Generator<Box> {
  for (let at = start, count = 0; at + 8 <= end && count < MAX_BOXES; count++) {
    const header = read(at, 16);
    if (header.length < 8) return;
    const view = viewOf(header);
    const isWide = view.getUint32(0) === 1 && header.length === 16;
    const size = isWide ? Number(view.getBigUint64(8)) : view.getUint32(0) || end - at;
    if (size < 8) return;
    yield { type: latin1Of(header.subarray(4, 8)), start: at + (isWide ? 16 : 8), end: at + size };
    at += size;
  }
}

export function boxIn(
  read: ReadAt,
  outer: Omit<Box, 'type'> | undefined,
  type: string,
): Box | undefined {
  for (const box of outer ? boxesIn(read, outer) : []) if (box.type === type) return box;
  return undefined;
}

export const contentsOf = (read: ReadAt, box: Box | undefined) =>
  box ? read(box.start, Math.min(box.end - box.start, MAX_CONTENTS)) : new Uint8Array(0);
