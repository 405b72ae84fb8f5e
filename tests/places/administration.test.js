import { can, locationOf } from '../../src/files/location.js';
import { PathResolver } from '../../src/files/path-resolver.js';
import { asAdministrator, withoutAdmin } from '../../src/files/special-places.js';
import { Proof } from '../../src/operations/removal/proof.js';
import { guardReplace } from '../../src/operations/transfer/replace-guard.js';
import Gio from '../../src/platform/gio.js';
import { Pause } from '../../src/platform/pause.js';
import { mountVirtualFolder } from '../../src/platform/virtual-folders.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, matches, ok, rejection, test } from '../support/harness.js';

/** In place of the backend, `admin:` answers as the disk does, with our own rights. */
async function start({ dir, defer }) {
  makeFiles(dir, { 'real/file': 'text', 'real/other': 'text' });
  await shell(dir, 'ln -s real link');
  const infoOf = (file, followsLinks) =>
    Gio.File.new_for_uri(withoutAdmin(file.get_uri())).query_info('*', followsLinks ? 0 : 1, null);
  defer(mountVirtualFolder(asAdministrator(fileIn(`/${dir.split('/')[1]}`)), { infoOf }));
  const cancellable = new Gio.Cancellable();
  const paths = new PathResolver(cancellable);
  const work = { paths, cancellable, pause: new Pause(cancellable), forgetPaths() {} };
  const plain = (path) => fileIn(dir, path);
  return { work, plain, admin: (path) => asAdministrator(plain(path)) };
}

test('the address keeps every byte, and the place has no Trash, helpers or caches', () => {
  const uri = 'file:///etc/a%20%23%25%3F%FF';
  const file = asAdministrator(Gio.File.new_for_uri(uri));
  equal([locationOf(file).kind, withoutAdmin(file.get_uri())], ['admin', uri]);
  ok(can('write', file) && can('remove', file));
  for (const ability of ['trash', 'walk', 'watch', 'read contents', 'remember'])
    ok(!can(ability, file), ability);
});

test('a file under admin: is no other copy of itself, even by way of a link', async (context) => {
  const { work, plain, admin } = await start(context);
  const proof = new Proof(work);
  for (const path of ['real/file', 'link/file']) {
    for (const [copy, kept] of [
      [plain('real/file'), admin(path)],
      [admin(path), plain('real/file')],
      [admin(path), admin('real/file')],
    ])
      equal((await rejection(proof.byContents({ copy, kept }))).reason, 'same');
  }
  const { paths } = work;
  const pair = [await paths.of(admin('real/file')), await paths.of(plain('real/other'))];
  equal(await paths.sameness(...pair), 'unknown');
});

test('it replaces neither itself nor the folder that it is in', async (context) => {
  const { work, plain, admin } = await start(context);
  for (const [source, target] of [
    [admin('link/file'), plain('real/file')],
    [plain('link/file'), admin('real/file')],
    [plain('real/file'), admin('real')],
  ]) {
    const { message } = await rejection(guardReplace(work, { source, target }, true));
    matches(message, /It would replace itself/);
  }
});
