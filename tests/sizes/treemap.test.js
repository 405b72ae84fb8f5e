import { Scope } from '../../src/platform/scope.js';
import { FolderNode, noTotals } from '../../src/sizes/folder-node.js';
import { LargestFiles } from '../../src/sizes/largest-files.js';
import { Measurement } from '../../src/sizes/measurement.js';
import { layOut, squarify, tileAt, tileFor } from '../../src/sizes/treemap.js';
import { fileIn, shell } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';

const BOX = { x: 0, y: 0, width: 400, height: 500 };

/** The tiles of a folder that holds files of these sizes. */
function tilesFor(sizes) {
  const node = new FolderNode('', '1', 0);
  node.add({
    ...noTotals(),
    bytes: sizes.reduce((sum, size) => sum + size, 4096),
    files: sizes.length,
  });
  const files = sizes.slice(0, 400).map((bytes, at) => ({ name: `${at}.mp4`, bytes }));
  return layOut(node, BOX, { filesOf: () => files, titleHeight: 16 });
}

test('parts fill their box, overlap nowhere, and have the areas of their weights', () => {
  const random = new Random(3);
  for (let round = 0; round < 200; round++) {
    const weights = Array.from({ length: 1 + random.below(30) }, () => 2 ** random.below(12));
    weights.sort((a, b) => b - a);
    const box = { x: 5, y: 7, width: 20 + random.below(900), height: 20 + random.below(900) };
    const perWeight = (box.width * box.height) / weights.reduce((sum, weight) => sum + weight);
    const shared = (a, b, start, length) =>
      Math.max(
        0,
        Math.min(a[start] + a[length], b[start] + b[length]) - Math.max(a[start], b[start]),
      );
    const overlap = (a, b) => shared(a, b, 'x', 'width') * shared(a, b, 'y', 'height');
    const parts = squarify(weights, box);
    equal(parts.length, weights.length);
    parts.forEach((part, at) => {
      ok(Math.abs(overlap(part, box) - weights[at] * perWeight) < 0.01, `round ${round}`);
      ok(
        parts.slice(0, at).every((other) => overlap(part, other) < 0.01),
        `round ${round}`,
      );
    });
  }
  const equals = squarify(Array(20).fill(1), BOX);
  equal(equals.length, 20);
  for (const { width, height } of equals)
    ok(Math.max(width / height, height / width) < 2, 'equal weights are nearly square');
});

test('one huge file, 100,000 tiny ones, and none at all', () => {
  const [huge, rest, ...more] = tilesFor([1e9, ...Array(100).fill(1e4)]);
  equal([huge.path, huge.kind, rest.type, rest.count, more], ['0.mp4', 'video', 'rest', 100, []]);
  ok(Math.min(rest.width, rest.height) > 3, 'the others can be seen');
  const tiny = tilesFor(Array(100_000).fill(4096));
  equal(
    tiny.map(({ type, count, width }) => [type, count, width]),
    [['rest', 100_000, 400]],
  );
  equal(tilesFor([]), []);
});

test('the map of a real folder names its large files, and follows a change', async ({
  dir,
  defer,
}) => {
  await shell(
    dir,
    `mkdir -p real/films/old real/songs; ln -s real link; cd real; fill() { head -c $1 /dev/urandom > "$2"; }
     fill 4M films/a.mkv; fill 1M $'films/old/\\xff 7.jpg'; fill 2M songs/b.ogg; fill 1 songs/tiny; fill 1M top.zip`,
  );
  const [root, scope] = [fileIn(dir, 'link'), new Scope()];
  const [measurement, files] = [new Measurement(root), new LargestFiles(root, scope)];
  defer(() => (measurement.stop(), scope.close()));
  await measurement.finished;
  const tiles = () =>
    layOut(measurement.nodeOf(root.get_uri()), BOX, {
      filesOf: (node) => files.of(node),
      titleHeight: 16,
    });
  const named = () =>
    tiles()
      .filter(({ type, bytes }) => type === 'file' && bytes > 1e5)
      .map(({ path, kind }) => `${path} ${kind}`);
  await becomes(named, [
    'films/a.mkv video',
    'films/old/\\xff 7.jpg image',
    'songs/b.ogg audio',
    'top.zip archive',
  ]);
  const all = tiles();
  const [song, tiny] = ['songs/b.ogg', 'songs/tiny'].map((path) => tileFor(all, path));
  equal(
    [tileAt(all, song.x + 1, song.y + 1).path, tiny.type, tiny.path],
    ['songs/b.ogg', 'rest', 'songs'],
  );
  equal(tileFor(all, 'films').kind, 'video');

  await shell(dir, 'mv real/songs/b.ogg real/songs/c.txt; rm real/films/a.mkv');
  for (const name of ['songs', 'films']) measurement.noteChange(fileIn(dir, `link/${name}`));
  await becomes(named, ['songs/c.txt document', 'films/old/\\xff 7.jpg image', 'top.zip archive']);
});
