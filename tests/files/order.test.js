import { compareNatural } from '../../src/files/order.js';
import { equal, test } from '../support/harness.js';

function assertOrder(names) {
  equal([...names].reverse().sort(compareNatural), names);
}

test('numbers compare by value, and case and accents do not count', () => {
  assertOrder(['_x', '0_a', '00_b', '1', 'e', 'é', 'ez', 'f2', 'F3', 'f10', 'z']);
});

test('names that differ only in case or leading zeros have a fixed order', () => {
  assertOrder(['A01', 'A1', 'a01', 'a1']);
});

test('a name precedes the longer names that begin with its stem', () => {
  assertOrder(['a', 'a.txt', 'a (2).txt', 'a-b.txt', 'a_b.txt', 'a1.txt', 'ab.txt']);
});

test('UUIDs and numbers too long for a double are ordered', () => {
  assertOrder(['0e8f-4c', '9a1b-11', '10a1-ff', '550e8400-e29b', 'a0ee-bc99']);
  assertOrder(['n9999999999999999999998', 'n9999999999999999999999', 'n10000000000000000000000']);
});
