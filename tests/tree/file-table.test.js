import { asciiBytes, idFromText, textOf } from '../../src/files/names.js';
import { compareNatural } from '../../src/files/order.js';
import { Pacer } from '../../src/platform/schedule.js';
import { orderFor } from '../../src/tree/arrangement.js';
import { FileTable } from '../../src/tree/file-table.js';
import { insertSorted, sortPaced } from '../../src/tree/sort.js';
import { equal, test } from '../support/harness.js';
import { Random } from '../support/random.js';

test('through random additions and removals the table finds and sorts as plain code does', async () => {
  const random = new Random(3);
  const table = new FileTable();
  const slots = new Map();
  const pieces = ['a', 'B', '0', '7', '10', '.', '_', ' ', 'ß', '漢'];
  for (let step = 0; step < 12_000; step++) {
    const id = idFromText(
      Array.from({ length: 1 + random.below(4) }, () => random.pick(pieces)).join(''),
    );
    equal(table.find(asciiBytes(id)), slots.get(id) ?? -1);
    if (!slots.has(id)) {
      slots.set(id, table.add(asciiBytes(id), 0, id.length, false));
    } else {
      table.remove(slots.get(id));
      slots.delete(id);
    }
  }
  for (const slot of slots.values()) table.value[slot] = random.pick([-5, 0, 3, 255, 256, 2 ** 45]);
  const byName = (a, b) => compareNatural(textOf(table.id(a)), textOf(table.id(b)));
  const names = [...slots.values()].sort(byName);
  const byValue = (sign) => [...names].sort((a, b) => sign * (table.value[a] - table.value[b]));
  for (const [column, descending, expected] of [
    ['name', false, names],
    ['name', true, [...names].reverse()],
    ['modified', false, byValue(1)],
    ['modified', true, byValue(-1)],
  ]) {
    const order = orderFor(table, { column, descending });
    const sort = (test) => sortPaced(table.filter(test), order, new Pacer());
    equal(await sort(() => true), expected);
    const [many, few] = [await sort((slot) => slot % 9), await sort((slot) => !(slot % 9))];
    equal(insertSorted(many, few, order.compare), expected);
  }
});
