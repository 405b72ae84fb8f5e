// A visit to every screen, by keys alone.
import GLib from 'gi://GLib';

import { makeImage } from '../preview/samples.js';
import { launch, xdotool } from './app.js';
import { makeFiles, shell } from './disk.js';
import { equal, eventually, sleep } from './harness.js';

const ROWS = ['empty', 'hidden', 'locked', 'src', 'data.bin', 'notes.txt', 'photo.png'];
const to = (name) => ['Home', ...Array(ROWS.indexOf(name)).fill('Down')];

/**
 * Each screen's name, the way there, a text that shows on it, and the way back if Escape is not.
 * A step is a key, `@action`, or `=text` to type.
 */
const SCREENS = [
  ['sidebar', ['F9'], /^Computer/, ['F9']],
  ['preview-text', [...to('notes.txt'), 'space'], 'File contents', []],
  ['preview-image', to('photo.png'), /320/, []],
  ['preview-binary', to('data.bin'), /^00 01 02/, ['space']],
  ['find', ['ctrl+f', '=no'], /2 matches/, []],
  ['find-nothing', ['=zz'], /^No Match/, []],
  ['find-bad-pattern', ['ctrl+m', 'ctrl+m', '=('], /^Not a valid pattern/],
  ['find-contents', ['ctrl+shift+f', '=plan'], /2 matches/],
  ['location', ['ctrl+l', 'End', '=s'], 'src/', ['Escape', 'Escape']],
  ['main-menu', ['F10'], 'About File Tree'],
  ['view-menu', ['F10', ...Array(6).fill('Up'), 'Return'], 'Refresh', ['Escape', 'Escape']],
  ['context-menu', [...to('notes.txt'), 'Menu'], 'Open With…'],
  ['sizes', ['ctrl+shift+s'], /kB/, ['ctrl+shift+s']],
  ['changed-files', ['ctrl+shift+g'], /changed/, ['ctrl+shift+g']],
  ['rename', [...to('notes.txt'), 'F2', 'ctrl+a', '=src'], /already exists/],
  ['delete', ['shift+Delete'], /^Permanently Delete/],
  ['properties', ['alt+Return'], /^Permissions/],
  ['conflict', ['ctrl+c', ...to('src'), 'ctrl+v'], /Already Exists/],
  ['failure', [...to('notes.txt'), 'ctrl+x', ...to('locked'), 'ctrl+v'], /Permission denied/],
  ['toast', [...to('photo.png'), 'Delete'], /“photo.png” to the Trash/, []],
  ['history', ['@undo-history'], 'Undo History'],
  ['tabs', ['ctrl+t', 'ctrl+l', '=trash:///', 'Return'], /^Empty Trash/, []],
  ['empty-trash', ['@empty-trash'], /All Items in the Trash/, ['Escape', '@close-tab']],
  ['empty', [...to('empty'), 'alt+Down'], 'Folder Is Empty', ['alt+Up']],
  ['only-hidden', [...to('hidden'), 'alt+Down'], 'Only Hidden Files', ['alt+Up']],
  ['no-permission', [...to('locked'), 'alt+Down'], 'No Permission', ['alt+Up']],
  ['not-found', ['ctrl+l', '=gone', 'Return'], 'Folder Not Found', ['@go-back']],
  ['preferences', ['ctrl+comma'], /^Pin Parent Folders/],
  ['shortcuts', ['ctrl+question'], /^Next Row/],
  ['about', ['@about'], /^Legal/],
  ['progress', [...to('src'), 'ctrl+u', '@show-progress'], /^Cancel: /],
  ['closing', ['ctrl+q'], 'Stop Work and Close?'],
];

async function prepare({ dir, defer }) {
  makeFiles(dir, {
    'bin/cp': '#!/bin/sh\nexec sleep 600\n',
    'project/empty/': '',
    'project/hidden/.secret': '',
    'project/locked/': '',
    'project/src/notes.txt': 'An older plan\n',
    'project/data.bin': '\0\x01\x02 bytes',
    'project/notes.txt': 'The plan\n',
  });
  await makeImage(dir, 'project/photo.png', '320x200', 'gradient:navy-orange');
  await shell(dir, 'chmod +x bin/cp; cd project; git init -q; git add src; chmod 0 locked');
  defer(() => shell(dir, 'chmod 700 project/locked'));
}

/** Calls `visit` on each screen, which should wait for the screen's text if it is in English. */
export async function tour(context, { env, settings }, visit) {
  await prepare(context);
  const PATH = `${context.dir}/bin:${GLib.getenv('PATH')}`;
  const app = await launch(context, ['project'], {
    env: { PATH, ...env },
    settings,
    home: GLib.get_home_dir(),
  });
  await app.row('src');
  // A menu that opened under the pointer would move its focus there.
  await xdotool('mousemove', 0, 0);
  const main = await xdotool('getactivewindow');
  const call =
    'gdbus call -e -d com.example.FileTree -o /com/example/FileTree/window/1 -m org.gtk.Actions.Activate "$1" [] {}';
  const take = async (steps) => {
    for (const step of steps) {
      if (step === '@show-progress') await sleep(1000);
      if (step[0] === '@') await shell('/', call, step.slice(1));
      else if (step[0] === '=') await app.type(step.slice(1));
      else await app.press(step);
      await sleep(step === 'Down' ? 0 : 150);
    }
  };
  for (const [name, there, text, back = ['Escape']] of SCREENS) {
    await take(there);
    await visit(app, name, text);
    await take(back);
    await eventually(async () => equal(await xdotool('getactivewindow'), main));
  }
  await app.kill();
}
