// needs: time
import Gio from '../../src/platform/gio.js';
import { Measurement } from '../../src/sizes/measurement.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, matches, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { agreesWithDu } from './oracle.js';

async function measure({ dir, defer }, path = '') {
  const measurement = new Measurement(fileIn(dir, path));
  defer(() => measurement.stop());
  await measurement.finished;
  return [measurement, (below) => measurement.sizeOf(fileIn(dir, below).get_uri())];
}

const text = (kibibytes) => 'x'.repeat(kibibytes * 1024);

test('every folder of a real tree agrees with du', async ({ defer }) => {
  const dir = '/usr/share/icons';
  const [measurement] = await measure({ dir, defer });
  await agreesWithDu(measurement, dir);
  const counts = await shell(dir, 'find . ! -type d | wc -l; find . -mindepth 1 -type d | wc -l');
  equal(`${measurement.total.files}\n${measurement.total.folders}\n`, counts);
});

test('hard links count once, sparse files by their blocks, and links are not followed', async (context) => {
  makeFiles(context.dir, { 'a/f': text(100), 'b/': '', 's/': '', 'a/up': { link: '..' } });
  await shell(context.dir, 'ln a/f b/f; truncate -s 1G s/sparse');
  const [measurement, sizeOf] = await measure(context);
  await agreesWithDu(measurement, context.dir);
  const { length, files, partial } = measurement.total;
  equal([length, files, partial], [2 ** 30 + 102_400 + 2, 4, false]);
  ok(sizeOf('s').bytes < 100_000);
  equal([sizeOf('a/up'), sizeOf('a/f')], [null, null]);

  for (const [script, folder] of [
    ['echo > a/g', 'a'],
    ['echo > b/g', 'b'],
    ['rm a/f', 'a'],
    ['ln b/f s/f', 's'],
    ['rm -r b', ''],
  ]) {
    await shell(context.dir, script);
    measurement.noteChange(fileIn(context.dir, folder));
    await agreesWithDu(measurement, context.dir, { topOnly: true, message: script });
  }
});

test('a file linked into many folders is counted once, in the same one every time', async (context) => {
  await shell(
    context.dir,
    'mkdir d{1..90}; head -c 99999 /dev/urandom > f; for d in d*; do mkdir $d/in; ln f $d/in; done; rm f',
  );
  // The folder that du meets first is made the slowest to measure.
  await shell(
    context.dir,
    `cd "$(ls -U | head -1)"; mv in kept; mkdir in; cd in; seq 20000 | xargs touch; mkdir z; mv ../kept z`,
  );
  const [measurement] = await measure(context);
  await agreesWithDu(measurement, context.dir);
  equal([measurement.total.length, measurement.total.partial], [99_999, false]);
});

test('names of any bytes, and a root that is a link', async (context) => {
  const names = ['\\xff', 'a\nb', '-x', '%20 ;#?', 'é😀', '\\x5c', '12 34'];
  makeFiles(context.dir, Object.fromEntries(names.map((name) => [`r\\xfe/${name}/f`, text(1)])));
  await shell(context.dir, `ln -s r* $'link\\xfd'`);
  const [measurement, sizeOf] = await measure(context, 'link\\xfd');
  const lengths = () => names.map((name) => sizeOf(`link\\xfd/${name}`).length);
  equal(
    lengths(),
    names.map(() => 1024),
  );
  for (const name of names) {
    makeFiles(context.dir, { [`r\\xfe/${name}/${name}/g`]: text(1) });
    measurement.noteChange(fileIn(context.dir, `link\\xfd/${name}`));
  }
  await becomes(
    lengths,
    names.map(() => 2048),
  );
});

test('unreadable folders make those above them partial, until they can be read', async (context) => {
  makeFiles(context.dir, {
    'a/shut/f': text(9),
    'b/blind/d/f': text(9),
    'b/blind/f': '',
    'c/f': text(9),
  });
  await shell(context.dir, 'chmod 0 a/shut; chmod 444 b/blind');
  const [measurement, sizeOf] = await measure(context);
  const partial = () => ['', 'a', 'a/shut', 'b', 'c'].map((path) => sizeOf(path).partial);
  equal(partial(), [true, true, true, true, false]);
  await agreesWithDu(measurement, context.dir);
  await shell(context.dir, 'chmod 755 a/shut b/blind');
  for (const path of ['a', 'b']) measurement.noteChange(fileIn(context.dir, path));
  await becomes(partial, [false, false, false, false, false]);
  await agreesWithDu(measurement, context.dir);
});

test('a change reads only its own folder, unless it is called deep', async (context) => {
  makeFiles(context.dir, { 'a/b/f': '' });
  const [measurement] = await measure(context);
  await shell(context.dir, 'truncate -s 1K a/f; truncate -s 2K a/b/f');
  measurement.noteChange(fileIn(context.dir, 'a'));
  await becomes(() => measurement.total.length, 1024);
  measurement.noteChange(fileIn(context.dir, 'a'), true);
  await becomes(() => measurement.total.length, 3072);
});

test('a folder that is replaced, or still being filled, ends up right', async (context) => {
  makeFiles(context.dir, { 'a/b/f': text(50) });
  const [measurement] = await measure(context);
  await shell(context.dir, 'rm -r a; mkdir -p a/b copy/deep');
  measurement.noteChange(fileIn(context.dir));
  await shell(context.dir, 'for n in $(seq 60); do echo > copy/deep/$n; sleep 0.01; done');
  await agreesWithDu(measurement, context.dir);
});

test('sizes follow random changes', async (context) => {
  const random = new Random(3);
  const [measurement] = await measure(context);
  const anyFolder = () =>
    Array.from({ length: 1 + random.below(3) }, () => random.pick('ab')).join('/');
  for (let round = 0; round < 20; round++) {
    const steps = [];
    for (let step = 0; step < 4; step++) {
      const [from, to] = [anyFolder(), anyFolder()];
      const write = `mkdir -p ${from}; head -c ${random.below(50_000)} /dev/urandom > ${from}/f${step}`;
      const script = random.pick([
        write,
        write,
        `rm -rf ${from}`,
        `mv -T ${from} ${to}`,
        `cp -rT ${from} ${to}`,
      ]);
      await shell(context.dir, `${script} || true`);
      steps.push(script);
      for (const path of [from, to])
        measurement.noteChange(fileIn(context.dir, path), script !== write);
    }
    await agreesWithDu(measurement, context.dir, { message: steps.join('; ') });
  }
});

test('stopping keeps what is known, marked as partial', async () => {
  const measurement = new Measurement(Gio.File.new_for_path('/usr'));
  while (measurement.total.files === 0)
    await new Promise((resolve) => measurement.changed.connect(resolve));
  measurement.stop();
  await measurement.finished;
  const all = Number(await shell('/usr', 'find . -xdev ! -type d 2>/dev/null | wc -l'));
  const { files, partial } = measurement.total;
  ok(files === all || (partial && measurement.state === 'stopped'));

  const unstarted = new Measurement(Gio.File.new_for_path('/usr'));
  unstarted.stop();
  await unstarted.finished;
  equal([unstarted.state, unstarted.total.partial], ['stopped', true]);
});

test('what cannot be measured says why', async (context) => {
  const [missing] = await measure(context, 'missing');
  equal([missing.state, missing.problem], ['failed', 'No such file or directory']);
  const remote = new Measurement(Gio.File.new_for_uri('trash:///'));
  await remote.finished;
  matches(remote.problem, /local disks/);
});
