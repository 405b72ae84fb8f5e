import { Indentation } from '../../src/ui/tree/indentation.js';
import { equal, ok, test } from '../support/harness.js';

const range = (first, count) => Array.from({ length: count }, (_none, at) => first + at);

function indentsOf(depths, width) {
  const indentation = new Indentation(depths, width);
  return depths.map((depth) => indentation.of(depth));
}

test('steps are of the usual width while there is room, wherever the view is scrolled to', () => {
  equal(indentsOf([0, 1, 2, 1], 600), [0, 16, 32, 16]);
  equal(indentsOf([7, 8, 2], 600), [112, 128, 32]);
  equal(indentsOf([], 600), []);
});

test('every depth on screen has a place of its own, and names keep their room', () => {
  for (const width of [200, 240, 360, 900]) {
    for (const first of [0, 1, 5, 40, 5000]) {
      for (const count of [2, 9, 30, 70]) {
        const indents = indentsOf(range(first, count), width);
        const where = `${count} levels from ${first} in ${width} pixels: ${indents}`;
        ok(first === 0 || indents[0] > 0, where);
        for (const at of range(1, count - 1)) ok(indents[at] > indents[at - 1], where);
        ok(width - indents.at(-1) >= Math.min(200, width * 0.6), where);
      }
    }
  }
});

test('a row several levels up does not look like the parent', () => {
  const [top, outer, parent, child] = indentsOf([0, 3, 500, 501], 360);
  ok(outer - top > child - parent && parent - outer > child - parent);
});
