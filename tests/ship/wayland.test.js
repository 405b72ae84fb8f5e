// The program on Wayland, with no X server to fall back on.
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { App } from '../support/app.js';
import { exists, makeFiles, runProgram, shell } from '../support/disk.js';
import { becomes, equal, eventually, ok, test } from '../support/harness.js';

const ENV = { WAYLAND_DISPLAY: 'wayland-1', GDK_BACKEND: 'wayland' };

function start(context, ...command) {
  const child = Gio.Subprocess.new(['env', ...command], Gio.SubprocessFlags.STDERR_SILENCE);
  context.defer(() => child.force_exit());
}

async function startCompositor(context) {
  const config = `${GLib.get_home_dir()}/sway.conf`;
  GLib.file_set_contents(config, 'xwayland disable\nswaybg_command -\n');
  start(context, 'WLR_BACKENDS=headless', 'WLR_RENDERER=pixman', 'sway', '--config', config);
  await eventually(() => ok(exists(GLib.get_user_runtime_dir(), ENV.WAYLAND_DISPLAY), 'no sway'));
  // A keyboard that stays plugged in, so that the window has the focus between keys.
  start(context, `WAYLAND_DISPLAY=${ENV.WAYLAND_DISPLAY}`, 'wtype', '-s', '600000');
}

class WaylandApp extends App {
  /** Without GTK's remark on the age of Debian 12's compositor. */
  get log() {
    return super.log.replace(/.*Compositor doesn't support moving popups.*/g, '');
  }

  async window() {
    const [window] = await this.windows();
    ok(window, `no window: ${this.log}`);
    return window;
  }

  async press(...keys) {
    const args = keys.flatMap((key) =>
      key.startsWith('ctrl+') ? ['-M', 'ctrl', '-k', key.slice(5), '-m', 'ctrl'] : ['-k', key],
    );
    const { status, stderr } = await runProgram(['wtype', '-d', '20', ...args], { env: ENV });
    equal(status, 0, stderr);
  }

  async screenshot() {}
}

test('browses by keyboard, follows the disk and shows a menu', async (context) => {
  await startCompositor(context);
  makeFiles(context.dir, ['docs/a.txt', 'docs/b.txt', 'z.txt']);
  const app = new WaylandApp(['.'], { cwd: context.dir, env: ENV });
  context.defer((outcome) => app.finish(outcome));
  await app.shows(['docs/', 'z.txt']);
  // The desktop matches a window to its icon and menu entry by this name.
  await eventually(() =>
    shell(
      GLib.get_user_runtime_dir(),
      `swaymsg -s sway-ipc.*.sock '[app_id="^com.example.FileTree$"] focus'`,
    ),
  );

  await app.press('Right');
  await app.shows(['docs/', '  a.txt', '  b.txt', 'z.txt']);
  await shell(context.dir, 'mv docs/b.txt docs/c.txt');
  await app.shows(['docs/', '  a.txt', '  c.txt', 'z.txt']);
  await app.press('Down');
  await app.selects('a.txt');
  await app.press('Menu');
  const hasMenu = async () => (await app.controls()).some(({ role }) => role === 'menu item');
  await becomes(hasMenu, true);
  await app.press('Escape');
  await becomes(hasMenu, false);
});
