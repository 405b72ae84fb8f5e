/** Tells programs and data from text by their first bytes, so that they need not be read to their ends. */
import { concatBytes } from '../platform/bytes.js';
import type Gio from '../platform/gio.js';
import { streamProgramBytes } from '../platform/subprocess.js';

const HEAD = 512;
/** With more zeros than this in the first 8 KiB, `detectText` takes nothing for UTF-8. */
const STRAY_ZEROS = 8;

/** UTF-16 has zeros too, but hardly two in one unit. UTF-32 is known only by its mark. */
function isBinary(head: Uint8Array): boolean {
  const hasMark = head[0] + head[1] === 0xff + 0xfe || (head[2] === 0xfe && head[3] === 0xff);
  let zeroUnits = 0;
  for (let at = 0; at < head.length; at += 2) if ((head[at] | head[at + 1]) === 0) zeroUnits++;
  return !hasMark && zeroUnits > STRAY_ZEROS;
}

/** For local files that are longer than `HEAD`. In doubt a file is not binary. */
export async function findBinaries(
  root: Gio.File,
  paths: string[],
  cancellable: Gio.Cancellable,
): Promise<boolean[]> {
  if (paths.length === 0) return [];
  const parts: Uint8Array[] = [];
  await streamProgramBytes(
    ['head', '-qc', String(HEAD), ...paths.map((path) => `./${path}`)],
    { folder: root, cancellable, separator: null },
    (bytes) => void parts.push(bytes),
  );
  const heads = concatBytes(parts);
  // If one is missing or cut short, there is no telling where the others begin.
  const areWhole = heads.length === paths.length * HEAD;
  return paths.map((_path, at) => areWhole && isBinary(heads.subarray(at * HEAD, (at + 1) * HEAD)));
}
