// needs: display
import GLib from 'gi://GLib';

import { PREFIX, xdotool } from '../support/app.js';
import { fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, matches, test } from '../support/harness.js';
import { activate, askBus, ID } from './activated.js';

const ENTRY = `${PREFIX}/share/applications/${ID}.desktop`;

/** Tells the bus of the service, as installing in a usual prefix does. */
async function offerService() {
  const script = 'mkdir -p dbus-1/services; cp "$1"/share/dbus-1/services/* dbus-1/services';
  await shell(GLib.get_user_runtime_dir(), script, PREFIX);
  await askBus('ReloadConfig');
}

test('the desktop file opens Home, in a window that the desktop can match to it', async (context) => {
  makeFiles(GLib.get_home_dir(), ['at home.txt']);
  const app = await activate(context, ['gio', 'launch', ENTRY]);
  await app.row('at home.txt');
  const name = /^StartupWMClass=(.*)/m.exec(readText(ENTRY))[1];
  const window = await xdotool('getactivewindow');
  matches(await xdotool('search', '--class', `^${name}$`), new RegExp(`^${window}$`, 'm'));
});

test('the desktop file opens a folder', async (context) => {
  makeFiles(context.dir, ['50% "é" $x/inside.txt']);
  const app = await activate(context, ['gio', 'launch', ENTRY, '50% "é" $x']);
  await app.shows(['inside.txt']);
});

test('D-Bus starts it on a folder, and opens a new window', async (context) => {
  await offerService();
  makeFiles(context.dir, ['odd\\xff/inside.txt']);
  const uri = fileIn(context.dir, 'odd\\xff').get_uri();
  const app = await activate(context, ['gapplication', 'launch', ID, uri]);
  await app.shows(['inside.txt']);
  await shell('/', 'gapplication action "$1" new-window', ID);
  await becomes(async () => (await app.windows()).length, 2);
  await app.shows(['inside.txt']);
});

test('the New Window action starts it too', async (context) => {
  await offerService();
  const action = /^Actions=(.*);/m.exec(readText(ENTRY))[1];
  const app = await activate(context, ['gapplication', 'action', ID, action]);
  await becomes(async () => (await app.windows()).length, 1);
});
