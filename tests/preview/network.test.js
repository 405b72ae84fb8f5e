// needs: mounts
import GLib from 'gi://GLib';

import { detailsOf, queryDetails } from '../../src/files/details.js';
import { Thumbnails } from '../../src/preview/thumbnails/thumbnails.js';
import { mountSshfs } from '../operations/support.js';
import { fileIn, shell } from '../support/disk.js';
import { equal, eventually, ok, test } from '../support/harness.js';

test('photos on a network mount are not read for thumbnails, not even through a link', async (context) => {
  const { dir } = context;
  await mountSshfs(context, 'server', 'far');
  await shell(
    dir,
    'convert -size 8x4 xc:red near.png; cp near.png server/a.png; cp near.png server/scan; ln -s far/a.png link.png',
  );
  const thumbnails = new Thumbnails();
  context.defer(() => thumbnails.close());
  const candidates = [];
  for (const name of ['far/a.png', 'far/scan', 'link.png', 'near.png']) {
    const file = fileIn(dir, name);
    candidates.push({
      uri: file.get_uri(),
      name,
      details: detailsOf(await queryDetails(file, null)),
    });
  }
  thumbnails.want(candidates, 128);
  // The others would have been made before it.
  await eventually(() => ok(thumbnails.textureOf(candidates.at(-1).uri)));
  equal(await shell(GLib.get_user_cache_dir(), 'find thumbnails -type f | wc -l'), '1\n');
});
