// needs: display
import { launch, newHome } from '../support/app.js';
import { makeFiles } from '../support/disk.js';
import { becomes, test } from '../support/harness.js';
import { installViewers } from './viewers.js';

test('Enter hands over exactly that file, whatever its name', async (context) => {
  const files = {
    '-a $(x) \'"%20.txt': 'quoted',
    'b\\xff.txt': 'not UTF-8',
    'c\\x0aé.txt': 'line feed',
    'd empty.txt': '',
  };
  makeFiles(context.dir, files);
  const home = newHome();
  const viewed = await installViewers(home);
  const app = await launch(context, ['.'], { home });
  await app.row('d empty.txt');
  const expected = [];
  for (const text of Object.values(files)) {
    await app.press('Return', 'Down');
    expected.push(`Reader: ${text}`);
    await becomes(viewed, expected);
  }
});
