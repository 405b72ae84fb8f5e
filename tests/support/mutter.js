// GNOME's compositor without a screen. Keys and pointer go through its remote desktop interface.
import Gdk from 'gi://Gdk?version=4.0';
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { callOn } from './accessible.js';
import { App } from './app.js';
import { exists } from './disk.js';
import { becomes, eventually, ok, sleep } from './harness.js';
import { atRest } from './rest.js';

const ENV = {
  WAYLAND_DISPLAY: 'wayland-mutter',
  GDK_BACKEND: 'wayland',
  XDG_CURRENT_DESKTOP: 'GNOME',
};
const WIDTH = 1000;
const REMOTE = 'org.gnome.Mutter.RemoteDesktop';
const MODIFIERS = { ctrl: 'Control_L', shift: 'Shift_L', alt: 'Alt_L' };
/** The kernel's codes, by the numbers that X gives the buttons. */
const BUTTONS = { 1: 0x110, 2: 0x112, 3: 0x111 };

/** Gives a function that calls a method of a remote desktop session. */
async function startMutter({ defer }) {
  const screen = ['--headless', '--no-x11', `--virtual-monitor=${WIDTH}x700`];
  // While a new window still grows, a press lands on another row than the one that was aimed at.
  const still = ['env', 'MUTTER_DEBUG_DISABLE_ANIMATIONS=1'];
  const mutter = Gio.Subprocess.new(
    [...still, 'mutter', ...screen, `--wayland-display=${ENV.WAYLAND_DISPLAY}`],
    Gio.SubprocessFlags.STDOUT_SILENCE | Gio.SubprocessFlags.STDERR_SILENCE,
  );
  defer(() => {
    mutter.force_exit();
    return mutter.wait_async(null);
  });
  const call = (...args) => callOn(Gio.DBus.session, REMOTE, ...args);
  const session = await eventually(() => {
    ok(exists(GLib.get_user_runtime_dir(), ENV.WAYLAND_DISPLAY), 'no Mutter');
    return call('/org/gnome/Mutter/RemoteDesktop', REMOTE, 'CreateSession');
  }, 60_000);
  const remote = (method, types = '()', ...values) =>
    call(session, `${REMOTE}.Session`, method, new GLib.Variant(types, values));
  await remote('Start');
  // The devices come with their first events, and a window needs a keyboard to get the focus.
  await remote('NotifyPointerMotionRelative', '(dd)', -WIDTH, -WIDTH);
  for (const isDown of [true, false])
    await remote('NotifyKeyboardKeysym', '(ub)', Gdk.KEY_Shift_L, isDown);
  return remote;
}

/** Its window fills the screen, since Wayland tells nobody where a window is. */
class MutterApp extends App {
  #remote;
  #pointer = [0, 0];

  constructor(remote, args, options) {
    super(args, { ...options, env: ENV, settings: ['window-maximized=true'] });
    this.#remote = remote;
  }

  async window() {
    const [window] = await this.windows();
    ok(window, `no window: ${this.log}`);
    return window;
  }

  async setKey(name, isDown) {
    const keysym = Gdk.keyval_from_name(MODIFIERS[name] ?? name);
    await this.#remote('NotifyKeyboardKeysym', '(ub)', keysym, isDown);
  }

  async press(...keys) {
    for (const names of keys.map((key) => key.split('+'))) {
      for (const name of names) await this.setKey(name, true);
      for (const name of names.reverse()) await this.setKey(name, false);
      await sleep(20);
    }
  }

  type(text) {
    const nameOf = (letter) => Gdk.keyval_name(Gdk.unicode_to_keyval(letter.codePointAt(0)));
    return this.press(
      ...Array.from(text, (letter) => (letter === '\n' ? 'Return' : nameOf(letter))),
    );
  }

  async placeOf(node, x) {
    const bounds = await node.bounds();
    return [bounds.x + (x ?? bounds.width / 2), bounds.y + bounds.height / 2];
  }

  async moveTo([x, y]) {
    const [fromX, fromY] = this.#pointer;
    this.#pointer = [x, y];
    await this.#remote('NotifyPointerMotionRelative', '(dd)', x - fromX, y - fromY);
    await sleep(50);
  }

  async pointAt(node, x) {
    await this.moveTo(await this.placeOf(node, x));
  }

  setButton(button, isDown) {
    return this.#remote('NotifyPointerButton', '(ib)', BUTTONS[button], isDown);
  }

  async click(node, { button = 1, times = 1, holding, x } = {}) {
    await this.pointAt(node, x);
    if (holding) await this.setKey(holding, true);
    for (let count = 0; count < times; count++)
      for (const isDown of [true, false]) await this.setButton(button, isDown);
    if (holding) await this.setKey(holding, false);
  }

  async pickUp([x, y]) {
    await this.moveTo([x, y]);
    await this.setButton(1, true);
    // GTK starts no drag in the first moments after it has seen a press, which a busy program sees late.
    await atRest(this.pid);
    for (const step of [6, 12, 18, 24]) await this.moveTo([x + step, y]);
    await atRest(this.pid);
  }

  async carryTo([x, y]) {
    for (const step of [4, 0]) await this.moveTo([x + step, y]);
  }

  letGo() {
    return this.setButton(1, false);
  }

  /** Mutter shows its screen only through PipeWire. */
  async screenshot() {}
}

/** As `launch`, on a Mutter that lasts as long as the test. */
export async function launchOnMutter(context, args, options = {}) {
  if (!GLib.getenv('TEST_IN_TREE') || !GLib.find_program_in_path('mutter'))
    context.skip('Mutter runs only in the tree of Debian testing');
  const app = new MutterApp(await startMutter(context), args, { cwd: context.dir, ...options });
  context.defer((outcome) => app.finish(outcome));
  await eventually(
    async () => ok((await (await app.window()).states()).active, 'no focus'),
    60_000,
  );
  await becomes(async () => (await (await app.window()).bounds()).width, WIDTH);
  return app;
}
