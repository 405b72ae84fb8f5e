import { asciiBytes, idFromText, textOf } from '../../src/files/names.js';
import { compareNatural } from '../../src/files/order.js';
import { Pacer } from '../../src/platform/schedule.js';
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
  const compare = (a, b) => table.compareNames(a, b);
  const sort = (test) => sortPaced(table.filter(test), compare, new Pacer());
  const sorted = await sort(() => true);
  const names = Array.from(sorted, (slot) => textOf(table.id(slot)));
  equal(names, [...slots.keys()].map(textOf).sort(compareNatural));
  equal(
    insertSorted(await sort((slot) => slot % 9), await sort((slot) => !(slot % 9)), compare),
    sorted,
  );
});
