// needs: time
import { launch } from '../support/app.js';
import { focusOf } from '../support/focus.js';
import { equal, eventually, ok, test } from '../support/harness.js';
import { FIRST_FOCUS, launchForTour, tour } from '../support/screens.js';

const CONTROL = /button|entry|text|switch|check|combo|menu item|list item|tree|page tab$/;
// GTK 4.8 falls back on a widget's class, which tells a listener nothing.
// `GtkImage` is the close button inside libadwaita 1.2's tab, which we cannot reach.
const isUnnamed = ({ role, name }) =>
  CONTROL.test(role) && /^(Gtk(?!Image)|Adw|FileTree|$)/.test(name);

test(
  'every screen opens with the stated focus, and each control has an accessible name',
  async (context) => {
    const app = await launchForTour(context);
    const wait = (landmark) =>
      landmark
        ? app.sees(landmark)
        : eventually(async () =>
            ok(
              (await app.rows()).some(({ focused }) => focused),
              'no focus',
            ),
          );
    const unnamed = new Set();
    async function visit(screen, landmark) {
      await wait(landmark);
      await eventually(async () => {
        const stated = FIRST_FOCUS[screen] ?? null;
        const focus = await focusOf(app);
        const fits = stated instanceof RegExp ? stated.test(focus) : focus === stated;
        ok(fits, `${screen} opens on ${focus ?? 'the tree'}, not on ${stated ?? 'the tree'}`);
      });
      const controls = await eventually(() => app.controls());
      ok(controls.some(({ role }) => CONTROL.test(role)));
      for (const { role, name } of controls.filter(isUnnamed))
        unnamed.add(`${screen}: ${role} ${name}`);
      await app.screenshot(`screen-${screen}`);
    }
    await tour(app, context, visit, wait);
    // These two are on a page of libadwaita's About window that ours never shows.
    for (const part of ['text box GtkTextView', 'button GtkButton'])
      unnamed.delete(`about: ${part}`);
    // The rows of its shortcuts dialog have labels inside them, and no name of their own.
    unnamed.delete('shortcuts: list item ');
    equal(unnamed, []);
  },
  { limit: 600_000 },
);

test('the shortcuts window lists the keys of commands, of fields and of GTK', async (context) => {
  const app = await launch(context, ['.']);
  await app.sees('Folder Is Empty');
  await app.press('ctrl+question');
  await app.sees('Expand All Below');
  const texts = await app.texts();
  await app.press('Escape');
  await app.sees('Folder Is Empty');
  const expected = [
    ...['Previous Row', 'Enter a Location', 'Next Match', 'Select All', 'Duplicate', 'Refresh'],
    ...['Complete the Location', 'Show the Match in the Tree', 'Stop Finding'],
    ...['Go from the Field to the Matches', 'Put the New Item One Folder Up'],
    ...['Jump to a Name by Typing', 'Next Tab', 'Go to a Tab', 'Main Menu', 'Quit'],
  ];
  equal(
    expected.filter((title) => !texts.includes(title)),
    [],
  );
});
