import { Accessible } from './accessible.js';
import { matches, test } from './harness.js';

test('asking the parent of a removed widget fails, and does not wait for ever', async () => {
  const nothing = new Accessible(['', '/org/a11y/atspi/null']);
  matches(await nothing.bounds().catch(String), /no such object/);
});
