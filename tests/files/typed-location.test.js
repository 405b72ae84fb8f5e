import GLib from 'gi://GLib';

import { formatPermissions } from '../../src/files/format.js';
import { Completer, parseLocation } from '../../src/files/typed-location.js';
import Gio from '../../src/platform/gio.js';
import { fileIn, makeFiles } from '../support/disk.js';
import { equal, test } from '../support/harness.js';

test('locations are absolute, relative, at home, or URIs', () => {
  const parse = (text) => parseLocation(text, fileIn('/base/here')).get_uri();
  equal(parse('/a/../b c/%20'), 'file:///b%20c/%2520');
  equal(parse('../é'), 'file:///base/%C3%A9');
  equal(parse('~/x'), `file://${GLib.get_home_dir()}/x`);
  equal(parse('~x'), 'file:///base/here/~x');
  equal(parse('a:b'), 'file:///base/here/a:b');
  equal(parse('file:///a%FF'), 'file:///a%FF');
});

test('completion is case-blind, puts folders first, and hides dot files until asked', async ({
  dir,
}) => {
  makeFiles(dir, ['sub/Documents/', 'sub/do.txt', 'sub/.dot', 'sub/other#']);
  const completer = new Completer(fileIn(dir), new Gio.Cancellable());
  equal(await completer.complete('sub/do'), ['sub/Documents/', 'sub/do.txt']);
  equal(await completer.complete('sub/'), ['sub/Documents/', 'sub/do.txt', 'sub/other#']);
  equal(await completer.complete('sub/.'), ['sub/.dot']);
  equal(await completer.complete(`file://${dir}/sub/o`), [`file://${dir}/sub/other%23`]);
  equal(await completer.complete('missing/'), []);
});

test('permissions read as ls writes them', () => {
  equal([0o644, 0o4755, 0o2745, 0o1777].map(formatPermissions), [
    'rw-r--r--',
    'rwsr-xr-x',
    'rwxr-Sr-x',
    'rwxrwxrwt',
  ]);
});
