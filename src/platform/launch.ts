/** Hands files to other programs. */
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { ioError } from './errors.js';
import Gio, { callAsync } from './gio.js';
import { _ } from './i18n.js';
import { inFlatpak } from './sandbox.js';
import { hasProgram, startProgram } from './subprocess.js';

/** Rejects with `NOT_SUPPORTED` if no app takes the file. */
export async function openFile(file: Gio.File, window: Gtk.Window): Promise<void> {
  const app = await file.query_default_handler_async(GLib.PRIORITY_DEFAULT, null);
  await launch(app, file, window);
}

/** Asks which app. Resolves without opening if the question is dismissed. */
export async function openFileWith(file: Gio.File, window: Gtk.Window): Promise<void> {
  const attribute = 'standard::content-type';
  const info = await file.query_info_async(
    attribute,
    Gio.FileQueryInfoFlags.NONE,
    GLib.PRIORITY_DEFAULT,
    null,
  );
  const type = info.get_attribute_string(attribute) ?? 'application/octet-stream';
  const flags = Gtk.DialogFlags.MODAL | Gtk.DialogFlags.USE_HEADER_BAR;
  const dialog = Gtk.AppChooserDialog.new_for_content_type(window, flags, type);
  const response = await new Promise((resolve) => {
    dialog.connect('response', (_dialog, id) => resolve(id));
    dialog.present();
  });
  const app = response === Gtk.ResponseType.OK ? dialog.get_app_info() : null;
  dialog.destroy();
  if (app) await launch(app, file, window);
}

function launch(app: Gio.AppInfo, file: Gio.File, window: Gtk.Window): Promise<boolean> {
  const context = window.get_display().get_app_launch_context();
  return callAsync(
    (done) => app.launch_uris_async([file.get_uri()], context, null, done),
    (result) => app.launch_uris_finish(result),
  );
}

/** In order of preference. Each starts in the folder that it is run in. */
const TERMINALS = [
  ['xdg-terminal-exec'],
  ['ptyxis', '--new-window', '--working-directory=.'],
  ['kgx'],
  ['gnome-terminal'],
  ['x-terminal-emulator'],
  ['konsole'],
  ['xfce4-terminal'],
  ['foot'],
  ['alacritty'],
  ['kitty'],
  ['xterm'],
];

/** No portal opens a terminal. */
export const canOpenTerminal = !inFlatpak;

export function openTerminal(folder: Gio.File): void {
  const chosen = GLib.getenv('TERMINAL');
  const command = [...(chosen ? [[chosen]] : []), ...TERMINALS].find(([name]) => hasProgram(name));
  if (!command) throw ioError(Gio.IOErrorEnum.NOT_FOUND, _('No terminal is installed'));
  startProgram(command, folder);
}
