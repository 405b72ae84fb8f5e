import { decodeLossless, encodeLossless } from '../../src/platform/bytes.js';
import { isCancelled } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { killAllPrograms, runProgram, streamProgram } from '../../src/platform/subprocess.js';
import { exists, fileIn, makeFiles } from '../support/disk.js';
import { becomes, equal, ok, rejection, sleep, test } from '../support/harness.js';
import { Random } from '../support/random.js';

test('stray bytes survive decoding, and leave the characters around them whole', () => {
  const random = new Random(2);
  const pieces = ['a', 'é', '€', '🙂', '\udcff', '\udc80', '\udce2a', '\udcf0\udc9fa'];
  for (let round = 0; round < 500; round++) {
    const text = Array.from({ length: random.below(9) }, () => random.pick(pieces)).join('');
    equal(decodeLossless(encodeLossless(text)), text);
  }
});

test('a program runs in a folder of any name', async ({ dir }) => {
  const name = '-$(x) %b\\x5c0 \\xff1\\x0a';
  makeFiles(dir, [`${name}/inside`]);
  equal((await runProgram(['ls'], { folder: fileIn(dir, name) })).output, 'inside\n');
});

test('output arrives in whole records, and input of any size is fed', async () => {
  const text = 'é record\0'.repeat(100_000);
  const chunks = [];
  const { status } = await streamProgram(['cat'], { input: encodeLossless(text) }, (records) => {
    chunks.push(records);
  });
  equal(status, 0);
  ok(chunks.length > 1 && chunks.every((chunk) => chunk.endsWith('\0')));
  ok(chunks.join('') === text);
});

test('cancelling leaves no process', async () => {
  const cancellable = new Gio.Cancellable();
  let pid;
  const work = streamProgram(
    ['sh', '-c', 'echo $$; exec sleep 100'],
    { cancellable, separator: 0x0a },
    (line) => {
      pid = line.trim();
      cancellable.cancel();
    },
  );
  ok(isCancelled(await rejection(work)));
  await becomes(() => exists('/proc', pid), false);
});

test('a program with much to say gets a wide pipe', async () => {
  // Perl asks with F_GETPIPE_SZ. It comes with every Debian.
  const script = '$| = 1; print "x\\0" x 3e6; print STDERR fcntl(STDOUT, 1032, 0)';
  const { errors } = await streamProgram(['perl', '-e', script], {}, () => {});
  equal(Number(errors), 1 << 20);
});

test('a program that is slow to read its input does not hold the main loop', async ({ dir }) => {
  // It reads a little, which makes room in the pipe, and the rest only once we have run again.
  const script = 'head -c 8192 >/dev/null; echo; until [ -e go ]; do sleep 0.05; done; wc -c';
  let output = '';
  const options = { input: new Uint8Array(2e6), folder: fileIn(dir), separator: 0x0a };
  await streamProgram(['timeout', '20', 'sh', '-c', script], options, async (line) => {
    output += line;
    await sleep(100);
    makeFiles(dir, ['go']);
  });
  equal(Number(output), 2e6 - 8192);
});

test("a cancelled program's temporary files go with it", async () => {
  const cancellable = new Gio.Cancellable();
  let file;
  const options = { cancellable, separator: 0x0a, hasTemporaryFiles: true };
  const work = streamProgram(['sh', '-c', 'mktemp; exec sleep 100'], options, (line) => {
    file = line.trim();
    ok(exists(file));
    // When the program quits, it is told to stop twice.
    killAllPrograms();
    cancellable.cancel();
  });
  ok(isCancelled(await rejection(work)));
  await becomes(() => exists(file.replace(/[^/]*$/, '')), false);
});
