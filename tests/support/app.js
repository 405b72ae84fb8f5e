// Drives the installed program with real keys and pointer.
import GLib from 'gi://GLib';

import Gio from '../../src/platform/gio.js';
import { Accessible } from './accessible.js';
import { hasComplaint } from './complaints.js';
import { exists, readText, runProgram, shell } from './disk.js';
import { becomes, equal, eventually, ok, sleep } from './harness.js';

export const PREFIX = GLib.getenv('TEST_PREFIX');
export const LAUNCHER = `${PREFIX}/bin/file-tree`;

const FIELD = /^(text|entry|(text|search) box)$/;

const isGrid = ({ role }) => role === 'grid' || role === 'table';

/** Either view of the files. */
export const isTree = (node) =>
  node.role === 'tree grid' || node.role === 'tree table' || isGrid(node);

const isDialog = ({ role }) => role === 'dialog' || role === 'alert dialog';

export async function xdotool(...args) {
  const { status, stdout, stderr } = await runProgram(['xdotool', ...args.map(String)]);
  equal(status, 0, `xdotool ${args.join(' ')}: ${stderr}`);
  return stdout.trim();
}

/** A menu that opened under the pointer would move its focus there. */
export const parkPointer = () => xdotool('mousemove', 0, 0);

async function allWindows() {
  const apps = await (await Accessible.desktop()).children();
  // One that has just ended may still be listed.
  return (await Promise.all(apps.map((app) => app.children().catch(() => [])))).flat();
}

/**
 * Holds the first button until the program has answered a question. After a layout GTK asks X for
 * the buttons, and it drops a click if one is up whose release it has not read yet.
 */
async function clickAndHold() {
  await xdotool('mousedown', 1, 'sleep', 0.05);
  await allWindows().finally(() => xdotool('mouseup', 1));
}

/** Clicks a point of a window, but not of a popup. */
export async function clickAt(place, { button = 1, times = 1, holding, isSlow } = {}) {
  await xdotool('mousemove', ...place);
  // On GTK 4.8 a tooltip takes the click, until it has noticed the pointer and gone.
  await eventually(async () =>
    ok(!(await xdotool('getmouselocation')).endsWith('window:0'), 'a popup is in the way'),
  );
  if (holding) await xdotool('keydown', holding);
  if (isSlow && button === 1 && times === 1) await clickAndHold();
  else await xdotool('click', '--repeat', times, '--delay', 40, button);
  if (holding) await xdotool('keyup', holding);
}

/** A folder that stands for one user's home, for tests that start the program more than once. */
export function newHome() {
  return GLib.dir_make_tmp('home-XXXXXX');
}

/**
 * Starts the program and waits for its window. `command` replaces the launcher, and `settings`
 * are lines of a key file, such as `show-hidden=true`. The sidebar is closed, unless
 * `isFirstRun`. The program is closed when the test ends.
 */
export async function launch(context, args = [], options = {}) {
  const app = new App(args, { cwd: context.dir, ...options });
  context.defer((outcome) => app.finish(outcome));
  await eventually(async () => {
    ok(app.running, `it ended: ${app.log}`);
    await app.window();
  }, 60_000);
  return app;
}

export class App {
  running = true;

  constructor(
    args,
    { cwd, home = newHome(), env = {}, command = [LAUNCHER], settings, isFirstRun },
  ) {
    this.home = home;
    this.env = { HOME: home, ...env };
    const folder = `${home}/.config/glib-2.0/settings`;
    if (settings || !(isFirstRun || exists(folder, 'keyfile'))) {
      const lines = ['[com/example/FileTree]', 'show-sidebar=false', ...(settings ?? [])];
      GLib.mkdir_with_parents(folder, 0o700);
      GLib.file_set_contents(`${folder}/keyfile`, `${lines.join('\n')}\n`);
    }
    this.logFolder = GLib.dir_make_tmp('log-XXXXXX');
    const launcher = Gio.SubprocessLauncher.new(Gio.SubprocessFlags.STDERR_MERGE);
    launcher.set_stdout_file_path(`${this.logFolder}/log`);
    launcher.set_cwd(cwd);
    for (const [name, value] of Object.entries(this.env)) launcher.setenv(name, value, true);
    this.process = launcher.spawnv([...command, ...args]);
    this.pid = this.process.get_identifier();
    this.ended = this.process.wait_async(null).then(() => (this.running = false));
  }

  get log() {
    return readText(this.logFolder, 'log');
  }

  windows() {
    return allWindows();
  }

  /** The window that has the keyboard. */
  async window() {
    const windows = await this.windows();
    const states = await Promise.all(windows.map((each) => each.states()));
    const active = windows.find((_each, at) => states[at].active);
    if (active) return active;
    const title = await eventually(() => xdotool('getactivewindow', 'getwindowname'));
    const later = await this.windows();
    const names = await Promise.all(later.map((each) => each.name()));
    const found = later[names.lastIndexOf(title)];
    ok(found, `no active window among ${names}`);
    return found;
  }

  async title() {
    return (await this.window()).name();
  }

  /** All controls and labels of the active window, or of a dialog in it, but for the tree's rows. */
  async controls() {
    const all = await (await this.window()).descendants(isTree);
    const dialog = all.filter(isDialog).at(-1);
    return dialog ? dialog.node.descendants(isTree) : all;
  }

  /** The address of the top dialog inside the window, as on current libadwaita; or null. */
  async inlineDialog() {
    const all = await (await this.window()).outline(isTree);
    return all.filter(isDialog).at(-1)?.node.address.join() ?? null;
  }

  async texts() {
    return (await this.controls()).map(({ name }) => name).filter(Boolean);
  }

  /** Waits for a control or label whose name is `text`, or matches it. */
  sees(text, role) {
    const fits = (name) => (text instanceof RegExp ? text.test(name) : name === text);
    return eventually(async () => {
      const controls = await this.controls();
      const found = controls.find((each) => fits(each.name) && (!role || role.test(each.role)));
      ok(
        found,
        `no ${text} among: ${controls
          .filter(({ name }) => /^(?!Gtk|Adw)./.test(name))
          .map((each) => `${each.name} (${each.role})`)
          .join(' | ')}`,
      );
      return found.node;
    });
  }

  async stopsSeeing(text) {
    await eventually(async () => ok(!(await this.texts()).includes(text), `still sees ${text}`));
  }

  /** The same program, but its rows are those of the second pane. */
  get second() {
    return Object.create(this, { side: { value: 1 } });
  }

  async treeParts() {
    const all = await (await this.window()).outline(isTree);
    const tree = all.filter(isTree)[this.side ?? 0];
    ok(tree && !all.some(isDialog), 'no tree');
    if (isGrid(tree)) return { list: tree.node };
    const [header, list] = await tree.node.children();
    return { header, list };
  }

  async showsGrid(expected = true) {
    await becomes(async () => !(await this.treeParts()).header, expected);
  }

  /** The rows or tiles on screen, from the top: `{ node, name, level, notes, bounds, ...states }`. */
  async rows() {
    const { list } = await this.treeParts();
    const [area, nodes] = await Promise.all([list.bounds(), list.children()]);
    const rows = await Promise.all(
      nodes.map(async (node) => {
        // Rows off screen keep their last bounds, but describe nothing.
        const description = await node.description();
        if (!description) return [];
        const bounds = await node.bounds();
        const middle = bounds.y + bounds.height / 2;
        if (bounds.height === 0 || middle < area.y || middle > area.y + area.height) return [];
        const [name, states] = await Promise.all([node.name(), node.states()]);
        const [level, ...notes] = description.split(', ');
        return {
          node,
          name,
          level: Number(/\d+/.exec(level)),
          notes: notes.join(', '),
          bounds,
          ...states,
          ...(level === 'Folder' && { expandable: true }),
        };
      }),
    );
    return rows.flat().sort((a, b) => a.bounds.y - b.bounds.y || a.bounds.x - b.bounds.x);
  }

  /** Waits until the rows read so: two spaces a level, and a slash after a folder. */
  shows(expected) {
    const line = ({ name, level, expandable }) =>
      '  '.repeat(Math.max(0, level - 1)) + name + (expandable ? '/' : '');
    return becomes(async () => (await this.rows()).map(line), expected);
  }

  selects(...names) {
    return becomes(
      async () => (await this.rows()).filter((row) => row.selected).map(({ name }) => name),
      names,
    );
  }

  row(name) {
    return eventually(async () => {
      const rows = await this.rows();
      const row = rows.find((each) => each.name === name);
      ok(row, `no row ${name} among: ${rows.map((each) => each.name).join(' | ')}`);
      return row;
    });
  }

  /** GTK 4.8 also lists the preview's hidden pages, which are empty. */
  async previewText() {
    const views = (await this.controls()).filter(({ role }) => /^text/.test(role));
    return (await Promise.all(views.map(({ node }) => node.text()))).find(Boolean) ?? '';
  }

  /** The texts in a row's cells. */
  async cells(name) {
    const parts = await (await this.row(name)).node.descendants();
    return parts.filter(({ role }) => role === 'label').map((part) => part.name);
  }

  /** Where the name is in its row. */
  async nameBounds(name) {
    const parts = await (await this.row(name)).node.descendants();
    return parts.find((part) => part.role === 'label' && part.name === name).node.bounds();
  }

  async header(title) {
    const parts = await (await this.treeParts()).header.descendants();
    return parts.find(({ name }) => name === title)?.node;
  }

  press(...keys) {
    // With current keyboard maps xdotool adds Alt to a function key's name, but not to its code.
    const coded = keys.map((key) => key.replace(/\bF(10|[1-9])$/, (_all, n) => 66 + Number(n)));
    return xdotool('key', '--delay', 20, ...coded);
  }

  /** A line feed at the end presses Return. */
  async type(text) {
    await xdotool('type', '--delay', 20, '--', text.replace(/\n$/, ''));
    if (text.endsWith('\n')) await this.press('Return');
  }

  /** Where on the screen the middle of a node is, or the point `x` pixels from its left. */
  async placeOf(node, x) {
    const [bounds, [content]] = await Promise.all([
      node.bounds(),
      (await this.window()).children(),
    ]);
    const inner = await content.bounds();
    const { stdout } = await runProgram(['xwininfo', '-id', await xdotool('getactivewindow')]);
    const [left, top, width] = ['Absolute upper-left X', 'Absolute upper-left Y', 'Width'].map(
      (name) => Number(new RegExp(`${name}: +(\\S+)`).exec(stdout)[1]),
    );
    // GTK versions disagree on whether the window's own border counts.
    const shift = (width - inner.width) / 2 - inner.x;
    return [
      left + shift + bounds.x + (x ?? bounds.width / 2),
      top + shift + bounds.y + bounds.height / 2,
    ].map(Math.round);
  }

  async pointAt(node, x) {
    await xdotool('mousemove', ...(await this.placeOf(node, x)));
  }

  /** Enters text in one go, which no completion can get in the middle of. */
  async paste(text) {
    await shell('/', 'printf %s "$1" | xclip -selection clipboard >/dev/null 2>&1', text);
    // xclip takes the clipboard only after it has gone into the background.
    await becomes(() => this.clipboard(), text);
    await this.press('ctrl+v');
    // The text comes from another process, so the next key could overtake it.
    await eventually(async () => {
      const fields = (await this.controls()).filter(({ role }) => FIELD.test(role));
      const texts = await Promise.all(fields.map(({ node }) => node.text()));
      ok(
        texts.some((each) => each.includes(text)),
        `${text} was not pasted: ${texts}`,
      );
    });
  }

  async click(node, { x, ...options } = {}) {
    // Rows of the sidebar can lose instant clicks. Nothing else is known to need a held one.
    const isSlow = (await node.role()) === 'list item';
    await clickAt(await this.placeOf(node, x), { isSlow, ...options });
  }

  async clickRow(name, options) {
    await this.click((await this.row(name)).node, options);
  }

  async clickButton(name) {
    await this.click(await this.seesAtRest(name, /button|check ?box|switch/));
  }

  /** For a control that may still be sliding in. */
  seesAtRest(name, role) {
    return eventually(async () => {
      const node = await this.sees(name, role);
      const before = await node.bounds();
      await sleep(80);
      equal(await node.bounds(), before);
      return node;
    });
  }

  /** The address of the control that has the keyboard. */
  async #focused() {
    const controls = await this.controls();
    const states = await Promise.all(controls.map(({ node }) => node.states()));
    const focused = controls.filter((_each, at) => states[at].focused).at(-1);
    ok(focused, 'no control has the focus');
    return focused.node.address.join();
  }

  /** Moves the focus to a control, and waits for each press of `key` to move it. */
  async stepTo(node, key) {
    let focused = await eventually(() => this.#focused());
    for (let steps = 0; focused !== node.address.join(); steps++) {
      ok(steps < 60, `${key} does not lead to ${await node.name()}`);
      const before = focused;
      await this.press(key);
      await eventually(async () => ok((focused = await this.#focused()) !== before, 'it stays'));
    }
  }

  /** Chooses from the open menu with the arrow keys. */
  async choose(label, ...inSubmenu) {
    await this.stepTo(await this.sees(label, /menu item/), 'Down');
    await this.press('Return');
    if (inSubmenu.length > 0) await this.choose(...inSubmenu);
  }

  async resize(width, height) {
    // As a drag would, it passes a width at which the header bar gives up some buttons.
    if (width < 500) {
      await this.resize(600, height);
      const hints = () => shell('/', 'xprop -id "$(xdotool getactivewindow)" WM_NORMAL_HINTS');
      await eventually(async () =>
        ok(/minimum size: (\d+)/.exec(await hints())[1] < 400, 'too wide'),
      );
    }
    await xdotool('getactivewindow', 'windowsize', '%1', width, height);
  }

  async clipboard(type = 'UTF8_STRING') {
    return (
      await runProgram(['timeout', '5', 'xclip', '-o', '-selection', 'clipboard', '-t', type])
    ).stdout;
  }

  /** Keeps a picture, if the run was given `--shots`. */
  async screenshot(name) {
    const folder = GLib.getenv('TEST_SHOTS');
    if (!folder) return;
    await sleep(600);
    await shell(
      folder,
      'convert "xwd:$1" -trim +repage "$2.png"',
      GLib.getenv('TEST_SCREEN'),
      name,
    );
  }

  async quit() {
    await this.press('ctrl+q');
    await becomes(() => this.running, false, 'it did not quit');
    equal(this.process.get_if_exited() && this.process.get_exit_status(), 0, this.log);
  }

  async kill() {
    this.killed = true;
    this.process.force_exit();
    await this.ended;
  }

  async finish(outcome) {
    try {
      if (!this.running && !this.killed) ok(this.process.get_successful(), 'it crashed');
      if (outcome === 'failed') await this.screenshot(`failed-${this.pid}`);
      else if (this.running) await this.quit();
    } finally {
      await this.kill();
      if (outcome === 'failed' || hasComplaint(this.log)) print(this.log);
    }
  }
}
