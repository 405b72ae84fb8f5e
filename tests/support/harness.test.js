import { equal, matches, ok, test } from './harness.js';

class Secret {
  #value;

  constructor(value) {
    this.#value = value;
  }

  get value() {
    return this.#value;
  }
}

function complaintAbout(actual, expected) {
  try {
    equal(actual, expected);
    return null;
  } catch (error) {
    return error.message;
  }
}

test('equal tells apart what JSON writes alike', () => {
  const pairs = [
    [[undefined], [null]],
    [{ size: undefined }, {}],
    [NaN, null],
    [NaN, NaN],
    [Infinity, -Infinity],
    [() => 1, undefined],
    [new Secret(1), new Secret(2)],
    [[new Secret(1)], [{}]],
    [new Error('one'), new Error('other')],
    [/one/, /other/],
  ];
  for (const [at, [a, b]] of pairs.entries())
    ok(complaintAbout(a, b) && complaintAbout(b, a), `pair ${at} passed`);
});

test('equal minds length, order and type, and shows both sides', () => {
  ok(complaintAbout([], [undefined]));
  ok(complaintAbout([1, 2], [2, 1]));
  ok(complaintAbout({}, []));
  ok(complaintAbout('1', 1));
  matches(complaintAbout({ a: [NaN] }, { a: [undefined] }), /\[NaN\].*\n.*\[undefined\]/);
});

test('equal takes equal data, and any collection for a list', () => {
  const secret = new Secret(1);
  equal({ a: [1, { b: null }], secret }, { a: [1, { b: null }], secret });
  equal([new Set('ab'), new Map([['a', 1]]), new Uint8Array([1])], [['a', 'b'], [['a', 1]], [1]]);
});
