// needs: mounts
import { launch, xdotool } from '../support/app.js';
import { checkDrags, makeDragFiles } from '../support/drags.js';
import { test } from '../support/harness.js';
import { carryTo, pickUp } from '../support/operations.js';

test('a drag does what its label says', async (context) => {
  await makeDragFiles(context);
  await checkDrags(context, await launch(context, ['top']), {
    pickUp,
    carryTo,
    setKey: (key, isDown) => xdotool(isDown ? 'keydown' : 'keyup', key),
    letGo: () => xdotool('mouseup', 1),
  });
});
