// Sorting into folders, flattening, removing empty folders, and rename patterns with folders.
// needs: mounts
import GLib from 'gi://GLib';

import { decodeHistory, encodeHistory } from '../../src/operations/history/history-format.js';
import { Operations } from '../../src/operations/operations.js';
import { Proposals } from '../../src/operations/rename/proposal.js';
import { renameMany } from '../../src/operations/tidying.js';
import { placesAfter } from '../../src/places/following.js';
import Gio from '../../src/platform/gio.js';
import { withExif } from '../preview/samples.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { EIO, mountFaulty } from '../support/faulty-drive.js';
import { equal, matches, ok, rejection, test } from '../support/harness.js';
import { carryOut, planFor } from './order-support.js';
import {
  answers,
  causes,
  done,
  engineIn,
  exactTreeOf,
  mountBind,
  mountExfat,
  mountTmpfs,
  NEVER,
  SKIP_ALL,
  treeOf,
} from './support.js';

const listing = async (dir) =>
  (await shell(dir, 'find . -mindepth 1 ! -type d -printf "%P\\n" -o -empty -printf "%P/\\n"'))
    .split('\n')
    .filter(Boolean)
    .sort();
const leftBy = (plan) => Object.fromEntries([...plan.left].sort());

/** Each file holds its own path, and was modified in July 2020. `photos` were taken in March 2024. */
async function plant(dir, paths, photos = []) {
  makeFiles(dir, Object.fromEntries(paths.map((path) => [path, path])));
  for (const path of photos) {
    makeFiles(dir, {
      [path]: Uint8Array.of(0xff, 0xd8, 0xff, 0xd9, ...new TextEncoder().encode(path)),
    });
    withExif(`${dir}/${path}`, 1);
  }
  await shell(dir, 'find . -mindepth 1 ! -type l -exec touch -d 2020-07-15T12:00 {} +');
}

async function apply(dir, way, options) {
  const { ops, at } = engineIn(dir);
  const plan = await planFor(way, at(), options);
  return { ops, plan, result: await done(carryOut(ops, way, plan, NEVER)) };
}

test('two cameras’ IMG_1.jpg of one month are both kept, and undo brings the tree back', async ({
  dir,
}) => {
  await plant(
    dir,
    ['b/IMG_1.CR2', 'b/IMG_1.CR2.xmp', 'b/IMG_1.xmp', 'b/note.txt'],
    ['a/IMG_1.jpg', 'b/IMG_1.jpg'],
  );
  const before = exactTreeOf(fileIn(dir));
  const { ops, plan, result } = await apply(dir, 'month', { isDeep: true });
  const sorted = [
    '2020/07/note.txt',
    ...['2024/03/IMG_1 (2).CR2', '2024/03/IMG_1 (2).CR2.xmp', '2024/03/IMG_1 (2).jpg'],
    ...['2024/03/IMG_1 (2).xmp', '2024/03/IMG_1.jpg', 'a/', 'b/'],
  ];
  equal(await listing(dir), sorted);
  equal([plan.undated, result.summary], [1, 'Sorted 6 items into folders']);
  const star = fileIn(dir, 'b/IMG_1.jpg').get_uri();
  equal(
    (await placesAfter([star], result)).get(star),
    fileIn(dir, '2024/03/IMG_1 (2).jpg').get_uri(),
  );

  const again = await planFor('month', fileIn(dir), { isDeep: true });
  equal([again.groups, again.inPlace], [[], 6]);
  equal((await planFor('month', fileIn(dir, '2024/03'))).groups, []);
  await done(ops.undo(NEVER));
  equal(exactTreeOf(fileIn(dir)), before);
  await done(ops.redo(NEVER));
  equal(await listing(dir), sorted);
});

test('by type, companions follow their picture or film, also unselected, into the folder that is there', async ({
  dir,
}) => {
  const live = ['._L.HEIC', 'L.AAE', 'L.HEIC', 'L.HEIC.json', 'L.MOV'];
  const film = ['f.en.srt', 'f.jpg', 'f.mkv', 'f.thm'];
  await plant(dir, [...live, ...film, 'L.pdf', 'lone.xmp', 'unselected.txt', 'images/old.png']);
  const items = ['L.MOV', 'f.jpg', 'L.pdf', 'lone.xmp', 'images'];
  const { plan } = await apply(dir, 'type', { items });
  equal(await listing(dir), [
    ...['Documents/L.pdf', 'Other/lone.xmp', ...film.map((name) => `Videos/${name}`)],
    ...[...live, 'old.png'].map((name) => `images/${name}`),
    'unselected.txt',
  ]);
  equal(plan.companions, 7);
});

test('numbers take no file’s own name, fit long names, and keep two shots from passing for a pair', async ({
  dir,
}) => {
  const long = 'x'.repeat(247);
  await plant(
    dir,
    ['a/n.txt', 'b/N.TXT', 'c/n (2).txt', `a/${long}.png`, `b/${long}.png`, `b/${long}.png.xmp`],
    ['a/p.jpg', 'b/p.jpeg'],
  );
  await shell(dir, 'LC_ALL=C sed -i "s/2024:03:01/2024:03:09/" b/p.jpeg');
  await apply(dir, 'year', { isDeep: true });
  const cut = `2020/${long.slice(4)} (2).png`;
  equal(await listing(dir), [
    ...['2020/N (3).TXT', '2020/n (2).txt', '2020/n.txt', cut, `${cut}.xmp`, `2020/${long}.png`],
    ...['2024/p (2).jpeg', '2024/p.jpg', 'a/', 'b/', 'c/'],
  ]);
});

test('nothing is sorted through a link, onto another drive or into a file', async (context) => {
  const { dir } = context;
  await plant(dir, ['top/a.png', 'top/b.txt', 'top/c.mp3', 'top/d.zip', 'top/Audio', 'out/']);
  await shell(dir, 'ln -s ../out top/Images');
  await mountTmpfs(context, 'top/Documents');
  const { plan } = await apply(`${dir}/top`, 'type');
  equal(plan.groups, [[{ from: 'd.zip', to: 'Archives/d.zip' }]]);
  equal(leftBy(plan), {
    Audio: 'obstacle',
    Images: 'link',
    'a.png': 'blocked',
    'b.txt': 'blocked',
    'c.mp3': 'blocked',
  });
});

test('what appears after the preview is never overwritten or followed, and splits no group', async ({
  dir,
}) => {
  await plant(dir, ['top/a.jpg', 'top/a.xmp', 'top/b.jpg', 'top/c.txt', 'out/']);
  const { ops, at } = engineIn(dir);
  const plan = await planFor('type', at('top'));
  makeFiles(dir, { 'top/Images/a.xmp': 'late', 'top/Documents': { link: '../out' } });
  const result = await carryOut(ops, 'type', plan, answers(SKIP_ALL)).result;
  equal([...new Set(causes(result))].sort(), [
    'a.xmp: Another item now has its name.',
    '“Documents” is a link, which is not followed.',
  ]);
  equal(result.summary, 'Sorted “b.jpg” into a folder · 3 items failed');
  equal(await listing(dir), [
    'out/',
    'top/Documents',
    'top/Images/a.xmp',
    'top/Images/b.jpg',
    'top/a.jpg',
    'top/a.xmp',
    'top/c.txt',
  ]);
  equal(treeOf(at('top/Images'))['a.xmp'], 'late');
});

test('on exFAT, names that differ in case alone are both kept', async (context) => {
  await mountExfat(context, 'card');
  const dir = `${context.dir}/card`;
  await plant(dir, ['a/x.jpg', 'b/X.JPG', 'c/y.jpg', 'IMAGES/']);
  const { ops, at } = engineIn(dir);
  const plan = await planFor('type', at(), { isDeep: true });
  makeFiles(dir, { 'IMAGES/Y.JPG': 'late' });
  const before = treeOf(at());
  const result = await carryOut(ops, 'type', plan, answers(SKIP_ALL)).result;
  equal(causes(result), ['Another item now has its name.']);
  equal(treeOf(at('IMAGES')), { 'X (2).JPG': 'b/X.JPG', 'Y.JPG': 'late', 'x.jpg': 'a/x.jpg' });
  await done(ops.undo(NEVER));
  equal(treeOf(at()), before);
});

test('Flatten removes only what it emptied, and says what it leaves', async (context) => {
  const { dir } = context;
  await plant(dir, [
    ...['n', 'a/b/n', 'a/b/\\xff.txt', 'h/f', 'h/.dot', '.cache/c', 'was/', 'l/kept', 'l/free'],
    ...['repo/.git/HEAD', 'repo/src/main.c', 'snap/s', 'same/same'],
  ]);
  await shell(dir, 'ln -s kept l/link; mkfifo l/pipe; echo snap > .hidden');
  await mountBind(context, '.cache', 'bound');
  const { plan, result } = await apply(dir, 'flatten');
  equal(leftBy(plan), {
    '.cache': 'hidden',
    bound: 'drive',
    'h/.dot': 'hidden',
    'l/kept': 'linked',
    'l/link': 'link',
    'l/pipe': 'special',
    repo: 'repository',
    snap: 'hidden',
    was: 'was empty',
  });
  equal(result.summary, 'Moved 5 items out of their folders');
  const tree = treeOf(fileIn(dir));
  equal(
    Object.keys(tree).filter((path) => !/\/./.test(path)),
    [
      ...['.cache/', '.hidden', '\\xff.txt', 'bound/', 'f', 'free', 'h/', 'l/', 'n', 'n (2)'],
      ...['repo/', 'same (2)', 'snap/', 'was/'],
    ],
  );
  equal([tree.n, tree['n (2)']], ['n', 'a/b/n']);
});

test('selected files stay if the way to them is a link or a repository', async ({ dir }) => {
  await plant(dir, ['top/a/b/x', 'top/a/y', 'top/r/.git', 'top/r/d/z', 'out/d/w']);
  await shell(dir, 'ln -s ../out top/l');
  const { plan } = await apply(`${dir}/top`, 'flatten', { items: ['a/b/x', 'r/d/z', 'l/d/w'] });
  equal(await listing(dir), ['out/d/w', 'top/a/y', 'top/l', 'top/r/.git', 'top/r/d/z', 'top/x']);
  equal(leftBy(plan), { l: 'link', r: 'repository' });
});

test('empty folders go with those that hold only such, and all doubtful ones stay', async (context) => {
  const { dir } = context;
  const kept = [
    '.stfolder/',
    'bare/HEAD',
    'bare/objects/',
    'bare/refs/',
    'f/file',
    'h/.keep',
    'r/.git/refs/tags/',
    'target/',
  ];
  await plant(dir, [...kept, 'a/b/c/', 'a/-d\n/', 'f/e/', 'r/e/', 'late/in/', 'file/', 'gone/']);
  await shell(dir, 'ln -s target link');
  await mountTmpfs(context, 'm/point');
  const { ops, at } = engineIn(dir);
  const plan = await planFor('prune', at());
  equal(leftBy(plan), {
    bare: 'repository',
    h: 'holds hidden',
    'm/point': 'drive',
    r: 'holds hidden',
    target: 'linked',
  });
  equal([...(await planFor('prune', at(), { items: ['f', 'f/e'] })).removed.keys()], ['f/e']);
  await shell(dir, 'touch late/in/new; rmdir file gone; touch file');
  const result = await done(carryOut(ops, 'prune', plan, NEVER));
  equal(result.summary, 'Removed 6 empty folders · 4 items skipped');
  equal(await listing(dir), [...kept, 'file', 'late/in/new', 'link', 'm/point/'].sort());
  for (const inside of ['r/.git/refs', 'bare'])
    matches((await rejection(planFor('prune', at(inside)))).message, /repository’s own files/);
});

test('a folder whose reading breaks off is neither flattened nor removed', async (context) => {
  const drive = await mountFaulty(context, 'far');
  const dir = `${context.dir}/far`;
  await plant(dir, ['up/damaged/a', 'up/damaged/b', 'fine/c', 'none/']);
  drive.set({ damaged: true, readable: 0 });
  for (const [way, gone] of [
    ['flatten', 'fine'],
    ['prune', 'none'],
  ]) {
    const plan = await planFor(way, fileIn(dir));
    equal([plan.left.get('up/damaged'), [...plan.removed.keys()]], ['unread', [gone]]);
  }
  matches((await rejection(planFor('type', fileIn(dir, 'up/damaged')))).message, /cannot be read/);
});

test('whichever step a drive fails at, that is told, and undo brings all back', async (context) => {
  const drive = await mountFaulty(context, 'far');
  const dir = `${context.dir}/far`;
  await plant(dir, ['a/b/p.jpg', 'a/b/p.xmp', 'a/b/p.cr2', 'c/q']);
  const before = treeOf(fileIn(dir));
  for (const [at, steps] of [
    ['rename', 4],
    ['remove', 3],
  ]) {
    for (let after = 0; after < steps; after++) {
      for (const times of [1, 1000]) {
        const ops = new Operations();
        const plan = await planFor('flatten', fileIn(dir));
        drive.set({ at, after, times, errno: EIO });
        const result = await carryOut(ops, 'flatten', plan, answers(SKIP_ALL)).result;
        ok(drive.struck > 0, `no fault at ${at} ${after}`);
        drive.set({});
        const paths = await listing(dir);
        ok(
          result.failures.length > 0 || paths.join() === 'p.cr2,p.jpg,p.xmp,q',
          `untold: ${paths}`,
        );
        const moved = paths.filter((path) => path.startsWith('p.')).length;
        if (times === 1) ok(moved % 3 === 0, `split: ${paths}`);
        if (result.step) await done(ops.undo(NEVER));
        equal(treeOf(fileIn(dir)), before);
      }
    }
  }
});

for (const way of ['type', 'flatten', 'prune']) {
  test(`“${way}” is undone and redone after a restart, with the folders’ modes and dates`, async ({
    dir,
  }) => {
    await plant(dir, ['a/b/x.txt', 'a/y.png', 'e/f/', 'e/g/']);
    await shell(dir, 'chmod 700 a e/f; chmod 2775 a/b e; chmod 555 e/g');
    const folders = () => shell(dir, 'find . -mindepth 1 -type d -printf "%P %m %T@\\n" | sort');
    const before = [exactTreeOf(fileIn(dir)), await folders()];
    let { ops } = await apply(dir, way, { isDeep: true });
    const after = await listing(dir);
    for (const verb of ['undo', 'redo']) {
      const records = await decodeHistory(await encodeHistory(ops.history.records));
      ops = new Operations();
      ops.history.addEarlier(records);
      await done(ops[verb](NEVER, records[0].step));
      if (verb === 'redo') equal(await listing(dir), after);
      else equal(exactTreeOf(fileIn(dir)), before[0]);
      if (verb === 'undo' && way !== 'type') equal(await folders(), before[1]);
    }
  });
}

function proposalsFor(dir, names) {
  const isFolder = (name) => GLib.file_test(`${dir}/${name}`, GLib.FileTest.IS_DIR);
  const files = names.map((name) => ({ file: fileIn(dir, name), isFolder: isFolder(name) }));
  const cancellable = new Gio.Cancellable();
  const source = new Proposals(files, cancellable);
  const plain = { find: '', letterCase: 'keep', firstNumber: 1 };
  return { source, of: (rule) => source.of({ ...plain, ...rule }, cancellable) };
}

test('a slash in a pattern makes folders, in which companions stay together', async ({ dir }) => {
  await plant(dir, ['p.xmp', 't.txt', 'd/in', '2024/old'], ['p.jpg']);
  const before = exactTreeOf(fileIn(dir));
  const { source, of } = proposalsFor(dir, ['p.jpg', 'p.xmp', 't.txt', 'd']);
  const proposals = await of({ replace: '{year}/{month}-{day}/{type}/' });
  equal(
    proposals.map(({ usesModified }) => usesModified),
    [false, false, true, true],
  );
  const ops = new Operations();
  await done(renameMany(ops, await source.renamingsOf(proposals), NEVER));
  equal(await listing(dir), [
    ...['2020/07-15/Documents/t.txt', '2020/07-15/Folders/d/in'],
    ...['2024/03-01/Images/p.jpg', '2024/03-01/Images/p.xmp', '2024/old'],
  ]);
  await done(ops.undo(NEVER));
  equal(exactTreeOf(fileIn(dir)), before);
});

test('no pattern leads out of the folder, or onto anything', async ({ dir }) => {
  await plant(dir, ['top/a.txt', 'top/...txt', 'top/d/a.txt', 'top/file', 'out/']);
  await shell(dir, 'ln -s ../out top/link; ln -s ../../out top/d/link');
  for (const [name, replace, problem] of [
    ['a.txt', '../', '“..” cannot be used as a name.'],
    ['a.txt', 'd/../../x', '“..” cannot be used as a name.'],
    ['...txt', '{name}/x', '“..” cannot be used as a name.'],
    ['a.txt', `${dir}/out/`, 'A name cannot begin with “/”.'],
    ['a.txt', 'x//y', 'A folder’s name cannot be empty.'],
    ['a.txt', 'link/', '“link” is a link, which is not followed.'],
    ['a.txt', 'd/link/new/', '“link” is a link, which is not followed.'],
    ['a.txt', 'file/', '“file” is not a folder.'],
    ['a.txt', 'd/', 'Another item has this name.'],
    ['d', 'd/', '“d” is needed as a folder, but is an old or a new name too.'],
    ['a.txt', 'D/', null],
  ]) {
    const [proposal] = await proposalsFor(`${dir}/top`, [name]).of({ replace });
    equal(proposal.problem, problem, replace);
  }
  const { source, of } = proposalsFor(`${dir}/top`, ['a.txt']);
  const renamings = await source.renamingsOf(await of({ replace: 'late/deeper/' }));
  await shell(dir, 'ln -s ../out top/late');
  const result = await renameMany(new Operations(), renamings, answers(SKIP_ALL)).result;
  equal(causes(result), ['“late” is a link, which is not followed.']);
  equal(await listing(`${dir}/out`), []);
});

test('a folder that becomes a link while a question is open is not followed', async ({ dir }) => {
  await plant(dir, ['top/a.txt', 'out/']);
  const { ops, at } = engineIn(dir);
  const plan = await planFor('type', at('top'));
  makeFiles(dir, ['top/Documents/a.txt']);
  const redirect = () => shell(dir, 'rm -r top/Documents; ln -s ../out top/Documents');
  const user = answers(() => redirect().then(() => 'retry'), 'skip');
  const result = await carryOut(ops, 'type', plan, user).result;
  equal(causes(result), ['“Documents” is a link, which is not followed.']);
  equal(await listing(dir), ['out/', 'top/Documents', 'top/a.txt']);
});
