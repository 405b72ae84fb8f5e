import { parseMounts } from '../../src/files/mounts.js';
import { parseComplaint } from '../../src/files/walk/complaints.js';
import { mountsBelow, stopsAt } from '../../src/files/walk/policy.js';
import { equal, test } from '../support/harness.js';

const MOUNTS = parseMounts(`1 0 0:20 / / rw - zfs rpool/ROOT/os rw
2 1 0:21 / /home/me rw - zfs rpool/home/me rw
3 2 0:22 / /home/me/photos rw - zfs rpool/home/me/photos rw
4 2 0:23 / /home/me/tank rw - zfs rpool2/tank rw
5 2 0:21 /music /home/me/bound rw - zfs rpool/home/me rw
6 2 0:30 /@a /home/me/disk rw - btrfs /dev/sdb rw
7 6 0:30 /@b /home/me/disk/b rw - btrfs /dev/sdb rw
8 6 0:31 /@b /home/me/disk/other rw - btrfs /dev/sdc rw
9 2 0:40 / /home/me/cloud rw - fuse.rclone rpool/cloud rw
10 1 0:41 / /home/meg rw - tmpfs none rw
`);

const stopsBelowHome = (reach) =>
  mountsBelow(MOUNTS, '/home/me')
    .filter((mount) => stopsAt(MOUNTS, mount, reach))
    .map(({ path }) => path.slice('/home/me/'.length))
    .sort();

test('looking crosses datasets of one pool and subvolumes of one drive; deleting crosses nothing', () => {
  equal(stopsBelowHome('drive'), ['cloud', 'disk', 'disk/other', 'tank']);
  equal(stopsBelowHome('mount'), [
    'bound',
    'cloud',
    'disk',
    'disk/b',
    'disk/other',
    'photos',
    'tank',
  ]);
  equal(stopsBelowHome('everything'), []);
});

test('a complaint of find gives the exact path, whatever that holds', () => {
  equal(parseComplaint(String.raw`find: './\303\251\': Permission denied\\\n': I/O error`), {
    path: String.raw`./\xc3\xa9': Permission denied\x5c\x0a`,
    errno: 5,
    cause: 'Input/output error',
  });
});
