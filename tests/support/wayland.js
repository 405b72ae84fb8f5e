// A Wayland desktop, with no X server to fall back on.
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { App } from './app.js';
import { exists, runProgram, shell } from './disk.js';
import { equal, eventually, ok } from './harness.js';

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
  // For the portals, which the bus starts.
  const variables = Object.entries(ENV).map((pair) => pair.join('='));
  await shell('/', 'dbus-update-activation-environment "$@"', ...variables);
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

/** As `launch`, on a compositor that lasts as long as the test. */
export async function launchOnWayland(context, args, options = {}) {
  await startCompositor(context);
  const app = new WaylandApp(args, { cwd: context.dir, env: ENV, ...options });
  context.defer((outcome) => app.finish(outcome));
  // The desktop matches a window to its icon and menu entry by this name.
  const focus = `swaymsg -s sway-ipc.*.sock '[app_id="^com.example.FileTree$"] focus'`;
  await eventually(() => shell(GLib.get_user_runtime_dir(), focus), 60_000);
  return app;
}
