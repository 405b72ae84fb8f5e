import { causeOf } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { Trashed } from '../../src/operations/history/changes.js';
import {
  decodeHistory,
  encodeHistory,
  SIZE_LIMIT,
} from '../../src/operations/history/history-format.js';
import { HistoryStore } from '../../src/operations/history/history-store.js';
import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, matches, ok, rejection, test } from '../support/harness.js';
import { answers, causes, done, engineIn, exactTreeOf, NEVER, treeOf } from './support.js';

/** An engine as a new run of the program has it. */
async function startRun(dir) {
  const engine = engineIn(`${dir}/files`);
  const store = new HistoryStore(engine.ops, fileIn(dir, 'history.jsonl'));
  const setAside = [];
  store.setAside.connect((name) => setAside.push(name));
  await store.load();
  return { ...engine, store, setAside, history: engine.ops.history };
}

const titles = (steps) => steps.map(({ title }) => title);

test('every kind of step is undone in a later run, and redone in the one after', async ({
  dir,
}) => {
  makeFiles(`${dir}/files`, { 'a/\\xff': 'A', 'b/d/f': 'old', 'd/f': 'new', 'd/g': 'G', t: 'T' });
  const { ops, at, all, store } = await startRun(dir);
  const before = exactTreeOf(at());
  await done(ops.newFolder(at(), 'néw', NEVER));
  await done(ops.rename(at('a/\\xff'), 'line\nfeed', NEVER));
  await done(ops.copy(all('a'), at('b'), NEVER));
  await done(ops.move(all('d'), at('b'), answers('merge', 'replace')));
  await done(ops.setPermissions(all('t'), 0o600, NEVER));
  await done(ops.trash(all('t'), NEVER));
  const after = treeOf(at());
  await store.save();
  equal(await shell(dir, 'stat -c %a history.jsonl'), '600\n');

  const second = await startRun(dir);
  equal(titles(second.history.done), titles(ops.history.done));
  equal(second.ops.undo(NEVER), null, 'plain undo reached into an earlier run');
  for (const step of second.history.done) await done(second.ops.undo(NEVER, step));
  equal(exactTreeOf(at()), before);
  await second.store.save();

  const third = await startRun(dir);
  equal(third.ops.redo(NEVER), null);
  for (const step of third.history.undone) await done(third.ops.redo(NEVER, step));
  equal(treeOf(at()), after);
});

test('plain undo stops where this run began, and a step made before loading keeps the old ones', async ({
  dir,
}) => {
  makeFiles(dir, ['files/']);
  const first = await startRun(dir);
  await done(first.ops.newFile(first.at(), 'old', NEVER));
  await first.store.save();
  const { ops, at } = engineIn(`${dir}/files`);
  const store = new HistoryStore(ops, fileIn(dir, 'history.jsonl'));
  await done(ops.newFile(at(), 'new', NEVER));
  await store.save();
  equal(titles(ops.history.done), ['Created “new”', 'Created “old”']);
  await done(ops.undo(NEVER));
  equal([ops.undo(NEVER), treeOf(at())], [null, { old: '' }]);
});

test('an earlier step leaves alone what has taken its place', async ({ dir }) => {
  makeFiles(`${dir}/files`, { copied: 'C', moved: 'M', 'folder/f': 'F', edited: 'E', 'to/': '' });
  const { ops, at, all, store } = await startRun(dir);
  await done(ops.copy(all('copied'), at('to'), NEVER));
  for (const name of ['moved', 'folder', 'edited'])
    await done(ops.move(all(name), at('to'), NEVER));
  await store.save();
  // Births are kept to the second.
  await shell(
    `${dir}/files/to`,
    'sleep 1.1; rm -r copied moved folder; echo new | tee copied >moved; mkdir folder; echo more >> edited',
  );

  const later = await startRun(dir);
  const found = [];
  for (const step of later.history.done)
    found.push(causes(await later.ops.undo(answers('skip'), step).result).join());
  const replaced = 'It has since been replaced by another item.';
  equal(found, ['', replaced, replaced, 'It has since been changed.']);
  equal(Object.keys(treeOf(at('to'))), ['copied', 'folder/', 'moved']);
});

test('what a job did before a crash can be undone', async ({ dir }) => {
  makeFiles(`${dir}/files`, { a: 'A', 'shut/b': 'B' });
  await shell(dir, 'chmod 555 files/shut');
  const { ops, all } = await startRun(dir);
  const job = ops.trash(
    all('a', 'shut/b'),
    answers(() => new Promise(() => {})),
  );
  await becomes(() => readText(dir, 'history.jsonl').includes('"trashed"'), true);
  const later = await startRun(dir);
  equal(titles(later.history.done), ['Interrupted: Moving 2 items to the Trash']);
  await done(later.ops.undo(NEVER, later.history.done[0]));
  equal(readText(dir, 'files/a'), 'A');
  job.cancel();
});

test('turning it off removes the file and the earlier steps', async ({ dir }) => {
  makeFiles(dir, ['files/']);
  const first = await startRun(dir);
  await done(first.ops.newFile(first.at(), 'old', NEVER));
  await first.store.save();
  const { ops, at, store, history } = await startRun(dir);
  await store.setOn(false);
  await done(ops.newFile(at(), 'new', NEVER));
  await store.save();
  equal([titles(history.done), exists(dir, 'history.jsonl')], [['Created “new”'], false]);
});

test('a damaged or newer file is kept aside', async ({ dir }) => {
  const step = '{"version":1}\n{"title":"T","time":1,"side":"done"}\n';
  for (const [text, kind] of [
    ['{"version":2}\n', 'newer'],
    ['', 'damaged'],
    [`${step}{"kind":"mode","fi`, 'damaged'],
    [`${step}{"kind":"constructor","file":"file:///a"}\n`, 'damaged'],
    [`${step}{"kind":"trashed","file":"a","item":"file:///b","note":""}\n`, 'damaged'],
  ]) {
    makeFiles(dir, { 'history.jsonl': text });
    const { history, setAside } = await startRun(dir);
    matches(setAside.join(), new RegExp(`^history\\.${kind}-\\d+\\.jsonl$`));
    equal([history.done, readText(dir, setAside[0])], [[], text]);
  }
});

test('the file keeps the newest steps that fit, says so of the others, and has no password', async () => {
  const record = (title, megabytes) => ({
    step: { title, time: 1 },
    side: 'done',
    changes: [new Trashed('file:///a', 'file:///b', 'x'.repeat(megabytes << 20))],
  });
  const bytes = await encodeHistory([
    record('a', 7),
    record('b', 7),
    record('huge', 17),
    record('c', 7),
  ]);
  ok(bytes.length <= SIZE_LIMIT);
  equal(
    (await decodeHistory(bytes)).map(({ step, changes }) => [step.title, changes.length]),
    [
      ['Too large to keep for undo: a', 0],
      ['b', 1],
      ['Too large to keep for undo: huge', 0],
      ['c', 1],
    ],
  );

  const secret = Gio.File.new_for_uri('nothing://me:secret@server/a');
  const changes = [{ kind: 'uncopied', file: secret, from: secret }];
  const text = new TextDecoder().decode(await encodeHistory([{ ...record('d', 0), changes }]));
  ok(text.includes('me@server') && !text.includes('secret'), text);
});

test('an unreadable file that cannot be kept aside stays, and saving says why', async (context) => {
  const { dir, defer } = context;
  makeFiles(dir, { 'history.jsonl': '{"version":2}\n', 'files/': '' });
  await shell(dir, 'chmod 555 .');
  defer(() => shell(dir, 'chmod 755 .'));
  const { store } = await startRun(dir);
  for (const attempt of ['first', 'second'])
    equal(causeOf(await rejection(store.save())), 'Permission denied', attempt);
  equal(readText(dir, 'history.jsonl'), '{"version":2}\n');
});
