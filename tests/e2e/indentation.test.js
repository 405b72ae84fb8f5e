// The tree never draws a false hierarchy.
import { inLocale } from '../ship/locales.js';
import { eventually, ok, test } from '../support/harness.js';
import { start } from '../support/operations.js';
import { atRest } from '../support/rest.js';

/** Opens `count` folders inside one another, each with a file. Names end in their depth. */
async function openLevels(context, count, { opens = 'shift+Right', ...options }) {
  const files = [];
  let path = '';
  for (let depth = 0; depth < count; depth++) {
    path += `folder-${depth}/`;
    files.push(`${path}file-${depth + 1}`);
  }
  const app = await start(context, files, options);
  await app.press(opens);
  await app.row('folder-7');
  await atRest(app.pid);
  return app;
}

/** Waits until each name on screen, pinned ones too, stands further in than all shallower ones. */
function showsEveryLevel(app, { pinned = 0, isMirrored = false } = {}) {
  return eventually(async () => {
    const isName = ({ role, name }) => role === 'label' && /^(folder|file)-\d+$/.test(name);
    const tree = (await app.controls()).find(({ role }) => /^tree/.test(role));
    const overlay = await (await tree.node.parent()).parent();
    const above = (await overlay.descendants(({ role }) => /^tree/.test(role))).filter(isName);
    ok(above.length >= pinned, `${above.length} rows are pinned`);
    const inRows = await Promise.all((await app.rows()).map(({ node }) => node.descendants()));
    const names = await Promise.all(
      [...above, ...inRows.flat().filter(isName)].map(async ({ name, node }) => {
        const { x, width } = await node.bounds();
        ok(width > 30, `${name} has ${width} pixels`);
        return { name, depth: Number(name.split('-')[1]), edge: isMirrored ? -x - width : x };
      }),
    );
    ok(new Set(names.map(({ depth }) => depth)).size > 7, 'too few levels are on screen');
    for (const a of names) {
      for (const b of names) {
        const isRight = Math.sign(a.edge - b.edge) === Math.sign(a.depth - b.depth);
        ok(isRight, `${a.name} is at ${a.edge}, and ${b.name} at ${b.edge}`);
      }
    }
  });
}

test('eight levels are distinct between the sidebar and the preview', async (context) => {
  const settings = ['show-sidebar=true', 'show-preview=true'];
  const app = await openLevels(context, 8, { settings });
  await app.row('file-8');
  await showsEveryLevel(app);
  await app.screenshot('eight-levels');
});

test('so are pinned rows and sixty levels, in a narrow window', async (context) => {
  const env = { ADW_DEBUG_COLOR_SCHEME: 'prefer-dark' };
  const app = await openLevels(context, 60, { env });
  await app.resize(360, 600);
  await showsEveryLevel(app);
  await app.screenshot('levels-narrow');
  await app.press('End');
  await app.selects('file-1');
  await app.press('Page_Up', 'Page_Up', 'Down', 'Down', 'Down', 'Down', 'Down');
  await showsEveryLevel(app, { pinned: 1 });
  await app.screenshot('levels-pinned');
});

test('so are they from right to left', async (context) => {
  const app = await openLevels(context, 14, { env: await inLocale('ar_EG'), opens: 'shift+Left' });
  await app.resize(360, 600);
  await showsEveryLevel(app, { isMirrored: true });
  await app.screenshot('levels-mirrored');
});
