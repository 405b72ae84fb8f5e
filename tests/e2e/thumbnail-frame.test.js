// needs: time
import GLib from 'gi://GLib';

import { makeImage } from '../preview/samples.js';
import { launch } from '../support/app.js';
import { shell } from '../support/disk.js';
import { eventually, matches, test } from '../support/harness.js';

/** A line of the screen, with a bar for each pixel that is darker than the background. */
async function lineFrom([x, y], width) {
  const script = 'convert "xwd:$1" -crop "$2" -depth 8 gray:- | od -An -v -tu1';
  const greys = await shell('/', script, GLib.getenv('TEST_SCREEN'), `${width}x1+${x}+${y}`);
  return greys.replace(/\s*(\d+)\s*/g, (_all, grey) => (grey < 230 ? '|' : ' '));
}

test('a white picture has a frame in the light style', async (context) => {
  await makeImage(context.dir, 'a.png', '200x300', 'xc:#ff0000');
  await makeImage(context.dir, 'white.png', '200x300', 'xc:#ffffff');
  const app = await launch(context, ['.']);
  await app.selects('a.png');
  const start = await app.placeOf((await app.row('white.png')).node, 16);
  // Two thin edges, as far apart as the picture is wide.
  await eventually(async () => matches(await lineFrom(start, 50), /^ +\|{1,2} {11,14}\|{1,2} /));
  await app.screenshot('thumbnail-frame');
});
