import { distinctionsOf } from '../../src/places/namesakes.js';
import { serversAmong, serverUriOf } from '../../src/places/servers.js';
import Gio from '../../src/platform/gio.js';
import { equal, matches, rejection, test } from '../support/harness.js';

const USABLE = ['smb', 'sftp', 'dav', 'davs'];

test('addresses are understood as people type them, and lose their passwords', () => {
  for (const [typed, uri] of [
    [' SFTP://nas.invalid \n', 'sftp://nas.invalid/'],
    ['ssh://me:p@ss:word@nas.invalid:2222/home', 'sftp://me@nas.invalid:2222/home'],
    ['\\\\nas.invalid\\My Files\\#1', 'smb://nas.invalid/My%20Files/%231'],
    ['smb://WORK;me@nas.invalid/100%', 'smb://WORK;me@nas.invalid/100%25'],
    [
      'https://me@mail.invalid@nas.invalid/a%20é',
      'davs://me%40mail.invalid@nas.invalid/a%20%C3%A9',
    ],
    ['dav://[::1]:80', 'dav://[::1]:80/'],
  ])
    equal(serverUriOf(typed, USABLE), uri);
});

test('a bad address is told what is wrong with it', async () => {
  for (const [typed, cause] of [
    ['', /^Begin with a protocol/],
    ['me@nas.invalid:/home', /^Begin with a protocol/],
    ['file:///etc', /“file” is not a protocol/],
    ['nfs://nas.invalid', /“nfs” needs a GVfs backend/],
    ['smb://', /name of the server is missing/],
    ['smb://my nas/share', /“my nas” is not the name/],
    ['sftp://nas.invalid:/home', /port/],
    ['sftp://nas.invalid:65536', /port/],
    ['sftp://me:pass/word@nas.invalid', /^After the colon comes a port, [^:]*$/],
  ])
    matches((await rejection((async () => serverUriOf(typed, USABLE))())).message, cause);
});

test('of what the network announces, only servers are offered', () => {
  const infos = ['smb://nas.invalid/', 'smb:///', 'file:///etc', 'admin:///', null].map((uri) => {
    const info = new Gio.FileInfo();
    info.set_display_name('NAS');
    if (uri) info.set_attribute_string('standard::target-uri', uri);
    return info;
  });
  equal(serversAmong(infos), [{ title: 'NAS', uri: 'smb://nas.invalid/' }]);
});

test('places of one name are told apart by as little as it takes', () => {
  const apart = (...uris) => distinctionsOf(uris.map((uri) => Gio.File.new_for_uri(uri)));
  equal(apart('file:///a/x/src', 'file:///b/x/src', 'file:///b/y/src'), ['a/x', 'b/x', 'y']);
  equal(apart('file:///a/src', 'sftp://me@nas.invalid/a/src'), ['/a', 'nas.invalid']);
  equal(apart('file:///a/one', 'file:///a/two'), ['/a/one', '/a/two']);
  equal(apart('file:///src', 'file:///a/src'), ['/', 'a']);
});
