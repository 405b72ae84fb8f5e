// The pointer in menus and popovers, which are windows of their own to X.
import { xdotool } from './app.js';
import { runProgram } from './disk.js';
import { equal, eventually, ok, sleep } from './harness.js';

/** The geometry of the topmost window on show. */
async function topmost() {
  const { stdout: windows } = await runProgram(['xwininfo', '-root', '-children']);
  for (const [, id, ...numbers] of windows.matchAll(
    /(0x\w+) .* (\d+)x(\d+)\+\S+ +\+(-?\d+)\+(-?\d+)/g,
  )) {
    const [width, height, x, y] = numbers.map(Number);
    const { stdout } = await runProgram(['xwininfo', '-id', id]);
    if (stdout.includes('IsViewable') && height > 50) return { x, y, width, height };
  }
  throw new Error('no window is on show');
}

/** GTK versions disagree on where a popup is, but not on where a control is within it. */
async function placeOf(node) {
  const [inner, window] = await Promise.all([node.bounds(), topmost()]);
  ok(inner.height > 0, 'it is not laid out yet');
  for (let above = node; ; above = await above.parent()) {
    // The page of a stack has no bounds.
    const outer = await above.bounds().catch(() => ({}));
    if (Math.hypot(outer.width - window.width, outer.height - window.height) < 4) {
      return [
        window.x + inner.x - outer.x + inner.width / 2,
        window.y + inner.y - outer.y + inner.height / 2,
      ].map(Math.round);
    }
  }
}

/** Clicks the control of the open popup that `find` gives, once it has stopped moving. */
export async function clickInPopup(find) {
  const [x, y] = await eventually(async () => {
    const node = await find();
    const place = await placeOf(node);
    await xdotool('mousemove', ...place);
    await sleep(150);
    equal(await placeOf(node), place, 'it is still moving');
    return place;
  });
  // GTK clicks where it last saw the pointer move, and can miss a jump into another window.
  await xdotool('mousemove', x + 1, y, 'sleep', 0.05, 'mousemove', x, y, 'click', 1);
}

/** Clicks through the open menu. */
export async function pick(app, ...labels) {
  for (const label of labels) await clickInPopup(() => app.sees(label, /menu item/));
}

async function inMenuOf(app, button, labels) {
  await app.clickButton(button);
  await pick(app, ...labels);
}

export const inMainMenu = (app, ...labels) => inMenuOf(app, 'Main Menu', labels);

export const inViewMenu = (app, ...labels) => inMenuOf(app, 'View Options', labels);

export async function inContextMenu(app, row, ...labels) {
  await app.clickRow(row, { button: 3, x: 120 });
  await pick(app, ...labels);
}
