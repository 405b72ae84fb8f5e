// needs: display
import './setup.js';

import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk';

import { Scope } from '../../src/platform/scope.js';
import { Commands } from '../../src/ui/commands/commands.js';
import { keysInForce, whyNotKey, withKeys } from '../../src/ui/commands/keymap.js';
import { equal, matches, test } from '../support/harness.js';
import { newSettings } from '../support/settings.js';

const ALL = [
  { name: 'copy', keys: ['<Control>c', '<Control>Insert'] },
  { name: 'trash', keys: ['Delete'] },
  { name: 'purge', keys: ['Delete'] },
  { name: 'up', keys: ['Up'] },
  { name: 'custom-1', keys: ['F7'], hasFixedKeys: true },
];
const [COPY, TRASH, PURGE] = ALL;
const inForce = (own) => Object.fromEntries(keysInForce(ALL, own));

test('a key of the user’s own is taken from every other command', () => {
  const { copy, trash, purge, up } = inForce({ trash: ['<Ctrl>C'], up: ['<Primary>c', 'F4'] });
  equal([copy, trash, purge, up], [['<Control>Insert'], ['<Control>c'], ['Delete'], ['F4']]);
  equal(inForce({ copy: [] }).copy, []);
  equal(inForce({ trash: ['Delete'], up: ['Up'] }), inForce({}));
});

test('stored keys that are of no use leave the defaults', () => {
  const useless = ['', 'nonsense', '<Control>', '<<', 'Control_L', 'x', '<Shift>X', 'é', '0x26'];
  for (const key of [...useless, 'Tab', 'Down', 'F10', '<Alt>3', 'dead_acute', 'F4|F5', '\n'])
    equal(inForce({ trash: [key] }), inForce({}), key);
  equal(inForce({ gone: ['Delete'], 'custom-1': ['F8'] }), inForce({}));
  equal(inForce({ trash: ['nonsense', 'F8', 'F8'] }).trash, ['F8']);
});

test('a key that cannot be had says why', () => {
  matches(whyNotKey('slash'), /Typing jumps/);
  matches(whyNotKey('Cyrillic_ya'), /Typing jumps/);
  matches(whyNotKey('<Control>Page_Down'), /Next Tab/);
  for (const key of ['BackSpace', 'space', '<Shift>Insert', '<Alt>0', '<Super>x'])
    equal(whyNotKey(key), null, key);
});

test('setting or resetting a key takes it from the user’s other choices, but for shared defaults', () => {
  const own = { trash: ['<Control>c', 'F8'], later: ['F9'] };
  equal(withKeys(own, ALL, COPY, null), { trash: ['F8'], later: ['F9'] });
  equal(withKeys(own, ALL, TRASH, null), { later: ['F9'] });
  equal(withKeys(own, ALL, PURGE, ['F8']), { trash: ['<Control>c'], later: ['F9'], purge: ['F8'] });
  equal(withKeys({ trash: ['Delete'], purge: [] }, ALL, PURGE, null), { trash: ['Delete'] });
});

test('menus follow the stored keys, even the one that headers keep', ({ defer }) => {
  const scope = new Scope();
  const window = new Gtk.ApplicationWindow();
  defer(() => [scope.close(), window.destroy()]);
  const settings = newSettings();
  const commands = new Commands(window, scope, new Gtk.Box(), () => true);
  const menus = ['columns', 'windows'];
  commands.add('view', [{ name: 'size', title: 'Size', keys: ['F4'], menus, run() {} }]);
  commands.followOwnKeys(settings);
  const kept = commands.menus.columns();
  const keyIn = (menu) => {
    const section = menu.get_item_link(0, 'section');
    return section ? keyIn(section) : menu.get_item_attribute_value(0, 'accel', null).unpack();
  };
  const shown = () => [kept, commands.menus.main()].map(keyIn);
  equal(shown(), ['F4', 'F4']);
  settings.set_value('shortcuts', new GLib.Variant('a{sas}', { size: ['F7'] }));
  equal(shown(), ['F7', 'F7']);
  settings.set_value('shortcuts', new GLib.Variant('a{sas}', { size: [] }));
  equal(shown(), ['', '']);
});
