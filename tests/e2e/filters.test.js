// Filters, the flat list, saved searches and documents, as people reach them.
import { launch, newHome } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { pdfOf } from '../support/documents.js';
import { becomes, equal, eventually, test } from '../support/harness.js';
import { answer } from '../support/operations.js';
import { saveSentences, SENTENCES } from '../support/sentences.js';

async function makeHome({ dir }) {
  makeFiles(dir, {
    'docs/tax.txt': 'sums',
    'docs/old/2009.pdf': pdfOf(['Cover', 'The tax is due']),
  });
  await shell(
    dir,
    `mkdir -p films/new pics; truncate -s 300MB films/new/b.mkv; truncate -s 200MB films/a.mp4
     truncate -s 2GB docs/disk.iso; truncate -s 3MB pics/cat.jpg; truncate -s 5kB pics/dot.png
     touch -d 2009-05-01 docs/old/* docs/disk.iso films/a.mp4 pics/*; touch -d '2 days ago' docs/tax.txt`,
  );
}

const notes = (app) => async () =>
  (await app.rows()).map(({ name, notes }) => `${name} ${notes}`.trim());

test('a filter is explained or refused beside the field, also from --filter', async (context) => {
  await makeHome(context);
  const app = await launch(context, ['--filter', 'SIZE:>1,5 gb modified:05/01/2009', '.']);
  await app.shows(['docs/', '  disk.iso']);
  await app.sees(/^Size from 1.5\sGB · Modified on 1 May 2009$/);
  await app.sees(/^1 match · 2.0\sGB$/);
  await app.press('ctrl+a');
  await app.type('size:big');
  await app.sees(/^“big” is not a size. Examples: size:>2M/);
  await app.shows([]);
  await app.screenshot('bad-filter');
});

test('the popover writes into the field, and shows what the field says', async (context) => {
  await makeHome(context);
  const app = await launch(context, ['--filter', 'a', '.']);
  await app.row('a.mp4');
  await app.press('ctrl+alt+f');
  const toggle = async (label) => {
    await app.stepTo(await app.sees(label, /button/), 'Tab');
    await app.press('space');
  };
  await toggle('Images');
  await app.shows(['pics/', '  cat.jpg']);
  await toggle('Videos');
  await app.shows(['films/', '  a.mp4']);
  await app.screenshot('filter-popover');
  await app.press('Escape');
  await app.stopsSeeing('Videos');
  await app.press('ctrl+a', 'ctrl+c');
  await becomes(() => app.clipboard(), 'a type:video ');
  await app.type('ext:png');
  await app.shows(['pics/', '  dot.png']);
  await app.clickButton('Filters');
  await app.stepTo(await app.sees('Text inside files', /text|entry/), 'Tab');
  await app.type('a b\n');
  await app.sees('No Matches');
  await app.press('ctrl+a', 'ctrl+c');
  await becomes(() => app.clipboard(), 'ext:png text:"a b" ');
});

test('the searches in the sidebar rank the whole hierarchy, and leave the order as it was', async (context) => {
  await makeHome(context);
  const app = await launch(context, ['.'], { settings: ['show-sidebar=true'] });
  await app.click(await app.seesAtRest('Large Files', /list item/));
  await becomes(notes(app), ['disk.iso docs', 'b.mkv films/new', 'a.mp4 films']);
  await app.selects('disk.iso');
  await app.screenshot('large-files');
  await app.press('Down', 'Tab', 'F2');
  await app.type('c\n');
  await becomes(notes(app), ['disk.iso docs', 'c.mkv films/new', 'a.mp4 films']);
  await app.selects('c.mkv');
  await app.press('ctrl+shift+l');
  await app.shows(['docs/', '  disk.iso', 'films/', '  new/', '    c.mkv', '  a.mp4']);
  await app.click(await app.sees('Changed This Week', /list item/));
  await becomes(notes(app), ['c.mkv films/new', 'tax.txt docs']);
  await app.press('Return');
  await app.shows(['docs/', 'films/', '  new/', '    c.mkv', '  a.mp4', 'pics/']);
});

test('a search is saved with its folder, opens after a restart, and can be removed', async (context) => {
  await makeHome(context);
  const home = newHome();
  let app = await launch(context, ['--filter', 'type:image', 'pics'], { home });
  await app.shows(['cat.jpg', 'dot.png']);
  await app.press('ctrl+s');
  await app.sees('Always search in “pics”');
  await app.type('<b>Photos');
  await app.press('Tab', 'space');
  await app.screenshot('save-search');
  await app.press('shift+Tab', 'Return');
  await app.sees('“<b>Photos” is now in the sidebar');
  await app.quit();

  app = await launch(context, ['docs'], { home, settings: ['show-sidebar=true'] });
  await app.click(await app.seesAtRest('<b>Photos', /list item/));
  await app.shows(['cat.jpg', 'dot.png']);
  await app.click(await app.sees('<b>Photos', /list item/), { button: 3 });
  await app.choose('Remove Search');
  await app.stopsSeeing('<b>Photos');
  await answer(app, 'Undo');
  await app.sees('<b>Photos');
});

test('documents are searched when that is asked for', async (context) => {
  await makeHome(context);
  const app = await launch(context, ['--filter', 'text:"tax is"', '.']);
  await app.clickButton('Search Inside Documents');
  await becomes(async () => (await app.row('2009.pdf')).notes, 'Page 2: The tax is due');
});

test('a legacy text is found and previewed, and can be read in another encoding', async (context) => {
  await saveSentences(context.dir);
  const at = SENTENCES.findIndex(([name]) => name === 'Windows-1251');
  const app = await launch(context, ['--filter', 'text:письмо', '.'], {
    settings: ['show-preview=true'],
  });
  // The preview leaves the pane narrow, where a line begins shortly before its match.
  await becomes(notes(app), [`${at} Line 2: …это письмо о налоговом отчёте за прошлый год.`]);
  await app.sees('Encoding: Windows-1251');
  await app.screenshot('legacy-text');
  await app.clickButton('Encoding: Windows-1251');
  await app.choose('Western (Windows-1252)');
  await app.sees('Encoding: Windows-1252');
});

test('3,000 matches go in one step and come back, and the search is not made again', async (context) => {
  await shell(
    context.dir,
    'for d in $(seq 30); do mkdir d$d; (cd d$d; touch keep.c tmp; seq -f %g.tmp 100 | xargs touch); done',
  );
  const listing = () => shell(context.dir, 'find . -type f | sort');
  const app = await launch(context, ['--filter', '*.tmp', '.']);
  await app.sees(/^3,000 matches · 0\sbytes$/);
  // Nothing watches the results, so only a new walk would come upon this one.
  makeFiles(context.dir, ['d1/later.tmp']);
  const before = await listing();
  await app.press('Tab', 'ctrl+a');
  await app.sees(/^3,000 items selected/);
  await app.press('Delete');
  await eventually(() => app.sees('Moved 3,000 items to the Trash'), 120_000);
  await app.sees('No Matches');
  const kept = (await listing()).split('\n');
  equal([kept.length - 1, kept.filter((path) => path.endsWith('.tmp'))], [61, ['./d1/later.tmp']]);
  await app.press('ctrl+z');
  await eventually(() => app.sees(/^3,000 matches · 0\sbytes$/), 120_000);
  equal(await listing(), before);
});
