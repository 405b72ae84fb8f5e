import { fileIn, shell } from '../support/disk.js';
import { becomes } from '../support/harness.js';

/** Waits until every folder below `dir`, or with `topOnly` just `dir`, has the size that du gives. */
export async function agreesWithDu(measurement, dir, { topOnly = false, message } = {}) {
  const lines = await shell(dir, `du -x0 -B1 ${topOnly ? '-s' : ''} . 2>/dev/null || true`);
  const expected = lines
    .split('\0')
    .slice(0, -1)
    .map((line) => /^(\d+)\t\.\/?(.*)$/s.exec(line))
    .map(([, bytes, path]) => [path, Number(bytes)]);
  const sizeOf = (path) => measurement.sizeOf(fileIn(dir, path).get_uri())?.bytes;
  await becomes(() => expected.map(([path]) => [path, sizeOf(path)]), expected, message);
}
