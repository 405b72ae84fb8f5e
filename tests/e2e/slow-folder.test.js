// needs: mounts
// Where the list is scrolled to after a folder that took long has filled.
import { launch, LAUNCHER, newHome, xdotool } from '../support/app.js';
import { shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { eventually, matches, ok, test } from '../support/harness.js';
import { atRest } from '../support/rest.js';

async function makeFolders(context) {
  await shell(context.dir, 'seq 100 400 | xargs touch');
  const drive = await mountFaulty(context, '.drive');
  // A held listing locks its folder, and the drive takes its orders through the top one.
  await shell(
    context.dir,
    'mkdir .drive/slow; ln -s .drive/slow; cd slow; seq -f inside%g 100 | xargs touch',
  );
  return drive;
}

async function select(app, context, name) {
  await shell(context.dir, '"$1" --select "$2" .', LAUNCHER, name);
  await app.selects(name);
}

/** Selects a file far below a folder that is still loading. */
async function selectBelowSlowFolder(context) {
  const drive = await makeFolders(context);
  const app = await launch(context, ['.']);
  // The program cannot end during a held call.
  context.defer(() => drive.set());
  await app.row('slow');
  drive.set({ hold: 'list' });
  await app.press('Right');
  await eventually(async () => matches((await app.row('slow')).notes, /Loading…/));
  await select(app, context, '200');
  return { app, drive };
}

const SCROLLS = {
  wheel: async (app) => app.click((await app.row('200')).node, { button: 5, times: 10 }),
  async scrollbar(app) {
    const { node, bounds } = (await app.rows()).at(-2);
    const [x, y] = await app.placeOf(node, bounds.width - 5);
    // The bar takes clicks only once the pointer has come near.
    await xdotool('mousemove', x - 20, y, 'sleep', 0.3, 'mousemove', x, y, 'sleep', 1, 'click', 1);
  },
};

async function staysAfterScrolling(app, drive, scroll) {
  await scroll(app);
  const isPastCursor = async () => {
    const [first] = await app.rows();
    ok(Number(first.name) > 200, `the first row is ${first.name}`);
  };
  await eventually(isPastCursor);
  drive.set();
  await atRest(app.pid);
  await isPastCursor();
  await app.press('Home');
  await app.row('inside1');
}

test('a selected file stays in view when a folder above it fills', async (context) => {
  const { app, drive } = await selectBelowSlowFolder(context);
  drive.set();
  await atRest(app.pid);
  await app.selects('200');
});

for (const [name, scroll] of Object.entries(SCROLLS)) {
  test(`a folder that fills does not undo scrolling by the ${name}`, async (context) => {
    const { app, drive } = await selectBelowSlowFolder(context);
    await staysAfterScrolling(app, drive, scroll);
  });
}

test('a restored position does not undo scrolling while a folder loads', async (context) => {
  const [drive, home] = [await makeFolders(context), newHome()];
  const first = await launch(context, ['.'], { home });
  await first.row('slow');
  await first.press('Right');
  await first.row('inside1');
  await select(first, context, '200');
  await first.quit();

  drive.set({ hold: 'list' });
  const app = await launch(context, [], { home });
  context.defer(() => drive.set());
  await app.selects('200');
  await staysAfterScrolling(app, drive, SCROLLS.wheel);
});
