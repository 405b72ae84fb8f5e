// A seeded run of random user actions. SOAK_ACTIONS=30000 makes it the long one, and
// SOAK_KIND=NAME repeats one kind of action, to find what a growth comes from.
// needs: time
import GLib from 'gi://GLib';
import System from 'system';

import { printable, textOf } from '../../src/files/names.js';
import { launch, LAUNCHER, xdotool } from '../support/app.js';
import { changeDisk, listDisk } from '../support/churn.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, matches, ok, sleep, test } from '../support/harness.js';
import { atRest } from '../support/rest.js';
import { Random } from '../support/random.js';

const ACTIONS = Number(GLib.getenv('SOAK_ACTIONS') || 400);
const KIND = GLib.getenv('SOAK_KIND');
const IS_LONG = ACTIONS > 1000;
/** How much each count may rise. GIO watches some folders of its own from their first use on. */
const SLACK = { watches: 1, watchesElsewhere: 7, descriptors: 3 };
/** Freed blocks leave holes in pages, and a frame's buffer comes and goes. */
const MEMORY_SLACK = 1.1;
const MOVES = [
  'Down',
  'Down',
  'Down',
  'Up',
  'Right',
  'Right',
  'Left',
  'End',
  'Home',
  'Page_Down',
  'shift+Down',
];
const VIEWS = [
  'asterisk',
  'shift+Left',
  'space',
  'ctrl+h',
  'F5',
  'ctrl+shift+s',
  'ctrl+shift+g',
  'ctrl+space',
  'ctrl+1',
  'ctrl+2',
  'ctrl+plus',
  'ctrl+0',
];
const ORDERS = [
  'sort-by-name',
  'sort-by-size',
  'sort-by-modified',
  'sort-descending',
  'column-type',
];

async function usage(pid, dir) {
  const read = async (script) =>
    (await shell(`/proc/${pid}`, script, dir)).split(/\s+/).filter(Boolean);
  const inodes = new Set((await read('find "$1" -type d -printf "%i "')).map(Number));
  const watched = await read(
    `cat fdinfo/* 2>/dev/null | sed -n 's/^inotify.* ino:\\([^ ]*\\).*/0x\\1/p'`,
  );
  const watches = watched.filter((inode) => inodes.has(Number(inode))).length;
  return {
    watches,
    watchesElsewhere: watched.length - watches,
    // GVfs keeps two files open for each drive whose metadata was ever asked for.
    descriptors: (await read('find fd -type l ! -lname "*/gvfs-metadata/*" 2>/dev/null || true'))
      .length,
    children: (await read('cat task/*/children 2>/dev/null || true')).length,
    // The kernel takes back pages of libraries when it likes, which could hide a leak.
    MiB: Math.round((await read('grep RssAnon status'))[1] / 1024),
  };
}

/** Checks each folder that the text tree shows anything in. */
function assertEqualsDisk(text, root) {
  const lines = text.trimEnd().split('\n').slice(1);
  const nameOf = ({ id, isFolder }) => printable(textOf(id)) + (isFolder ? '/' : '');
  const check = (folder, depth) => {
    const [items, shown] = [listDisk(folder), []];
    while (lines.length > 0 && lines[0].search(/[├└]/) === depth * 4) {
      shown.push(lines.shift().slice(depth * 4 + 4));
      const item = items.find((each) => nameOf(each) === shown.at(-1));
      if (item?.isFolder) check(item.file, depth + 1);
    }
    if (shown.length > 0 || depth === 0) equal(shown.sort(), items.map(nameOf).sort());
  };
  check(root, 0);
}

async function soak(context) {
  const random = new Random(11);
  const root = fileIn(context.dir, 'root');
  makeFiles(context.dir, ['root/a/b/c1', 'root/B/', 'other/']);
  await shell(context.dir, 'git init -q');
  const app = await launch(context, ['root'], { settings: ['show-hidden=true'] });
  await app.row('a');
  const main = await xdotool('getactivewindow');
  const active = () => xdotool('getactivewindow').catch(() => '');
  let windows = 1;
  const act = (name, window = 1) =>
    shell(
      '/',
      'gdbus call -e -d com.example.FileTree -o /com/example/FileTree/window/$2 -m org.gtk.Actions.Activate "$1" [] {}',
      name,
      String(window),
    );
  const someMoves = () => Array.from({ length: 3 }, () => random.pick(MOVES));
  const describeActions = () =>
    shell(
      '/',
      'gdbus call -e -d com.example.FileTree -o /com/example/FileTree/window/1 -m org.gtk.Actions.DescribeAll',
    );
  /** Something that stands for the dialog on top; null if there is none. */
  const topDialog = () =>
    eventually(async () => {
      const window = await xdotool('getactivewindow');
      return window === main ? app.inlineDialog() : window;
    });
  /** One Escape for each question, since the disk changes under our operations. */
  async function dismissQuestions() {
    for (let dialog; (dialog = await topDialog());) {
      await atRest(app.pid);
      if ((await topDialog()) !== dialog) continue;
      await app.press('Escape');
      await eventually(async () => ok((await topDialog()) !== dialog, 'the dialog stays'));
    }
  }
  async function backToTree() {
    await app.press('Escape');
    await dismissQuestions();
  }
  /** So that no question can come late. */
  async function finishJobs() {
    await eventually(async () => {
      await dismissQuestions();
      matches(await describeActions(), /'show-progress': \(false/);
    });
    await atRest(app.pid);
    await dismissQuestions();
  }
  const named = async (key) => {
    await app.press(key);
    await sleep(150);
    await app.type(`n${random.below(1000)}\n`);
    await backToTree();
  };

  /** Opens a dialog, types in it, and leaves it. */
  async function lookInto(action, ...keys) {
    await finishJobs();
    await act(action);
    await eventually(async () => ok(await topDialog(), `${action} shows nothing`));
    await atRest(app.pid);
    await app.press(...keys);
    await dismissQuestions();
  }
  async function inTwoPanes() {
    await finishJobs();
    await app.press('ctrl+backslash', 'ctrl+l');
    await atRest(app.pid);
    await app.paste(`${context.dir}/other`);
    await app.press('Return');
    await becomes(() => app.title(), 'other');
    await app.press('F6', ...someMoves());
    const steps = ['compare', 'copy-across', 'compare', 'undo', 'refresh'];
    for (let count = 0; count < 3; count++) await act(random.pick(steps));
    await finishJobs();
    await act('two-panes');
    await shell(context.dir, 'find other -mindepth 1 -delete');
  }
  async function withArchive() {
    await finishJobs();
    await shell(
      context.dir,
      'bsdtar -cf root/z.tar .git/HEAD; "$1" --select root/z.tar root',
      LAUNCHER,
    );
    await app.selects('z.tar');
    if (random.below(2)) {
      await act('extract-here');
    } else {
      await act('open-as-root');
      await becomes(() => app.title(), 'z.tar');
      await app.press(...someMoves(), 'alt+Up');
      await becomes(() => app.title(), 'root');
    }
    await finishJobs();
    await shell(context.dir, 'rm -f root/z.tar');
  }
  const searched = async (action) => {
    await act(action);
    await app.press(random.pick('abn'), 'Down', random.pick(['ctrl+shift+l', 'F3']), 'Escape');
    await backToTree();
  };

  async function inOtherWindow() {
    await finishJobs();
    // In the grid, a match that is opened takes the window to its folder.
    if ((await app.title()) !== 'root') {
      await shell(context.dir, 'touch root/kept0; "$1" --select root/kept0 root', LAUNCHER);
      await becomes(() => app.title(), 'root');
    }
    await act('new-window');
    const findOther = async () =>
      (await xdotool('search', '--onlyvisible', '--name', '^root$'))
        .split('\n')
        .find((id) => id !== main);
    await eventually(async () => {
      equal(await active(), await findOther());
      ok((await app.rows()).length > 0);
    });
    await app.press(...someMoves());
    await act('close-tab', ++windows);
    await becomes(findOther, undefined);
    await backToTree();
  }
  async function inOtherTab() {
    await act('new-tab');
    await app.press(...someMoves(), 'alt+Down', 'alt+Left');
    // The action could overtake the keys, which would then take the other tab back.
    await atRest(app.pid);
    await act('close-tab');
  }
  async function findName() {
    await app.press(
      'ctrl+f',
      random.pick('abcn'),
      'Down',
      random.pick(['ctrl+m', 'F3', '1']),
      random.pick(['Escape', 'Return']),
    );
    await backToTree();
  }
  const toggleSidebar = () => act('show-sidebar').then(() => act('show-sidebar'));

  /** Each kind of action with its weight. */
  const kinds = {
    contents: [2, () => searched(random.pick(['find-contents', 'find-duplicates']))],
    dialogs: [
      1,
      () => lookInto(random.pick(['command-palette', 'jump', 'edit-commands']), 'a', 'Down'),
    ],
    places: [1, () => random.pick([inTwoPanes, withArchive, toggleSidebar])()],
    moves: [40, () => app.press(random.pick(MOVES))],
    views: [14, () => app.press(random.pick(VIEWS))],
    disk: [
      20,
      () =>
        Promise.resolve()
          .then(() => changeDisk(root, random))
          .catch(() => {}),
    ],
    orders: [4, () => act(random.pick(ORDERS))],
    names: [6, findName],
    naming: [3, () => named(random.pick(['F2', 'ctrl+shift+n']))],
    operations: [
      9,
      () => act(random.pick(['duplicate', 'trash', 'undo', 'undo', 'redo'])).then(backToTree),
    ],
    tabs: [3, inOtherTab],
    windows: [1, inOtherWindow],
  };
  ok(!KIND || KIND in kinds, `the kinds are ${Object.keys(kinds).join(', ')}`);
  const actions = (KIND ? [kinds[KIND]] : Object.values(kinds)).flatMap(([weight, action]) =>
    Array(weight).fill(action),
  );

  async function run(count) {
    for (let step = 0; step < count; step++) {
      if (step % 20 === 0) makeFiles(context.dir, [`root/kept${step % 3}`]);
      // Or this test grows to hundreds of megabytes, and each program that it starts takes longer.
      if (step % 20 === 0) System.gc();
      await random.pick(actions)();
    }
  }

  /** Checks the tree, then brings the window to one plain state and measures it there. */
  async function rest() {
    await backToTree();
    await finishJobs();
    makeFiles(context.dir, ['root/zz-last']);
    const states = await describeActions();
    const isOn = (name) => new RegExp(`'${name}': \\([^)]*<true>`).test(states);
    for (const name of ['show-preview', 'show-sizes', 'changed-only', 'toggle-find'])
      if (isOn(name)) await act(name);
    if (!isOn('show-hidden')) await act('show-hidden');
    await shell(context.dir, '"$1" --select root/zz-last root', LAUNCHER);
    await app.selects('zz-last');
    // Each folder has a view of its own, so this one's is set.
    for (const name of ['show-tree', 'normal-rows', 'sort-by-name']) await act(name);
    await app.selects('zz-last');
    await eventually(async () => {
      await act('copy-text-tree');
      assertEqualsDisk(await app.clipboard(), root);
    });
    await app.press('End', 'shift+Left');
    // Git's watches on closed folders come and go with the files, so they are left out.
    await shell(context.dir, 'find root -mindepth 1 -type d -prune -exec rm -r {} +');
    // GLib keeps its watch on a folder that was moved away, for as long as the folder exists.
    await shell(app.home, 'rm -rf .local/share/Trash');
    // Closing a tab has the program collect its garbage.
    await act('new-tab');
    await act('close-tab');
    await sleep(3000);
    await becomes(async () => (await usage(app.pid, context.dir)).children, 0);
    return usage(app.pid, context.dir);
  }

  // The long run stops more often, to show a trend.
  const rests = [];
  for (const share of IS_LONG ? [0.3, 0.175, 0.175, 0.175, 0.175] : [0.3, 0.7]) {
    await run(ACTIONS * share);
    rests.push(await rest());
    // At once, so that the log of a run that is cut off still has it.
    print(`rest ${rests.length}: ${JSON.stringify(rests.at(-1))}`);
  }
  const [warm] = rests;
  ok(warm.watches > 0, 'no watch was recognised');
  await eventually(async () => {
    const now = await usage(app.pid, context.dir);
    const open = await shell(`/proc/${app.pid}`, 'readlink fd/* || true');
    for (const name in SLACK)
      ok(now[name] <= warm[name] + SLACK[name], `${now[name]} ${name}\n${open}`);
  });
  // The short run ends before the caches are full.
  if (IS_LONG) ok(rests.at(-1).MiB <= warm.MiB * MEMORY_SLACK, 'memory is not level');
}

test(
  `${ACTIONS} random actions leave the tree true, and watches, descriptors and processes level`,
  soak,
  { limit: 240_000 + ACTIONS * 600 },
);
