// needs: time
import { makeImage } from '../preview/samples.js';
import { launch } from '../support/app.js';
import { eventually, ok, test } from '../support/harness.js';
import { colourAt } from '../support/rest.js';

test('a white picture has a frame in the light style', async (context) => {
  await makeImage(context.dir, 'a.png', '200x300', 'xc:#ff0000');
  await makeImage(context.dir, 'white.png', '200x300', 'xc:#ffffff');
  const app = await launch(context, ['.']);
  await app.selects('a.png');
  const row = await app.row('white.png');
  const name = await app.nameBounds('white.png');
  const [x, y] = await app.placeOf(row.node, name.x - row.bounds.x);
  await eventually(async () => {
    let line = '';
    for (let back = 28; back > 2; back--)
      line += parseInt((await colourAt([x - back, y])).slice(0, 2), 16) < 0xf0 ? '|' : ' ';
    // Two thin edges, as far apart as the picture is wide.
    ok(/^ +\|{1,2} {11,14}\|{1,2} +$/.test(line), `across the picture: "${line}"`);
  });
  await app.screenshot('thumbnail-frame');
});
