// needs: mounts
import { Measurement } from '../../src/sizes/measurement.js';
import { fileIn, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { agreesWithDu } from './oracle.js';

test('another device mounted below is marked and not counted', async ({ dir, defer }) => {
  const mount = 'mkdir -p $1; mount -t tmpfs -o size=1m none $1; head -c 500000 /dev/zero > $1/f';
  await shell(dir, mount, 'a/early');
  defer(() => shell(dir, 'umount a/early a/late'));
  const measurement = new Measurement(fileIn(dir));
  defer(() => measurement.stop());
  await measurement.finished;
  await agreesWithDu(measurement, dir);

  await shell(dir, mount, 'a/late');
  for (const path of ['a/early', 'a']) measurement.noteChange(fileIn(dir, path));
  const marked = (path) => measurement.sizeOf(fileIn(dir, path).get_uri())?.otherDevice;
  await becomes(() => ['a', 'a/early', 'a/late'].map(marked), [false, true, true]);
  await agreesWithDu(measurement, dir);
  equal(measurement.total.files, 0);
});
