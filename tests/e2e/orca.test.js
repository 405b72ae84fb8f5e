// What the screen reader says during the main jobs.
import { launch } from '../support/app.js';
import { makeFiles } from '../support/disk.js';
import { test } from '../support/harness.js';
import { startOrca } from '../support/orca.js';
import { atRest } from '../support/rest.js';

test('Orca follows walking, finding, tidying, the palette and two panes', async (context) => {
  makeFiles(context.dir, {
    'docs/tax 2024.txt': 'sums',
    'docs/b.txt': 'b',
    'notes.txt': 'n',
    'z.txt': 'z',
  });
  const app = await launch(context, ['.']);
  await app.selects('docs');
  await atRest(app.pid);
  // Second, since GTK may send a new window's first events before it answers for that window.
  // Orca then takes the window for dead, and drops what it announces.
  const says = await startOrca(context);
  for (const [keys, ...expected] of [
    ['End', /z\.txt/, /Level 1/],
    ['shift+Up', /notes\.txt/, /2 items selected/],
    ['Home', /docs/, /collapsed/],
    ['Right', /expanded/],
    ['Down', /b\.txt/, /Level 2/],
    ['ctrl+f', /Find/],
    ['t a x', /1 match/],
    ['Return', /tax 2024\.txt/],
    ['Delete', /Moved “tax 2024.txt” to the Trash/],
    ['ctrl+z', /tax 2024\.txt/],
    ['F2', /New Name/],
    ['Escape', /tax 2024\.txt/],
    ['shift+Delete', /Permanently Delete “tax 2024.txt”/, /cannot be undone/],
    ['Escape', /tax 2024\.txt/],
    ['ctrl+shift+p', /Commands/, /A few letters of a command/],
    ['h i d', /Show Hidden Files Ctrl\+H/],
    ['Escape', /tax 2024\.txt/],
    ['Home ctrl+2', /docs/, /Folder/],
    ['Right', /notes\.txt/],
    ['shift+Right', /z\.txt/, /2 items selected/],
    ['ctrl+1', /z\.txt/, /Level 1/],
    ['Home Down Down', /tax 2024\.txt/],
    ['ctrl+shift+s', /% of its folder/],
    ['ctrl+shift+s ctrl+backslash', /Second pane/],
    ['alt+Up', /Level 1/],
    ['F6', /First pane/],
    ['ctrl+alt+c', /Only here/, /3 only here/],
    ['F9', /Places/],
  ]) {
    await app.press(...keys.split(' '));
    await says(...expected);
  }
});
