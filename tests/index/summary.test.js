import { surplusTimes } from '../../src/index/summary.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, matches, ok, test } from '../support/harness.js';
import { agreesWithDu } from '../sizes/oracle.js';
import { filesIn, start } from './support.js';

const MIB = 1 << 20;
const summaryOf = async (context, root) =>
  (await start(context).store.memoryOf(fileIn(context.dir, root))).summary();

test('sizes are remembered, for a folder below too, and then measured again', async (context) => {
  const { dir } = context;
  await shell(dir, 'mkdir -p top/a/b; head -c 1M /dev/zero > top/a/b/f; ln top/a/b/f top/a/g');
  const first = await start(context).measure('top');
  const bytesOf = (path) => first.measurement.sizeOf(fileIn(dir, path).get_uri()).bytes;
  await shell(dir, 'head -c 1M /dev/zero >> top/a/b/f');
  equal(
    [first.remembered, (await start(context).measure('top/a')).remembered],
    [null, bytesOf('top/a')],
  );
  const { remembered, measurement } = await start(context).measure('top');
  equal([remembered, measurement.rememberedAt], [bytesOf('top'), null]);
  await agreesWithDu(measurement, `${dir}/top`, { topOnly: true });
});

test('a summary tells what has grown, shrunk and appeared, and holds no name', async (context) => {
  const { dir } = context;
  makeFiles(dir, ['top/logs/quiet', 'top/locked/old', 'top/é/old']);
  await shell(dir, 'head -c 2M /dev/zero > top/logs/large; chmod 0 top/locked');
  matches(
    (await start(context).search('top', 'is:new')).problem.text,
    /needs an earlier measurement/,
  );
  await start(context).measure('top');
  await shell(
    dir,
    'chmod 700 top/locked; mkdir top/fresh; touch top/fresh/f top/é/new; echo edited > top/é/old',
  );

  const summary = await summaryOf(context, 'top');
  const exactly = (bytes) => ({ bytes, isLowerBound: false });
  equal(summary.changeOf('logs/large', MIB), exactly(-MIB));
  equal(summary.changeOf('fresh/f', 4096), exactly(4096));
  equal(summary.changeOf('logs/quiet', 9 * MIB), { bytes: 8.75 * MIB, isLowerBound: true });
  equal([summary.changeOf('logs/quiet', 4096), summary.changeOf('locked/old', 0)], [null, null]);
  equal((await summaryOf(context, 'top/logs')).changeOf('large', 3 * MIB), exactly(MIB));
  equal(await summaryOf(context, 'top/locked'), null);

  equal((await start(context).search('top', 'is:new')).sorted, ['fresh/f', 'é/new']);
  equal((await start(context).search('top', 'is:new is:folder')).sorted, ['fresh']);
  equal((await start(context).search('top/é', '!is:new')).sorted, ['old']);
  equal(await shell(dir, 'cat cache/*.summary-* | grep -ac "logs\\|large" || true'), '0\n');
});

test('a few summaries are kept, ever further apart', async (context) => {
  const DAY = 86_400_000;
  let kept = [];
  for (let day = 1; day <= 300; day++) {
    const times = [day * DAY, ...kept];
    kept = times.filter((time) => !surplusTimes(times).includes(time));
  }
  const ages = kept.map((time) => 300 - time / DAY);
  equal([ages.length, ages[0], ages[1], ages.at(-1)], [6, 0, 1, 299]);
  ok(
    ages.some((age) => age >= 3 && age <= 30),
    `none of the last weeks among ${ages}`,
  );
  equal(surplusTimes([900, 400, 300].map((day) => day * DAY)), [300 * DAY]);

  makeFiles(context.dir, ['top/f']);
  for (let count = 0; count < 8; count++) await start(context).measure('top');
  equal((await filesIn(context.dir)).filter((name) => name.includes('summary')).length, 6);
});
