// needs: display
// Each folder beside this file has what a release wrote and offered. They are never edited.
import '../ui/setup.js';

import Adw from 'gi://Adw?version=1';

import { idFromText } from '../../src/files/names.js';
import { IndexStore } from '../../src/index/store.js';
import { BrowsedArchives } from '../../src/operations/archives/browsing.js';
import { HistoryStore } from '../../src/operations/history/history-store.js';
import { Operations } from '../../src/operations/operations.js';
import Gio from '../../src/platform/gio.js';
import { SavedSearches } from '../../src/search/saved.js';
import { decodeSession } from '../../src/session/format.js';
import { FolderViews } from '../../src/session/folder-views.js';
import { SessionStore } from '../../src/session/store.js';
import { stateFor } from '../../src/ui/pane/pane.js';
import { Window } from '../../src/ui/window/window.js';
import { done, NEVER, treeOf } from '../operations/support.js';
import { launch, LAUNCHER, newHome, PREFIX } from '../support/app.js';
import { exists, fileIn, makeFiles, shell } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import firstInterface from './0.1.0/interface.json';
import session from './0.1.0/session.json' with { type: 'text' };
import settings from './0.1.0/settings.ini' with { type: 'text' };
import unfinished from './0.1.0/unfinished.json' with { type: 'text' };
import history from './ce8b8e8/history.jsonl' with { type: 'text' };
import secondInterface from './ce8b8e8/interface.json';
import searches from './ce8b8e8/searches.json' with { type: 'text' };
import secondSession from './ce8b8e8/session.json' with { type: 'text' };
import secondSettings from './ce8b8e8/settings.ini' with { type: 'text' };
import swap from './ce8b8e8/swap.json' with { type: 'text' };

const INTERFACES = [firstInterface, secondInterface];
/** The date of the files that the history and the note of a swap speak of. */
const DATE = '2020-01-01 12:00 UTC';

const movedTo = (dir, text) => text.replaceAll('/tmp/released', dir);

const missingFrom = (now, before) => before.filter((each) => !now.includes(each));

async function offersActions({ applicationActions, windowActions }) {
  const list = (path) =>
    shell(
      '/',
      'gdbus call -e -d com.example.FileTree -o "$1" -m org.gtk.Actions.List',
      `/com/example/FileTree${path}`,
    );
  const namesIn = async (path) => (await list(path)).split("'");
  equal(missingFrom(await namesIn(''), applicationActions), []);
  equal(missingFrom(await namesIn('/window/1'), windowActions), []);
}

test('the settings, session and note of an unfinished copy of 0.1.0 open whole', async (context) => {
  const { dir } = context;
  const stage = `project/docs/${JSON.parse(unfinished).uri.split('/').at(-1)}`;
  makeFiles(dir, ['project/docs/guide.md', 'project/.env', 'Fotos é/a.jpg', `${stage}/half`]);
  const home = newHome();
  makeFiles(home, {
    '.config/glib-2.0/settings/keyfile': settings,
    '.local/state/file-tree/session.json': movedTo(dir, session),
    '.local/state/file-tree/unfinished/note.json': movedTo(dir, unfinished),
  });
  const app = await launch(context, [], { home });
  await app.row('.env');
  await app.selects('guide.md');
  await app.sees('Trash');
  equal((await app.header('Type')) !== undefined, true);
  await app.press('ctrl+u');
  await becomes(() => exists(dir, stage), false);
  await app.press('alt+1');
  await app.selects('a.jpg');

  await offersActions(firstInterface);
});

test('the settings, session, searches and note of a swap of ce8b8e8 open whole', async (context) => {
  const { dir } = context;
  const aside = JSON.parse(swap).steps[0].to.split('/').at(-1);
  makeFiles(dir, ['work/docs/guide.md', 'work/drive/.kept', 'Fotos é/a.jpg', 'Fotos é/b.jpg']);
  makeFiles(dir, { 'card/2.txt': 'first', [`card/${aside}`]: 'second' });
  await shell(dir, 'touch -d "$1" card/*', DATE);
  const home = newHome();
  makeFiles(home, {
    '.config/glib-2.0/settings/keyfile': secondSettings,
    '.config/file-tree/searches.json': movedTo(dir, searches),
    '.local/state/file-tree/session.json': movedTo(dir, secondSession),
    '.local/state/file-tree/renaming/note.json': movedTo(dir, swap),
  });
  const app = await launch(context, [], { home });
  await becomes(() => treeOf(fileIn(dir, 'card')), { '1.txt': 'second', '2.txt': 'first' });
  await app.row('.kept');
  await app.selects('guide.md');
  await app.second.shows(['guide.md']);
  await becomes(async () => (await app.second.row('guide.md')).focused, true);
  equal((await app.row('guide.md')).bounds.height, 40);
  await offersActions(secondInterface);
  await app.press('alt+2');
  await app.selects('b.jpg');
  await app.click(await app.seesAtRest('Notes é', /list item/));
  await app.shows(['guide.md']);
  await app.sees(/^1 match/);
});

test('no field of the session or the searches of ce8b8e8 is lost', async ({ dir }) => {
  const { windows, recent, visits } = JSON.parse(secondSession);
  equal(decodeSession(new TextEncoder().encode(secondSession)), {
    windows,
    recent,
    visits: new Map(visits.map(({ root, count }) => [root, count])),
  });
  makeFiles(dir, { 'searches.json': searches });
  const saved = new SavedSearches(fileIn(dir, 'searches.json'));
  await saved.load();
  equal(saved.all, JSON.parse(searches).searches);
});

test('every kind of change in the undo history of ce8b8e8 can be reversed', async ({ dir }) => {
  const text = movedTo(dir, history);
  const lines = text.trim().split('\n');
  const { note } = lines.map((line) => JSON.parse(line)).find(({ kind }) => kind === 'trashed');
  makeFiles(dir, {
    'history.jsonl': text,
    'home/.local/share/Trash/files/trash é.txt': 'trash',
    'home/.local/share/Trash/info/trash é.txt.trashinfo': note,
    'work/copy.txt': 'copy',
    'work/copy (2).txt': 'copy',
    'work/docs/move.txt': 'move',
    'work/drive/': '',
    'work/made/': '',
    'work/new.txt': 'old',
    'work/private.txt': 'private',
    'work/restore.txt': 'restore',
    'work/send.txt': 'send',
  });
  await shell(`${dir}/work`, 'chmod 644 *.txt; chmod 640 private.txt');
  await shell(`${dir}/work`, 'touch -d "$1" *.txt docs/*', DATE);
  const operations = new Operations();
  const store = new HistoryStore(operations, fileIn(dir, 'history.jsonl'));
  await store.load();
  const { records } = operations.history;
  equal(
    records.flatMap(({ changes }) => changes.map(({ kind }) => kind)),
    ['copied', 'renamed', 'mode', 'trashed', 'made', 'moved', 'uncopied', 'unmade', 'restored'],
  );
  for (const { step, side } of records.reverse())
    await done(side === 'done' ? operations.undo(NEVER, step) : operations.redo(NEVER, step));
  await store.save();
  equal(treeOf(fileIn(dir, 'work')), {
    'copy.txt': 'copy',
    'docs/': '',
    'drive/': '',
    'drive/send.txt': 'send',
    'empty.txt': '',
    'move.txt': 'move',
    'old.txt': 'old',
    'private.txt': 'private',
    'send.txt': 'send',
    [idFromText('trash é.txt')]: 'trash',
  });
  equal(await shell(dir, 'stat -c %a work/private.txt'), '644\n');
});

test('their options, settings keys and shortcuts are still there', async ({ dir, defer }) => {
  const help = await shell('/', '"$1" --help', LAUNCHER);
  for (const { options } of INTERFACES) equal(missingFrom(help.split(/[\s=,]+/), options), []);

  const schemas = Gio.SettingsSchemaSource.new_from_directory(
    `${PREFIX}/share/glib-2.0/schemas`,
    null,
    true,
  );
  const schema = schemas.lookup('com.example.FileTree', false);
  const keys = schema
    .list_keys()
    .map((name) => `${name} ${schema.get_key(name).get_value_type().dup_string()}`);
  for (const { settings } of INTERFACES) equal(missingFrom(keys, settings), []);

  const application = new Adw.Application({ flags: Gio.ApplicationFlags.NON_UNIQUE });
  application.register(null);
  const operations = new Operations();
  const settings = new Gio.Settings({ settings_schema: schema });
  const window = new Window(
    application,
    settings,
    {
      operations,
      history: new HistoryStore(operations),
      archives: new BrowsedArchives(operations),
      indexes: new IndexStore(settings),
      folderViews: new FolderViews(),
    },
    new SessionStore(),
  );
  defer(() => window.finish());
  window.tabs.open(stateFor(fileIn(dir)));
  const pairs = (entries) =>
    entries.flatMap(([name, keys = []]) => keys.map((key) => `${name} ${key}`));
  const now = pairs(window.commands.all.map(({ command }) => [command.name, command.keys]));
  for (const { shortcuts } of INTERFACES)
    equal(missingFrom(now, pairs(Object.entries(shortcuts))), []);
});
