import { launch } from '../support/app.js';
import { makeFiles } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';

const CONTROL = /button|entry|text|switch|check|combo|menu item|list item|tree|page tab$/;
// GTK 4.8 falls back on a widget's class, which tells a listener nothing.
// `GtkImage` is the close button inside libadwaita 1.2's tab, which we cannot reach.
const isUnnamed = ({ role, name }) =>
  CONTROL.test(role) && /^(Gtk(?!Image)|Adw|FileTree|$)/.test(name);

test('every control has an accessible name', async (context) => {
  makeFiles(context.dir, { 'd/': '', 'note.txt': 'text' });
  const app = await launch(context, ['note.txt'], {
    settings: ['show-sidebar=true', 'show-preview=true'],
  });
  await app.row('note.txt');
  const unnamed = new Set();
  for (const [key, landmark] of [
    ['F5', 'Computer'],
    ['ctrl+f', 'Skip What Git Ignores'],
    ['ctrl+l', 'Location'],
    ['F10', 'About File Tree'],
    ['Menu', 'Open With…'],
    ['ctrl+comma', 'Pin Parent Folders'],
    ['alt+Return', /Permissions/],
  ]) {
    await app.press(key);
    await app.sees(typeof landmark === 'string' ? new RegExp(`^${landmark}`) : landmark);
    const controls = await app.controls();
    ok(controls.some(({ role }) => CONTROL.test(role)));
    for (const { role, name } of controls.filter(isUnnamed)) unnamed.add(`${key}: ${role} ${name}`);
    await app.press('Escape');
    await app.row('note.txt');
  }
  equal(unnamed, []);
});
