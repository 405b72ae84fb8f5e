import { equal, eventually, ok, test } from '../support/harness.js';
import { tour } from '../support/tour.js';

const CONTROL = /button|entry|text|switch|check|combo|menu item|list item|tree|page tab$/;
// GTK 4.8 falls back on a widget's class, which tells a listener nothing.
// `GtkImage` is the close button inside libadwaita 1.2's tab, which we cannot reach.
const isUnnamed = ({ role, name }) =>
  CONTROL.test(role) && /^(Gtk(?!Image)|Adw|FileTree|$)/.test(name);

/** libadwaita's own window has unnamed parts, which we cannot reach either. */
const FOREIGN = ['about'];

async function namesAreGiven(context) {
  const unnamed = new Set();
  await tour(context, {}, async (app, screen, text) => {
    await app.sees(text);
    await app.screenshot(`screen-${screen}`);
    const controls = await eventually(() => app.controls());
    ok(controls.some(({ role }) => CONTROL.test(role)));
    for (const { role, name } of FOREIGN.includes(screen) ? [] : controls.filter(isUnnamed))
      unnamed.add(`${screen}: ${role} ${name}`);
  });
  equal(unnamed, []);
}

test('every control on every screen has an accessible name', namesAreGiven, { limit: 300_000 });
