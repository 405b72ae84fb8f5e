import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { ioError } from '../../platform/errors.js';
import { targetInfoOf } from '../../platform/files.js';
import Gio, { callAsync } from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';

const isDismissed = (error: unknown) =>
  error instanceof GLib.Error && error.matches(Gtk.dialog_error_quark(), Gtk.DialogError.DISMISSED);

/**
 * A sandbox sees none of the computer's apps. Its GTK is always new enough for FileLauncher. Gives
 * false if the user chose no app.
 */
export async function openThroughPortal(
  file: Gio.File,
  window: Gtk.Window,
  ask: boolean,
): Promise<boolean> {
  const info = await targetInfoOf(file, 'standard::type,access::can-write');
  // GTK opens the file on the main thread, where a pipe would wait for ever.
  if (info.get_file_type() === Gio.FileType.SPECIAL) {
    throw ioError(Gio.IOErrorEnum.NOT_REGULAR_FILE, _('It is a pipe, a socket or a device'));
  }
  const canWrite =
    info.get_file_type() === Gio.FileType.REGULAR &&
    info.get_attribute_boolean('access::can-write');
  // Only a sandboxed app needs permission to write, and GTK 4.18 asks for it in a way that is refused.
  for (const writable of canWrite ? [true, false] : [false]) {
    const launcher = new Gtk.FileLauncher({ file, always_ask: ask, writable });
    try {
      await callAsync(
        (done) => launcher.launch(window, null, done),
        (result) => launcher.launch_finish(result),
      );
      return true;
    } catch (error) {
      if (isDismissed(error)) break;
      if (!writable) throw error;
    }
  }
  return false;
}
