// Everyday jobs that change nothing.
// needs: time
import { makeImage } from '../preview/samples.js';
import { installViewers } from '../ship/viewers.js';
import { newHome } from '../support/app.js';
import { shell } from '../support/disk.js';
import { pdfOf } from '../support/documents.js';
import { becomes, eventually, matches, ok } from '../support/harness.js';
import { clickPlace, findByKeys, findByMouse, goToPlace, job } from '../support/jobs.js';
import { inViewMenu } from '../support/popups.js';

const previews = (app, pattern) =>
  eventually(async () => matches(await (await app.sees('File contents')).text(), pattern));

job('walk a source tree, and read a file without opening it', {
  files: { 'src/app/main.c': 'int main;' },
  async keys(app) {
    await app.press('Right');
    await app.row('main.c');
    await app.press('End', 'space');
  },
  async mouse(app) {
    await app.clickRow('src', { times: 2 });
    await app.clickRow('main.c');
    await app.clickButton('Show Preview');
  },
  done: (app) => previews(app, /^int main;/),
});

job('find a file by parts of its name in any order, in folders never opened', {
  files: ['a/b/2024 tax report.txt', 'a/2023 tax report.txt', 'other'],
  keys: (app) => findByKeys(app, 'rep 2024 tax'),
  mouse: (app) => findByMouse(app, 'rep 2024 tax'),
  done: (app) => app.selects('2024 tax report.txt'),
});

let viewed;
job('find which file holds a phrase, and open it', {
  files: { 'src/a.txt': 'nothing', 'src/b.txt': 'the needle' },
  async prepare() {
    const home = newHome();
    viewed = await installViewers(home);
    return { home };
  },
  async keys(app) {
    await findByKeys(app, 'needle', 'ctrl+shift+f');
    await app.selects('b.txt');
    await app.press('Return');
    await app.row('a.txt');
    await app.selects('b.txt');
    await app.press('Return');
  },
  async mouse(app) {
    await findByMouse(app, 'text:needle');
    await app.shows(['src/', '  b.txt']);
    await app.clickRow('b.txt', { times: 2 });
  },
  done: () => becomes(viewed, ['Reader: the needle']),
});

job('find which PDF holds a phrase', {
  files: { 'a.pdf': pdfOf(['Nothing']), 'b.pdf': pdfOf(['Cover', 'The needle']) },
  async keys(app) {
    await findByKeys(app, 'needle', 'ctrl+shift+f');
    await app.sees('No Matches');
    await app.press('ctrl+shift+d');
  },
  async mouse(app) {
    await findByMouse(app, 'text:needle');
    await app.clickButton('Search Inside Documents');
  },
  done: (app) => becomes(async () => (await app.row('b.pdf')).notes, 'Page 2: The needle'),
});

job('see what changed this week', {
  files: ['a/b/new', 'a/old'],
  prepare: async ({ dir }) => void (await shell(dir, 'touch -d 2020-01-01 a/old')),
  keys: (app) => goToPlace(app, 'Changed This Week'),
  mouse: (app) => clickPlace(app, 'Changed This Week'),
  done: (app) => app.shows(['new']),
});

job('make photos large enough to choose between', {
  files: [],
  prepare: async ({ dir }) => void (await makeImage(dir, 'a.jpg', '300x200', 'gradient:red-blue')),
  keys: (app) => app.press('ctrl+plus', 'ctrl+plus'),
  async mouse(app) {
    await inViewMenu(app, 'Zoom In');
    await inViewMenu(app, 'Zoom In');
  },
  done: (app) => eventually(async () => ok((await app.row('a.jpg')).bounds.height > 60)),
});

job('glance at a PDF', {
  files: { 'a.pdf': pdfOf(['One', 'Two']) },
  keys: (app) => app.press('space'),
  mouse: (app) => app.clickButton('Show Preview'),
  done: (app) => app.sees('Page 1 of 2'),
});

job('see which files of a repository changed, and how', {
  files: { 'src/a': 'one\n', 'src/b': 'two\n' },
  async prepare({ dir }) {
    await shell(
      dir,
      'git init -q; git add .; git -c user.name=T -c user.email=t@example.com commit -qm First; echo more >> src/b',
    );
  },
  async keys(app) {
    await app.sees(/^Branch/);
    await app.press('ctrl+shift+g');
    await app.selects('b');
    await app.press('space');
    const button = await app.sees('Changes', /button/);
    await app.press('Tab');
    await app.stepTo(button, 'Tab');
    await app.press('space');
  },
  async mouse(app) {
    await inViewMenu(app, 'Changed Files Only');
    await app.selects('b');
    await app.clickButton('Show Preview');
    await app.clickButton('Changes');
  },
  done: (app) => previews(app, /^\+more$/m),
});
