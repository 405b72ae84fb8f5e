// Drags whose label and outcome must agree, for X11 and Wayland alike. They need `// needs: mounts`.
import Gtk from 'gi://Gtk?version=4.0';

import { announcements } from './accessible.js';
import { exists, makeFiles, shell } from './disk.js';
import { becomes } from './harness.js';
import { placeOfRow } from './operations.js';
import { atRest } from './rest.js';

/** The file, the folder, the key that is held, and what must be said and done. */
const DRAGS = [
  ['1', 'near', null, 'Move'],
  ['2', 'near', 'ctrl', 'Copy'],
  ['3', 'near', 'shift', 'Move'],
  ['4', 'far', null, 'Copy'],
  ['5', 'far', 'ctrl', 'Copy'],
  ['6', 'far', 'shift', 'Move'],
];

/** Makes `top`, in which `far` is another drive. */
export async function makeDragFiles({ dir, defer }) {
  makeFiles(dir, [
    'top/far/',
    'top/near/',
    'top/7',
    'top/8',
    ...DRAGS.map(([file]) => `top/${file}`),
  ]);
  await shell(dir, 'mount -t tmpfs far top/far');
  defer(() => shell(dir, 'umount -l top/far'));
}

/** `hand` has `pickUp`, `carryTo`, `setKey` and `letGo`. */
export async function checkDrags(context, app, hand) {
  const heard = await announcements(context);
  // The label is read as a screen reader hears it, which takes GTK 4.14. Before that, some
  // trips through the program let it answer a key: on X11 a drop that comes earlier is lost.
  const says = (text) =>
    Gtk.get_minor_version() < 14 ? app.texts() : becomes(() => heard.at(-1), text);
  const has = (path) => exists(context.dir, `top/${path}`);

  // The original has the same name, and the rows below move when the new one comes.
  async function arrives(file) {
    const selected = async () => (await app.rows()).filter((row) => row.selected);
    await becomes(
      async () => (await selected()).map(({ name, level }) => [name, level]),
      [[file, 2]],
    );
    await atRest(app.pid);
    heard.length = 0;
  }

  for (const [file, folder, key, verb] of DRAGS) {
    await hand.pickUp(await placeOfRow(app, file));
    await hand.carryTo(await placeOfRow(app, folder));
    // With the pointer at rest, so that only the key can change the label.
    if (key) await hand.setKey(key, true);
    await says(`${verb} to “${folder}”`);
    await app.screenshot(`drag-${file}`);
    await hand.letGo();
    const verified = verb === 'Move' && folder === 'far' ? ' · 1 file verified' : '';
    await app.sees(`${verb === 'Move' ? 'Moved' : 'Copied'} “${file}” to “${folder}”${verified}`);
    if (key) await hand.setKey(key, false);
    await becomes(() => [has(`${folder}/${file}`), has(file)], [true, verb === 'Copy']);
    await arrives(file);
  }

  // A key counts from before the drag, and only until it is let go.
  await app.clickRow('8');
  await app.selects('8');
  await hand.setKey('ctrl', true);
  await hand.pickUp(await placeOfRow(app, '8'));
  await hand.carryTo(await placeOfRow(app, 'near'));
  await says('Copy to “near”');
  await hand.setKey('ctrl', false);
  await says('Move to “near”');
  await hand.letGo();
  await app.sees('Moved “8” to “near”');
  await arrives('8');

  // In its own folder a file stays as it is, unless Ctrl asks for a copy.
  const [x, y] = await placeOfRow(app, '7');
  for (const key of [null, 'ctrl']) {
    await hand.pickUp([x, y]);
    await hand.carryTo([x, y + 100]);
    if (key) {
      await hand.setKey(key, true);
      await says('Copy to “top”');
    }
    await hand.letGo();
    await atRest(app.pid);
  }
  await app.selects('7 (2)');
  await hand.setKey('ctrl', false);
  await becomes(() => shell(context.dir, 'ls top'), '2\n4\n5\n7\n7 (2)\nfar\nnear\n');
}
