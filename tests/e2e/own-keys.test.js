import { readText } from '../support/disk.js';
import { becomes, equal, ok, test } from '../support/harness.js';
import { answer, fieldReads, holds, start } from '../support/operations.js';
import { atRest } from '../support/rest.js';

const stored = (app) => () =>
  /^shortcuts=(.*)/m.exec(readText(app.home, '.config/glib-2.0/settings/keyfile'))?.[1] ?? null;

async function openEditor(app, letters) {
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.type('change shortcuts\n');
  await app.sees('A command or a key');
  await app.type(letters);
}

async function closeEditor(app) {
  await app.sees('A command or a key');
  await app.press('Escape');
  await app.row('a');
}

test('a key is changed in every window, a clash is settled, and a reset undoes it', async (context) => {
  const app = await start(context, ['.dot', 'a']);
  await app.press('ctrl+n');
  await becomes(async () => (await app.windows()).length, 2);
  await atRest(app.pid);
  await openEditor(app, 'show hidden\n');
  await app.sees('Press the new keys');
  await app.press('x');
  await app.sees(/^Typing jumps to a name/);
  await app.press('Return', 'ctrl+q');
  await app.sees('Ctrl+Q will be taken from “Quit”.');
  await app.press('ctrl+u');
  await app.sees('Ctrl+U will be taken from “Duplicate”.');
  await app.screenshot('key-question');
  await app.press('Return');
  await becomes(stored(app), "{'show-hidden': ['<Control>u']}");
  await closeEditor(app);
  await app.press('ctrl+w');
  await becomes(async () => (await app.windows()).length, 1);
  await app.selects('a');
  await app.press('ctrl+h', 'ctrl+u');
  await app.shows(['.dot', 'a']);
  await app.press('Menu');
  await app.choose('Organize');
  await app.sees('Duplicate');
  await app.screenshot('menu-without-key');
  await app.press('Escape');
  await app.stopsSeeing('Duplicate');
  await app.press('ctrl+shift+p');
  await app.sees('Commands');
  await app.type('show hidden');
  await app.sees('Ctrl+U');
  await app.press('Escape');
  await app.row('a');

  await openEditor(app, 'dupl');
  await app.screenshot('key-editor');
  await app.clickButton('Reset: Duplicate');
  await app.sees(/^Ctrl\+U will be taken from “Show Hidden/);
  await app.press('alt+r');
  await becomes(stored(app), "{'show-hidden': []}");
  await closeEditor(app);
  await app.press('ctrl+u');
  await holds(context, ['.dot', 'a', 'a (2)']);
});

test('Preferences leads to the editor, which clears a key and resets all', async (context) => {
  const app = await start(context, ['a']);
  await app.press('ctrl+comma');
  await app.stepTo(await app.sees('Change Shortcuts', /list item/), 'Tab');
  await app.press('Return');
  await app.sees('A command or a key');
  await app.screenshot('key-editor-all');
  await app.type('move to trash\n');
  await answer(app, 'No Shortcut');
  await becomes(stored(app), "{'trash': []}");
  await app.clickButton('Reset All…');
  await app.sees('Reset All Shortcuts?');
  await app.press('alt+r');
  await becomes(stored(app), null);
  await app.sees('A command or a key');
  await app.press('Escape');
  await app.sees('Restore the Session');
  await app.press('Escape');
  await app.row('a');
});

test('own keys leave typing, fields and dialogs alone, and bad ones do no harm', async (context) => {
  const own = {
    'go-up': ['BackSpace'],
    trash: ['F7'],
    'close-tab': ['F4'],
    'two-panes': ['<Control>a'],
    delete: ['b', 'nonsense'],
    unknown: ['F2'],
  };
  const settings = [`shortcuts=${JSON.stringify(own)}`];
  const app = await start(context, ['top/a', 'top/b'], { root: 'top', settings });
  await app.press('b');
  await app.selects('b');
  await app.press('F2');
  await app.sees(/New Name/i);
  await app.press('BackSpace', 'BackSpace', 'F7', 'x', 'ctrl+a', 'y');
  await fieldReads(app, /New Name/i, 'y');
  await app.press('Escape');
  await app.selects('b');
  await app.press('shift+Delete');
  await app.sees('This cannot be undone.');
  await app.press('F7', 'F4', 'BackSpace');
  await atRest(app.pid);
  await app.press('Escape');
  await app.shows(['a', 'b']);
  equal(await app.title(), 'top');

  await app.press('ctrl+question');
  await app.sees('Expand All Below');
  ok((await app.texts()).some((text) => text.includes('F7')));
  await app.press('Escape');
  await app.selects('b');
  await app.press('F7');
  await holds(context, ['top/', 'top/a']);
  await app.press('BackSpace');
  await app.selects('top');
});
