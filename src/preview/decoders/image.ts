import GdkPixbuf from 'gi://GdkPixbuf';
import Gio from 'gi://Gio';

import { messageOf } from '../../platform/errors.js';
import { MAX_IMAGE_BYTES, MAX_PIXELS, Refusal, type Answer, type Problem } from './types.js';

export type Decoded = Answer & { picture?: GdkPixbuf.Pixbuf };

/** Where glycin decodes, nothing that can be told to the loader stops it before it allocates. */
let giveUp: (problem: Problem) => void = () => {};

/** Says how the process answers and ends, if an image turns out too large. */
export function onTooLarge(exit: typeof giveUp): void {
  giveUp = exit;
}

export function hasLoaderFor(contentType: string): boolean {
  return GdkPixbuf.Pixbuf.get_formats()
    .flatMap((format) => format.get_mime_types() ?? [])
    .some((type) => Gio.content_type_equals(type, contentType));
}

export function fitted(width: number, height: number, side: number): [number, number] {
  const scaled = (length: number) => Math.round((length * side) / Math.max(width, height)) || 1;
  return [scaled(width), scaled(height)];
}

export function* piecesOf(file: Gio.File): Generator<Uint8Array> {
  const input = file.read(null);
  try {
    for (let passed = 0; passed < MAX_IMAGE_BYTES;) {
      const piece = input.read_bytes(1 << 18, null).toArray();
      if (piece.length === 0) break;
      passed += piece.length;
      yield piece;
    }
  } finally {
    input.close(null);
  }
}

/** From 2.44 on, glycin decodes every pixel whatever size is asked for. */
const decodesSmall = GdkPixbuf.PIXBUF_MINOR < 44;
/** Each pixel of a small picture is the mean of so many across, which the eye cannot tell from all. */
const SAMPLES = 8;

/** In two steps, since the mean of all pixels of a photo is slow. docs/performance.md has the gain. */
function shrunk(picture: GdkPixbuf.Pixbuf, side: number): GdkPixbuf.Pixbuf | null {
  const { width, height } = picture;
  const { NEAREST, BILINEAR } = GdkPixbuf.InterpType;
  const longest = Math.max(width, height);
  if (longest <= side) return picture;
  const sampled =
    longest > 2 * SAMPLES * side
      ? picture.scale_simple(...fitted(width, height, SAMPLES * side), NEAREST)
      : picture;
  return sampled?.scale_simple(...fitted(width, height, side), BILINEAR) ?? null;
}

/** Turned upright, and no larger than `side`. */
export function decodePieces(pieces: Iterable<Uint8Array>, side: number): Decoded {
  const loader = new GdkPixbuf.PixbufLoader();
  let width = 0;
  let height = 0;
  let isScalable = false;
  const handler = loader.connect('size-prepared', (_loader, across: number, down: number) => {
    width = across;
    height = down;
    isScalable = loader.get_format()?.is_scalable() ?? false;
    if (!isScalable && width * height > MAX_PIXELS) giveUp({ reason: 'too large', width, height });
    if (isScalable || (decodesSmall && Math.max(width, height) > side))
      loader.set_size(...fitted(width, height, side));
  });
  try {
    for (const piece of pieces) loader.write(piece);
    loader.close();
  } finally {
    loader.disconnect(handler);
  }
  const whole = loader.get_pixbuf();
  const stored = whole && shrunk(whole, side);
  // They hold the orientation.
  if (stored && stored !== whole) whole?.copy_options(stored);
  const picture = stored?.apply_embedded_orientation();
  if (!stored || !picture) throw new Refusal({ reason: 'damaged' });
  if (picture.width !== stored.width) [width, height] = [height, width];
  return { picture, width, height, isScalable };
}

export function decodeImage(file: Gio.File, contentType: string, side: number): Decoded {
  try {
    return decodePieces(piecesOf(file), side);
  } catch (error) {
    // libheif has its codecs as plugins.
    const lacksCodec = /unsupported codec|no decoding plugin/i.test(messageOf(error));
    if (error instanceof Gio.IOErrorEnum || (hasLoaderFor(contentType) && !lacksCodec)) throw error;
    throw new Refusal({ reason: 'no decoder' });
  }
}
