// A tour, by keyboard, of the program's screens: panes, menus, dialogs and status pages.
import GLib from 'gi://GLib';

import project from '../../package.json';
import { hasShortcutsDialog } from '../../src/platform/versions.js';
import { makeVideo } from '../preview/samples.js';
import { launch, parkPointer } from './app.js';
import { makeFiles, shell } from './disk.js';
import { makeZip, pdfOf } from './documents.js';
import { standIns } from './programs.js';

/**
 * What has the keyboard as each screen opens. It must be something on which Space and Enter do no
 * harm: a question opens on its own words. On a screen that is left out, the tree must have it.
 */
export const FIRST_FOCUS = {
  'main-menu': 'New Window',
  'view-menu': 'Tree',
  'context-menu': 'Open',
  location: 'Location',
  find: 'Find',
  'find-nothing': 'Find',
  'find-error': 'Find',
  'find-contents': 'Find',
  'find-list': 'Find',
  'find-filters': 'Images',
  'save-search': 'Name',
  preferences: 'Preferences',
  shortcuts: hasShortcutsDialog ? 'Search shortcuts' : 'Keyboard Shortcuts',
  about: project.version,
  properties: 'script.js',
  'permissions-inside': 'Permissions of Everything Inside',
  'new-folder': 'Folder Name',
  rename: 'New Name',
  delete: 'Permanently Delete “script.js”?',
  conflict: '“note.txt” Already Exists in “docs”',
  'undo-history': 'Undo: Moved “script.js” to the Trash',
  sidebar: 'top',
  'place-menu': 'Open in New Tab',
  'rename-bookmark': 'Name',
  'trash-delete': 'Permanently Delete “script.js”?',
  'empty-trash': 'Permanently Delete All Items in the Trash?',
  compress: 'Archive Name',
  'move-to': 'A few letters of a folder, or its path',
  'rename-many': 'Find',
  sort: 'Sort into Folders',
  palette: 'A few letters of a command',
  jump: 'A few letters of its name',
  'open-with': 'A few letters of an app',
  'command-editor': 'Name',
  mirror: 'Mirror “media” to “sealed”',
  duplicates: 'Find',
  'copy-places': /^Check .* for Copies/,
  copies: 'Find',
  'duplicate-folders': 'Find',
  differences: /^Changed line 1/,
  failure: /^Could not move/,
  failures: '2 Items Failed',
  progress: 'Cancel: Duplicating “docs”',
  closing: 'Stop Work and Close?',
};

/** Its `cp` never ends, so that there is always progress to show. */
export async function launchForTour(context, { env, settings = [] } = {}) {
  const { dir } = context;
  const { PATH } = await standIns({ cp: 'exec sleep 600' });
  makeFiles(dir, {
    'top/docs/guide.md': '# A guide\n\nSome text.\n',
    'top/docs/note.txt': 'Older text\n',
    'top/note.txt': 'Some text\n',
    'top/raw.bin': '\0\x01\x02',
    'media/a.pdf': pdfOf(['One', 'Two']),
    'media/d.md': '# A guide\n\nSome *text*.\n',
    'twice/one/a': 'Twice\n',
    'twice/other/a': 'Twice\n',
    'empty/': '',
    'hidden/.only': '',
    'locked/': '',
    'sealed/a': 'Some text\n',
    'sealed/b': 'Other text\n',
  });
  await shell(
    dir,
    `chmod 0 locked; chmod 555 sealed; cd top
     convert -size 300x200 gradient:red-blue picture.png
     git init -q; git add .; git -c user.name=T -c user.email=t@example.com commit -qm First
     echo More text >> note.txt; echo 'let text = 1;' > script.js`,
  );
  await makeVideo(dir, 'media/b.webm');
  await makeZip(dir, 'media/c.zip', ['folder/inside.txt']);
  context.defer(() => shell(dir, 'chmod 755 locked sealed'));
  await parkPointer();
  return launch(context, ['top'], {
    // The Trash is served by GVfs, which has the desktop's home.
    home: GLib.get_home_dir(),
    env: { PATH, ...env },
    settings: ['restore-session=false', 'show-sidebar=false', 'show-preview=false', ...settings],
  });
}

/**
 * Calls `visit(name, landmark)` on each screen, which must wait until it is there. `wait(landmark)`
 * is called between screens. A landmark is the English name of a control or label.
 */
export async function tour(app, { dir }, visit, wait) {
  const backInTree = () => wait(null);
  async function show(name, keys, landmark, leave = 'Escape') {
    if (keys) await app.press(...keys.split(' '));
    await visit(name, landmark);
    if (!leave) return;
    await app.press(...leave.split(' '));
    await backInTree();
  }
  async function enter(key, landmark, text) {
    await app.press(key);
    await wait(landmark);
    await app.paste(text);
  }
  async function command(title) {
    await enter('ctrl+shift+p', 'Commands', title);
  }
  async function go(location) {
    await enter('ctrl+l', 'Location', location.includes(':') ? location : `${dir}/${location}`);
    await app.press('Return');
  }

  await backInTree();
  await show('tree', 'Right', /^1 folder/, null);
  await show('main-menu', 'F10', 'About File Tree');
  await show('view-menu', 'ctrl+F10', 'Show Hidden Files');
  await show('grid', 'ctrl+2', /^1 folder/, 'ctrl+1');
  await show('context-menu', 'Menu', 'Open in Terminal');
  await show('sizes', 'ctrl+shift+s', /^Trash /, 'ctrl+shift+s');
  await show('changed-files', 'ctrl+shift+g', '2 changed files', 'ctrl+shift+g');
  await show('preview-folder', 'Home space', 'Size of these files', null);
  await show('preview-text', 'End', /JavaScript/, null);
  await show('preview-details', 'Up', 'Hexadecimal', null);
  await show('preview-image', 'Up', /300/, null);
  await show('preview-changes', 'Up', 'Changes', 'space');
  await show('location', 'ctrl+l', 'Location');
  await enter('ctrl+f', 'How to Match', 'note');
  await show('find', null, /2 matches/, null);
  await show('find-nothing', 'q', 'No Matches', null);
  await show('find-error', 'ctrl+m ctrl+m parenleft', 'Regex');
  await enter('ctrl+shift+f', 'How to Match', 'text');
  await show('find-contents', null, /4 /, null);
  await show('find-list', 'ctrl+shift+l', /4 /, null);
  await show('find-filters', 'ctrl+shift+l ctrl+alt+f', 'Last Changed', null);
  await show('save-search', 'Escape ctrl+s', /^Always search in/, null);
  await app.press('Escape');
  await wait(/4 /);
  await app.press('Escape');
  await backInTree();
  await show('preferences', 'ctrl+comma', /^Pin Parent Folders/);
  await show('shortcuts', 'ctrl+question', 'Expand All Below');
  await app.press('F10');
  await wait('About File Tree');
  await show('about', 'Up Return', 'Legal');
  await app.press('Home');
  await command('Permissions of Everything');
  await show('permissions-inside', 'Return', 'Others');
  await show('properties', 'End alt+Return', /Permissions/);
  await show('new-folder', 'ctrl+shift+n', 'Folder Name');
  await enter('F2', /New Name/i, 'a/b');
  await show('rename', null, /“\/”/);
  await show('delete', 'End shift+Delete', 'This cannot be undone.');
  await app.press('End', 'Up', 'Up', 'Up', 'ctrl+x', 'Home');
  await show('conflict', 'ctrl+v', /Already Exists/);
  await show('toast', 'End Delete', /“script.js” to the Trash/, null);
  await show('undo-history', 'ctrl+alt+z', /^Undo: /);
  await app.press('ctrl+d');
  await wait(/^Added a bookmark/);
  await show('sidebar', 'F9', 'Bookmarks', null);
  await show('place-menu', 'Menu', 'Remove Bookmark', null);
  await show('rename-bookmark', 'Down Return', 'Rename Bookmark', null);
  await app.press('Escape');
  await wait('Bookmarks');
  await app.press('F9');
  await backInTree();
  await show('tabs', 'ctrl+t', 'top', null);

  await go('trash:///');
  await show('trash', null, 'Empty Trash…', null);
  await show('trash-delete', 'Delete', 'This cannot be undone.');
  await command('Empty Trash');
  await show('empty-trash', 'Return', /This cannot be undone/);
  for (const [location, title] of [
    ['empty', 'Folder Is Empty'],
    ['hidden', 'Only Hidden Files'],
    ['locked', 'No Permission'],
    ['missing', 'Folder Not Found'],
    ['nothing://here', 'Cannot Read Folder'],
  ]) {
    await go(location);
    await show(`page-${location.split(':')[0]}`, null, title, null);
  }
  await go('media');
  await wait('4 files');
  await backInTree();
  await show('preview-pdf', 'space', 'Page 1 of 2', null);
  await show('preview-video', 'Down', 'Play', null);
  await show('preview-archive', 'Down', 'inside.txt', null);
  await show('preview-markdown', 'Down', 'Rendered', 'space');
  await show('compress', 'ctrl+alt+e', 'Archive Name');
  await show('move-to', 'ctrl+shift+m', 'Move To');
  await show('rename-many', 'ctrl+a F2', '0 names change');
  await command('Sort into Folders');
  await show('sort', 'Return', /^4 files move/);
  await show('palette', 'ctrl+shift+p', 'Commands');
  await show('jump', 'ctrl+p', 'Jump to a File or Folder');
  await show('open-with', 'Home shift+Return', 'Open With');
  await command('Your Commands');
  await show('command-editor', 'Return', 'File Types');
  await command('Mirror to Another');
  await app.press('Return');
  await wait('Mirror To');
  await app.paste(`${dir}/sealed`);
  await wait(/^sealed/);
  await show('mirror', 'Return', /^Add 4 items/);
  await show('two-panes', 'ctrl+backslash', 'Compare', null);
  await go('top');
  await wait(/^Branch/);
  await show('compare', 'ctrl+alt+c', /only here/, 'ctrl+backslash');
  await show('duplicates', 'ctrl+alt+u', 'No Matches');
  await go('twice');
  await wait('2 folders');
  await command('Find Duplicate Folders');
  await show('duplicate-folders', 'Return', /^Select Extra Copies/);
  await command('Check for Copies');
  await show('copy-places', 'Return', /^Files are matched by their contents/);
  await enter('ctrl+f', 'How to Match', '!copy-in:../media');
  await show('copies', null, /^0 of 2 files are in media/);
  await go('sealed');
  await wait('2 files');
  await backInTree();
  await app.press('ctrl+a');
  await command('Show Differences');
  await show('differences', 'Return', 'Next Change');
  await show('failure', 'ctrl+a Delete', /Skip all/, null);
  await app.press('alt+a', 'alt+s');
  await show('failures', null, '2 Items Failed');

  await app.press('ctrl+w');
  await wait(/^Branch/);
  await backInTree();
  await app.press('Home', 'ctrl+u');
  await wait('File Operations');
  await show('progress', 'ctrl+j', /^Cancel: /);
  await show('closing', 'ctrl+q', 'Stop Work and Close?');
  await app.press('ctrl+j');
  await wait(/^Cancel: /);
  await app.press('Return');
  await wait('Cancelled');
}
