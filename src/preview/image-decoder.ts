/** Runs in a process of its own. It is sent there as source text, so it may use nothing outside. */
import type GdkPixbuf from 'gi://GdkPixbuf';
import type Gio from 'gi://Gio';
import type System from 'system';

export interface DecoderJob {
  uri: string;
  /** The longest side of the result. */
  side: number;
  maxPixels: number;
  maxBytes: number;
}

/** A line on standard error. The pixels go to standard output, unless the image is too large. */
export interface DecoderHeader {
  width: number;
  height: number;
  scaled?: { width: number; height: number; stride: number; alpha: boolean };
}

export function decodeImage(
  gio: typeof Gio,
  pixbufs: typeof GdkPixbuf,
  system: typeof System,
  job: DecoderJob,
): void {
  const header: DecoderHeader = { width: 0, height: 0 };
  const loader = new pixbufs.PixbufLoader();
  const output = gio.File.new_for_path('/dev/stdout').append_to(gio.FileCreateFlags.NONE, null);
  const sendHeader = () => printerr(JSON.stringify({ header }));

  loader.connect('size-prepared', (_loader, width: number, height: number) => {
    Object.assign(header, { width, height });
    const drawing = loader.get_format()?.is_scalable() ?? false;
    const fit = job.side / Math.max(width, height);
    if (!drawing && width * height > job.maxPixels) {
      sendHeader();
      // Nothing that can be told to the loader stops glycin before it allocates.
      system.exit(0);
    } else if (fit < 1 || drawing) {
      loader.set_size(Math.max(1, Math.round(width * fit)), Math.max(1, Math.round(height * fit)));
    }
  });

  const input = gio.File.new_for_uri(job.uri).read(null);
  for (let passed = 0; passed < job.maxBytes;) {
    const piece = input.read_bytes(1 << 16, null).toArray();
    if (piece.length === 0) break;
    passed += piece.length;
    loader.write(piece);
  }
  loader.close();

  const stored = loader.get_pixbuf();
  const image = stored?.apply_embedded_orientation();
  if (!stored || !image) return;
  if (image.width !== stored.width) [header.width, header.height] = [header.height, header.width];
  header.scaled = {
    width: image.width,
    height: image.height,
    stride: image.rowstride,
    alpha: image.has_alpha,
  };
  sendHeader();
  output.write_all(image.get_pixels(), null);
}
