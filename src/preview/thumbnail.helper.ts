/** A process that answers each line, an `Order`, by writing a thumbnail into the cache. */
import GdkPixbuf from 'gi://GdkPixbuf';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import System from 'system';

import { inputLines } from '../platform/helper-io.js';
import { gdk } from './decoders/gdk.js';
import { type Decoded, onTooLarge } from './decoders/image.js';
import { decodePicture, problemOf } from './decoders/picture.js';
import { labelled, pathOf } from './thumbnails/cache.js';
import type { Order, Outcome } from './thumbnails/maker.js';
import { runThumbnailer } from './thumbnails/run-thumbnailer.js';

function save(order: Order, picture: GdkPixbuf.Pixbuf, side: number | null): void {
  const png = gdk().Texture.new_for_pixbuf(picture).save_to_png_bytes().toArray();
  const path = pathOf(order, side);
  // The standard wants them private: they show what the files hold.
  GLib.mkdir_with_parents(GLib.path_get_dirname(path), 0o700);
  GLib.file_set_contents_full(
    path,
    labelled(png, order),
    GLib.FileSetContentsFlags.CONSISTENT,
    0o600,
  );
}

function make(order: Order): Outcome {
  const { decoder, thumbnailer, side } = order;
  const attempts = [
    decoder && (() => decodePicture({ ...order, decoder })),
    thumbnailer && ((): Decoded => ({ picture: runThumbnailer(order, thumbnailer) })),
  ];
  // A drive that fails, or a lack of permission, may pass while the file stays the same.
  if (attempts.some(Boolean)) {
    const input = Gio.File.new_for_uri(order.uri).read(null);
    input.read_bytes(1, null);
    input.close(null);
  }
  // What is missing here may be missing for a thumbnailer too, and may be installed later.
  let isFileToBlame = true;
  for (const attempt of attempts) {
    let decoded: Decoded | undefined;
    try {
      decoded = attempt?.();
    } catch (error) {
      decoded = { problem: problemOf(error) };
    }
    if (decoded?.picture) return (save(order, decoded.picture, side), 'made');
    if (decoded?.problem)
      isFileToBlame &&= ['damaged', 'password'].includes(decoded.problem.reason);
  }
  if (!isFileToBlame) return 'skipped';
  const dot = GdkPixbuf.Pixbuf.new(GdkPixbuf.Colorspace.RGB, true, 8, 1, 1);
  dot?.fill(0);
  if (dot) save(order, dot, null);
  return 'failed';
}

onTooLarge(() => System.exit(1));
for (const line of inputLines()) {
  let outcome: Outcome = 'skipped';
  try {
    outcome = make(JSON.parse(line) as Order);
  } catch {
    // The file cannot be read, or the cache cannot be written.
  }
  print(outcome);
  // The collector cannot see what a picture weighs.
  System.gc();
}
