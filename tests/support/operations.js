// For tests that act on files through the window.
import Gio from '../../src/platform/gio.js';
import { treeOf } from '../operations/support.js';
import { launch, xdotool } from './app.js';
import { fileIn, makeFiles } from './disk.js';
import { becomes, eventually, ok, sleep } from './harness.js';
import { standIns } from './programs.js';
import { atRest, pixelsAt } from './rest.js';

/** Makes the files, and waits until the window shows them. */
export async function start(context, files, { root = '.', ...options } = {}) {
  makeFiles(context.dir, files);
  const app = await launch(context, [root], options);
  await eventually(async () => ok((await app.rows()).length > 0));
  return app;
}

/** Its `cp` does not end until `release` is called, as on a slow drive. */
export async function startSlow(context, files) {
  const { bin, PATH } = await standIns({
    cp: '/bin/cp "$@"\nuntil [ -e "$0.go" ]; do sleep 0.1; done',
  });
  const app = await start(context, files, { env: { PATH } });
  return { app, release: () => makeFiles(bin, ['cp.go']) };
}

/** Waits until the test's folder holds just these paths. */
export function holds({ dir }, paths) {
  return becomes(() => Object.keys(treeOf(fileIn(dir))), paths);
}

export function fieldReads(app, name, text) {
  return becomes(async () => {
    const field = await app.sees(name, /^(?!.*(button|label))/);
    return field.text();
  }, text);
}

/** Opens the context menu, waits for one item, and gives the names of all that can be chosen. */
export async function openMenu(app, item) {
  await app.press('Menu');
  await app.sees(item, /menu item/);
  const items = (await app.controls()).filter(({ role }) => /menu item/.test(role));
  const states = await Promise.all(items.map(({ node }) => node.states()));
  return items.filter((_item, at) => states[at].sensitive).map(({ name }) => name);
}

/** Clicks a dialog's or a toast's button, which GTK 4.8 names twice, once with its mnemonic. */
export async function answer(app, label) {
  await app.clickButton(new RegExp(`^(_?${label} )?${label}$`));
}

/** Opens a folder in another file manager, and gives its window and process. */
export async function startPeer(context, command, folder) {
  const { STDERR_SILENCE, STDOUT_SILENCE } = Gio.SubprocessFlags;
  // Off the accessibility bus, where tests look for our own windows.
  const quiet = ['env', 'GTK_A11Y=none', 'NO_AT_BRIDGE=1'];
  const argv = [...quiet, ...command, `${context.dir}/${folder}`];
  const peer = Gio.Subprocess.new(argv, STDERR_SILENCE | STDOUT_SILENCE);
  context.defer(() => (peer.force_exit(), peer.wait_async(null)));
  const search = ['search', '--all', '--onlyvisible', '--pid', peer.get_identifier()];
  const window = await eventually(() => xdotool(...search, '--name', folder), 60_000);
  await atRest(peer.get_identifier());
  return { window, pid: peer.get_identifier() };
}

/** Runs `act`, and waits until the other file manager has drawn the files that came or went. */
export async function untilPeerShows({ window, pid }, act) {
  const { X, Y, WIDTH, HEIGHT } = Object.fromEntries(
    (await xdotool('getwindowgeometry', '--shell', window))
      .split('\n')
      .map((line) => line.split('=')),
  );
  // Its files, without its bars and its list of places.
  const area = `${WIDTH - 220}x${HEIGHT >> 1}+${Number(X) + 200}+${Number(Y) + 70}`;
  await atRest(pid);
  const before = await pixelsAt(area);
  await act();
  await eventually(async () => ok((await pixelsAt(area)) !== before, 'it shows the same'));
  await atRest(pid);
}

export function focusWindow(id) {
  return xdotool('windowactivate', '--sync', id);
}

export const placeOfRow = async (app, name) => app.placeOf((await app.row(name)).node, 150);

export async function pickUp([x, y]) {
  await xdotool('mousemove', x, y, 'mousedown', 1);
  // GTK starts no drag in the first moments after a press.
  await sleep(200);
  for (const step of [6, 12, 18, 24]) await xdotool('mousemove', x + step, y, 'sleep', 0.05);
}

export async function carryTo([x, y]) {
  for (const step of [4, 2, 0]) await xdotool('mousemove', x + step, y, 'sleep', 0.08);
}

export async function drag(from, to, holding) {
  await pickUp(from);
  if (holding) await xdotool('keydown', holding);
  await carryTo(to);
  await xdotool('mouseup', 1, ...(holding ? ['sleep', 0.3, 'keyup', holding] : []));
}
