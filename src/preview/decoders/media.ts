import GdkPixbuf from 'gi://GdkPixbuf';
import type Gio from 'gi://Gio';
import GLib from 'gi://GLib';

import { Pipeline, type Sample } from './gstreamer.js';
import { decodePieces, fitted, type Decoded } from './image.js';
import { Refusal } from './types.js';

/** Films begin with black, so the still comes from this far in. */
const STILL_AT = 0.2;
const FRAMES = 'video/x-raw,format=RGBA,pixel-aspect-ratio=1/1 ! fakesink name=frames';

const bytesIn = (sample: Sample) =>
  sample.get_buffer().extract_dup(0, sample.get_buffer().get_size());

function stillOf(frame: Sample, side: number): Decoded {
  const caps = frame.get_caps().get_structure(0);
  const [width, height] = ['width', 'height'].map((field) => caps.get_int(field)[1]);
  const pixels = new GLib.Bytes(bytesIn(frame));
  const { RGB } = GdkPixbuf.Colorspace;
  const whole = GdkPixbuf.Pixbuf.new_from_bytes(pixels, RGB, true, 8, width, height, width * 4);
  const size = fitted(width, height, Math.min(side, Math.max(width, height)));
  const picture = whole.scale_simple(...size, GdkPixbuf.InterpType.BILINEAR) ?? undefined;
  return { picture, width, height, hasVideo: true };
}

function coverOf({ tags }: Pipeline, side: number): Decoded {
  const cover = tags.map((list) => list.get_sample('image')).find(([isFound]) => isFound);
  try {
    return cover ? { picture: decodePieces([bytesIn(cover[1])], side).picture } : {};
  } catch {
    return {};
  }
}

/** Its length and tags, with a still or the cover. */
export function decodeMedia(file: Gio.File, side: number): Decoded {
  const pipeline = new Pipeline(file.get_uri(), FRAMES, 'fakesink');
  const { playbin, gst } = pipeline;
  const lastFrame = () => pipeline.videoSink.get_by_name('frames').last_sample;
  try {
    pipeline.pause();
    const [hasLength, length] = playbin.query_duration(gst.Format.TIME);
    const seconds = hasLength && length > 0 ? length / gst.SECOND : undefined;
    let frame = lastFrame();
    try {
      if (frame && seconds) pipeline.seek(seconds * STILL_AT, false);
      frame = lastFrame() ?? frame;
    } catch (error) {
      // The first frame must do for a file that is cut off.
      if (!(error instanceof Refusal)) throw error;
    }
    const [title, artist, album] = ['title', 'artist', 'album'].map(
      (name) =>
        pipeline.tags.map((list) => list.get_string(name)).find(([isFound]) => isFound)?.[1],
    );
    const { missing } = pipeline;
    return {
      ...(frame ? stillOf(frame, side) : coverOf(pipeline, side)),
      seconds,
      tags: { title, artist, album },
      problem: missing ? { reason: 'no codec', detail: missing } : undefined,
    };
  } finally {
    pipeline.close();
  }
}
