// Other layouts, and locks. On X11 both add bits to the state of every key, click and drag.
import { xdotool } from '../support/app.js';
import { shell } from '../support/disk.js';
import { becomes, eventually, ok, test } from '../support/harness.js';
import { drag, holds, placeOfRow, start } from '../support/operations.js';

const CODES = { ctrl: 37, shift: 50, c: 54, f: 41, n: 57, u: 30, z: 52, '/': 61 };
const NUM_LOCK = 0x10;

/** xdotool changes the layout for each key that it sends, so this calls Xlib. Meson brings Python. */
const xlib = (calls) =>
  shell(
    '/',
    'python3 -c "$1"',
    [
      'from ctypes import CDLL, c_void_p',
      'x, xtest, keyboard = CDLL("libX11.so.6"), CDLL("libXtst.so.6"), 0x100',
      'x.XOpenDisplay.restype = c_void_p',
      'display = c_void_p(x.XOpenDisplay(None))',
      ...calls,
      'x.XCloseDisplay(display)',
    ].join('\n'),
  );

/** Presses the keys that have these names on an American keyboard. */
function press(keys) {
  const codes = keys.split('+').map((name) => CODES[name]);
  const send = (code, down) => `xtest.XTestFakeKeyEvent(display, ${code}, ${down}, 10)`;
  return xlib([
    ...codes.map((code) => send(code, 1)),
    ...codes.reverse().map((code) => send(code, 0)),
  ]);
}

async function setKeyboard({ layouts, group = 0, locks = 0 }) {
  await shell('/', 'setxkbmap "$1"', layouts);
  await xlib([
    `x.XkbLockGroup(display, keyboard, ${group})`,
    `x.XkbLockModifiers(display, keyboard, 0xff, ${locks})`,
  ]);
}

async function startWith(context, keyboard, files, options) {
  const app = await start(context, files, options);
  await setKeyboard(keyboard);
  context.defer(() => setKeyboard({ layouts: 'us' }));
  return app;
}

/** `letter` is what the key Z types. */
const LOCKED = [
  { name: 'the second of the layouts us,ru', layouts: 'us,ru', group: 1, letter: 'я' },
  { name: 'Num Lock', layouts: 'us', locks: NUM_LOCK, letter: 'z' },
];
const UNLOCKED = ['ru,us', 'gr'].map((layouts) => ({ name: `the layouts ${layouts}`, layouts }));

for (const keyboard of [...LOCKED, ...UNLOCKED]) {
  test(`shortcuts work with ${keyboard.name}`, async (context) => {
    const app = await startWith(context, keyboard, ['f']);
    await press('ctrl+u');
    await app.selects('f (2)');
    await press('ctrl+z');
    await holds(context, ['f']);
    await app.shows(['f']);
    await press('ctrl+shift+z');
    await holds(context, ['f', 'f (2)']);
    await app.selects('f (2)');
    await press('ctrl+shift+c');
    await becomes(() => app.clipboard(), `${context.dir}/f (2)`);
    for (const [key, landmark] of [
      ['n', 'Folder Name'],
      ['f', 'How to Match'],
      ['/', 'Expand All Below'],
    ]) {
      await press(`ctrl+shift+${key}`);
      await app.sees(landmark);
      await app.press('Escape');
      await app.stopsSeeing(landmark);
    }
    await app.sees('2 files');
  });
}

test('a key that is chosen in a Russian layout works in it, and in a Latin one', async (context) => {
  const settings = ["shortcuts={'change-shortcuts': ['F4']}"];
  const app = await startWith(context, LOCKED[0], ['f'], { settings });
  await setKeyboard({ layouts: 'us' });
  await app.press('F4');
  await app.sees('A command or a key');
  await app.type('duplicate\n');
  await app.sees('Press the new keys');
  await setKeyboard(LOCKED[0]);
  await press('ctrl+shift+z');
  await app.sees(/Z will be taken from “Redo”/);
  await app.press('Return');
  await app.sees('Reset: Duplicate');
  await app.press('Escape');
  await app.selects('f');
  await setKeyboard(LOCKED[0]);
  await press('ctrl+shift+z');
  await app.selects('f (2)');
  await setKeyboard({ layouts: 'us' });
  await press('ctrl+shift+z');
  await app.selects('f (3)');
});

for (const keyboard of LOCKED) {
  test(`typing, clicks, drags and the wheel work with ${keyboard.name}`, async (context) => {
    const app = await startWith(context, keyboard, ['a/', 'b', 'c', 'z', 'я']);
    await press('z');
    await app.selects(keyboard.letter);
    await app.clickRow('b');
    await app.selects('b');
    await app.clickRow('z', { holding: 'shift' });
    await app.selects('b', 'c', 'z');
    await app.clickRow('c', { holding: 'ctrl' });
    await app.selects('b', 'z');
    await drag(await placeOfRow(app, 'b'), await placeOfRow(app, 'a'), 'ctrl');
    await app.shows(['a/', '  b', '  z', 'b', 'c', 'z', 'я']);
    const height = async () => (await app.row('a')).bounds.height;
    const before = await height();
    await xdotool('keydown', 'ctrl', 'click', 4, 'keyup', 'ctrl');
    await eventually(async () => ok((await height()) > before, 'the rows did not grow'));
  });
}
