import { launch } from '../support/app.js';
import { makeFiles, shell } from '../support/disk.js';
import { becomes, equal, eventually, test } from '../support/harness.js';
import { pathWith, standIns } from '../support/programs.js';

const FILES = {
  'docs/notes/todo.md': 'buy milk\nfix the <b>sink</b>\n',
  'docs/note.txt': 'sink\nsink\n',
  'src/deep/er/notebook/page': '',
  'src/main.c': '',
  other: '',
};
const MATCHES = [
  'docs/',
  '  notes/',
  '  note.txt',
  'src/',
  '  deep/',
  '    er/',
  '      notebook/',
];

test('typing narrows the tree, keys step through matches, and Enter reveals one', async (context) => {
  makeFiles(context.dir, FILES);
  const app = await launch(context, ['.']);
  await app.row('docs');
  await app.press('ctrl+f');
  await app.type('note');
  await app.shows(MATCHES);
  await app.selects('note.txt');
  await app.sees(/^3 matches · 10\sbytes without folders$/);
  await app.screenshot('find');
  await app.press('F3');
  await app.selects('notebook');
  await app.press('F3');
  await app.selects('notes');
  await app.press('shift+F3', 'Tab', 'Right');
  await app.shows([...MATCHES, '        page']);
  await app.press('ctrl+f', 'Up', 'Down', 'Down');
  await app.selects('page');
  await app.press('Return');
  await app.shows([
    'docs/',
    'src/',
    '  deep/',
    '    er/',
    '      notebook/',
    '        page',
    '  main.c',
    'other',
  ]);
  await becomes(async () => (await app.row('page')).focused, true);
});

test('Enter that comes before the answer waits for it', async (context) => {
  makeFiles(context.dir, FILES);
  const app = await launch(context, ['.']);
  await app.row('docs');
  await app.press('ctrl+f', 't', 'o', 'd', 'Return');
  await app.shows(['docs/', '  notes/', '    todo.md', '  note.txt', 'src/', 'other']);
  await app.selects('todo.md');
});

test('Escape brings back the expanded folders and the scroll position', async (context) => {
  await shell(context.dir, 'mkdir d; cd d; seq 100 999 | xargs touch');
  const app = await launch(context, ['--select', 'd/500', '.']);
  await app.selects('500');
  const view = async () =>
    (await app.rows()).map(({ name, bounds, selected }) => [name, bounds.y, selected]);
  const before = await view();
  await app.press('ctrl+f');
  await app.type('999');
  await app.shows(['d/', '  999']);
  await app.press('BackSpace', 'BackSpace');
  await app.sees(/^252 matches · 0\sbytes$/);
  await app.press('Escape');
  await becomes(view, before);
});

test('--filter starts a search, which follows modes, hidden files, git and the disk', async (context) => {
  makeFiles(context.dir, { ...FILES, '.gitignore': 'src/\n', '.note': '', 'é<b>\\xff': '' });
  await shell(context.dir, 'git init -q');
  const app = await launch(context, ['--filter', 'é<b', '.']);
  await app.shows(['é<b>\ufffd']);
  await app.press('ctrl+a');
  await app.type('not');
  await app.sees(/^2 matches · .* · Skipping what Git ignores \(see Filters\)$/);
  await app.press('ctrl+i');
  await app.shows(MATCHES);
  await shell(context.dir, 'rm -r src');
  await app.press('e', 'ctrl+h');
  await app.shows([...MATCHES.slice(0, 3), '.note']);

  await app.press('ctrl+m', 'ctrl+a');
  await app.type('*.{md');
  await app.sees('A “{” is not closed');
  await app.screenshot('bad-pattern');
  await app.type('}');
  await app.shows(['docs/', '  notes/', '    todo.md']);
  await app.type('x');
  await app.sees('No Matches');
});

test('a search of contents shows the first matching line', async (context) => {
  makeFiles(context.dir, FILES);
  const app = await launch(context, ['.']);
  await app.row('docs');
  await app.press('ctrl+shift+f');
  await app.type('sink');
  await app.shows(['docs/', '  notes/', '    todo.md', '  note.txt']);
  await eventually(async () => {
    equal((await app.row('todo.md')).notes, 'Line 2: fix the <b>sink</b>');
    equal((await app.row('note.txt')).notes, 'Line 1: sink');
  });
  await app.screenshot('contents');
});

/** Gives the program, and a function that lets the walk come to its best match. */
async function startSlowWalk(context, weakCount) {
  const weak = Array.from({ length: weakCount }, (_none, at) => `keynote${at}`);
  makeFiles(context.dir, [...weak, 'note']);
  const { bin, PATH } = await standIns({
    find: `printf './%s\\0' keynote*
      until [ -e "$0.go" ]; do sleep 0.1; done
      printf './note\\0'
      exec sleep 600`,
  });
  const app = await launch(context, ['--filter', 'note', '.'], { env: { PATH } });
  await app.sees(new RegExp(`^${weakCount} matches`));
  await app.selects('keynote0');
  return [app, () => makeFiles(bin, ['find.go'])];
}

test('while a slow walk goes on, a closer match takes the cursor', async (context) => {
  const [app, goOn] = await startSlowWalk(context, 30);
  goOn();
  await app.sees(/31 matches/);
  await app.selects('note');
});

test('a closer match leaves the cursor on a row that is being renamed', async (context) => {
  const [app, goOn] = await startSlowWalk(context, 2);
  await app.press('Tab', 'F2');
  await app.sees('New Name');
  goOn();
  await app.shows(['keynote0', 'keynote1', 'note']);
  await app.press('Escape');
  await app.stopsSeeing('New Name');
  await app.selects('keynote0');
});

test('while a slow walk goes on, a renamed match keeps the cursor', async (context) => {
  makeFiles(
    context.dir,
    Array.from({ length: 60 }, (_none, at) => `note${at}`),
  );
  const { PATH } = await standIns({
    find: `case "$*" in *-mindepth*) printf './%s\\0' note*; exec sleep 600 ;; esac
      exec /usr/bin/find "$@"`,
  });
  const app = await launch(context, ['--filter', 'note', '.'], { env: { PATH } });
  await app.sees(/60 matches/);
  await app.selects('note0');
  await app.press('Tab', 'F2');
  await app.type('note-renamed\n');
  await app.selects('note-renamed');
  await app.sees(/60 matches · Searching/);
});

test('a glob that 20,000 names match is answered, and the window lives on', async (context) => {
  await shell(
    context.dir,
    'seq -f "a holiday photo with a long name %g.png" 20000 | xargs -d "\\n" touch',
  );
  const app = await launch(context, ['.']);
  await app.sees('20,000 files');
  await app.press('ctrl+f', 'ctrl+m');
  await app.paste('*.png');
  await app.sees(/^20,000 matches · 0\sbytes$/);
  await app.press('Escape');
  await app.sees('20,000 files');
});

test('without git, the search, Changed Files Only and Preferences say so', async (context) => {
  makeFiles(context.dir, { '.gitignore': 'note.o\n', 'note.o': '' });
  await shell(context.dir, 'git init -q');
  const env = { PATH: await pathWith({ missing: ['git'] }) };
  const app = await launch(context, ['--filter', 'note', '.'], { env });
  await app.sees(/^1 match · .* · Ignored files are included, because “git” is not installed$/);
  await app.press('Escape', 'ctrl+comma');
  await app.sees(/^Pin Parent Folders/);
  await app.sees('The program “git” is not installed.');
  await app.press('Escape');
  await app.selects('note.o');
  await app.press('ctrl+shift+g');
  await app.sees('The program “git” is not installed.');
});

test('matches in hundreds of folders all get rows, and the best stays under the cursor', async (context) => {
  await shell(context.dir, 'for d in $(seq 100 399); do mkdir d$d; touch d$d/a-note d$d/x; done');
  makeFiles(context.dir, ['d250/note']);
  const app = await launch(context, ['--filter', 'note', '.']);
  await app.sees(/^301 matches · 0\sbytes$/);
  await app.selects('note');
  await app.press('Tab', 'End');
  await app.row('d399');
  await app.press('ctrl+a');
  await app.sees(/^301 items selected/);
});
