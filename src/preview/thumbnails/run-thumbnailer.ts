/** Runs one of the system's thumbnailers. It blocks, and so is for the helper only. */
import GLib from 'gi://GLib';
import type GdkPixbuf from 'gi://GdkPixbuf';

import Gio from '../../platform/gio.js';
import { optionalLibrary } from '../../platform/libraries.js';
import { decodeImage } from '../decoders/image.js';
import type { Order } from './maker.js';

interface GnomeDesktop {
  DesktopThumbnailFactory: {
    'new'(size: number): {
      generate_thumbnail(uri: string, type: string, cancellable: null): GdkPixbuf.Pixbuf;
    };
  };
}

/** Null if it is not installed, or if the system forbids its sandbox, as Ubuntu does for us. */
function loadGnomeDesktop(): GnomeDesktop | null {
  try {
    imports.gi.versions.GnomeDesktop = '4.0';
    const library = optionalLibrary<GnomeDesktop>('GnomeDesktop');
    const argv = ['bwrap', '--unshare-all', '--ro-bind', '/', '/', '--proc', '/proc', 'true'];
    const trial = Gio.Subprocess.new(argv, Gio.SubprocessFlags.STDERR_SILENCE);
    return trial.wait_check(null) ? library : null;
  } catch {
    return null;
  }
}

let gnomeDesktop: GnomeDesktop | null | undefined;

/** GNOME's factory lets the program see nothing but the file and the system's own folders. */
export function runThumbnailer(order: Order, command: string[]): GdkPixbuf.Pixbuf | undefined {
  if (gnomeDesktop === undefined) gnomeDesktop = loadGnomeDesktop();
  if (!gnomeDesktop) return runWithoutSandbox(order, command);
  // Its sizes count the doublings of 128 pixels.
  const factory = gnomeDesktop.DesktopThumbnailFactory.new(Math.log2(order.side / 128));
  try {
    return factory.generate_thumbnail(order.uri, order.contentType, null);
  } catch {
    return undefined;
  }
}

function runWithoutSandbox({ uri, side, timeLimit }: Order, command: string[]) {
  const output = Gio.File.new_for_path(`${GLib.get_tmp_dir()}/${GLib.uuid_string_random()}.png`);
  const fields: Record<string, () => string | null> = {
    i: () => Gio.File.new_for_uri(uri).get_path(),
    u: () => uri,
    o: () => output.get_path(),
    s: () => String(side),
    '%': () => '%',
  };
  // Each field stays inside its own argument, and no shell sees it.
  const argv = command.map((word) => word.replace(/%(.)/g, (_all, key) => fields[key]?.() ?? ''));
  // `timeout` also ends what the thumbnailer started.
  const child = Gio.Subprocess.new(
    ['timeout', '-s', 'KILL', String(timeLimit), ...argv],
    Gio.SubprocessFlags.STDOUT_SILENCE,
  );
  child.wait(null);
  if (!output.query_exists(null)) return undefined;
  try {
    return child.get_successful() ? decodeImage(output, 'image/png', side).picture : undefined;
  } finally {
    output.delete(null);
  }
}
