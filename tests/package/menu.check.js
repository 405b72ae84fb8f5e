// needs: display
import GLib from 'gi://GLib';

import { ID } from '../ship/activated.js';
import { launch, PREFIX } from '../support/app.js';
import { makeFiles, readText, shell } from '../support/disk.js';
import { becomes, matches, test } from '../support/harness.js';

/** What a desktop's menu does. It then waits, since the bus ends with it. */
const MENU = `
  const { Gio, GLib } = imports.gi;
  const loop = GLib.MainLoop.new(null, false);
  let hasRun = false;
  Gio.bus_watch_name(Gio.BusType.SESSION, '${ID}', 0, () => (hasRun = true), () => hasRun && loop.quit());
  Gio.AppInfo.get_all().find((app) => app.get_id() === '${ID}.desktop' && app.should_show()).launch([], null);
  loop.run();`;

/** The installed system has a bus of its own, and shares the test's display and screen reader. */
async function startFromMenu(context, home) {
  const ask = 'gdbus call -e -d org.a11y.Bus -o /org/a11y/bus -m org.a11y.Bus.GetAddress';
  const [, AT_SPI_BUS_ADDRESS] = /'(.*)'/.exec(await shell('/', ask));
  const command = [
    ...['bwrap', '--ro-bind', `${PREFIX}/system`, '/', '--dev', '/dev', '--proc', '/proc'],
    ...['--bind', '/tmp', '/tmp', '--unshare-pid', '--die-with-parent'],
    ...['env', '-u', 'GI_TYPELIB_PATH', '-u', 'GSETTINGS_BACKEND'],
    ...['dbus-run-session', '--', 'gjs', '-c', MENU],
  ];
  return launch(context, [], { home, command, env: { AT_SPI_BUS_ADDRESS } });
}

test('starts from its menu entry, and browses, previews, searches and copies', async (context) => {
  matches(
    readText(PREFIX, `system/usr/share/applications/${ID}.desktop`),
    /^DBusActivatable=true/m,
  );
  const home = GLib.get_home_dir();
  makeFiles(home, { 'docs/main.c': 'int main;' });
  await shell(home, 'convert -size 30x20 xc:red picture.png');
  const app = await startFromMenu(context, home);
  await app.shows(['docs/', 'picture.png']);
  await app.press('End', 'space');
  await app.sees(/30 × 20/);
  await app.press('ctrl+shift+f');
  await app.type('main');
  await app.shows(['docs/', '  main.c']);
  await app.screenshot(`package-${Date.now()}`);
  await app.press('Return');
  await app.shows(['docs/', '  main.c', 'picture.png']);
  await app.press('ctrl+u');
  await becomes(() => readText(home, 'docs/main (2).c'), 'int main;');
});
