// The disk changes between a plan and its job.
import { answers, causes, done, SKIP_ALL, treeOf } from '../operations/support.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { planIn, shortened } from './support.js';

const CHANGED = 'It has changed since the plan was made.';
const HELD_BACK = 'It was not removed, because not everything was copied.';

/** Gives the causes of the failures. Neither side may have changed. */
async function refusedAfter(dir, files, script) {
  makeFiles(dir, { 'a/same': 'S', 'b/same': 'S', ...files });
  const { start } = await planIn(dir);
  await shell(dir, script);
  const before = treeOf(fileIn(dir));
  const result = await start(answers(SKIP_ALL)).result;
  equal(treeOf(fileIn(dir)), before);
  equal(result.outcomes.done.length, 0);
  return causes(result).map((cause) => shortened(dir, cause));
}

const CASES = {
  'a file to replace was edited': [{ 'a/x': 'new!', 'b/x': 'old' }, 'printf own > b/x', [CHANGED]],
  'a file to remove was edited': [{ 'b/x': 'old' }, 'printf own > b/x', [CHANGED]],
  'a folder to remove got a file': [{ 'b/d/e/x': '' }, 'touch b/d/e/own', [CHANGED]],
  'a folder to replace got a file': [{ 'a/d': '', 'b/d/e/x': '' }, 'touch b/d/e/own', [CHANGED]],
  'the name to add was taken': [
    { 'a/x': '' },
    'echo own > b/x',
    ['Another item now has its name.'],
  ],
  'the source has an item again': [{ 'b/x': '' }, 'touch a/x', ['The source has it again.']],
  'a renamed source item went': [
    { 'a/new': 'N', 'b/old': 'N' },
    'rm a/new',
    ['No such file or directory', HELD_BACK],
  ],
  'a folder of the source went': [
    { 'a/d/': '', 'b/d/x': '' },
    'rmdir a/d',
    ['“a/d” is no longer there.'],
  ],
  'the source was emptied': [
    { 'b/x': '' },
    'rm a/same',
    ['“a” holds no files. Its drive may not be mounted.'],
  ],
  'the target became a link to the source': [
    { 'b/x': '' },
    'mv b c; ln -s a b',
    ['“b” no longer leads to the same place.'],
  ],
  'a folder to add to became a link': [
    { 'a/d/x': '', 'b/d/': '' },
    'mv b/d elsewhere; ln -s ../elsewhere b/d',
    ['“b/d” no longer leads to the same place.'],
  ],
  'a folder to remove from became a link': [
    { 'a/d/': '', 'b/d/x': '' },
    'mv b/d elsewhere; ln -s ../elsewhere b/d',
    ['“b/d” no longer leads to the same place.'],
  ],
};

for (const [name, [files, script, expected]] of Object.entries(CASES))
  test(name, async ({ dir }) => equal(await refusedAfter(dir, files, script), expected));

test('a link in the target is replaced, and not followed', async ({ dir }) => {
  makeFiles(dir, {
    'a/d/x': 'X',
    'b/d': { link: '../other' },
    'b/e': { link: '../other' },
    'other/own': 'O',
  });
  await done((await planIn(dir)).start());
  equal(treeOf(fileIn(dir, 'b')), { 'd/': '', 'd/x': 'X' });
  equal(treeOf(fileIn(dir, 'other')), { own: 'O' });
});

test('among very many, only the stale items stay', async ({ dir }) => {
  const names = Array.from({ length: 80 }, (_none, at) => `b/${at}`);
  makeFiles(dir, ['a/same', ...names]);
  const { start } = await planIn(dir);
  await shell(dir, 'echo own > b/7; touch a/8; rm b/9');
  const result = await start().result;
  equal(causes(result).sort(), [CHANGED, 'The source has it again.']);
  equal(Object.keys(treeOf(fileIn(dir, 'b'))), ['7', '8', 'same']);
  equal(result.summary, 'Mirrored 79 changes to “b” · 2 items failed');
});

test('what was left out stays, and a cancelled job removes nothing', async ({ dir }) => {
  makeFiles(dir, ['a/new', 'a/unwanted', 'b/old']);
  const { plan, start } = await planIn(dir);
  const job = start();
  job.cancel();
  ok((await job.result).cancelled);
  await done(
    start(
      undefined,
      plan.items.filter(({ paths }) => paths[0] === 'new'),
    ),
  );
  equal(Object.keys(treeOf(fileIn(dir, 'b'))), ['new', 'old']);
});
