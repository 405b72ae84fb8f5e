/**
 * A video's or a sound's extent. GStreamer only takes the file apart, and decodes nothing. It
 * blocks, and so is for helper processes only.
 */
import type Gio from 'gi://Gio';
import type GObject from 'gi://GObject';

import { latin1Of } from '../../platform/bytes.js';
import { optionalLibrary } from '../../platform/libraries.js';
import { boxIn, type ReadAt } from './boxes.js';
import type { Dimensions, Extent } from './extents.js';
import { withReader } from './tags.js';

type Found<T> = [isFound: boolean, value: T];

interface Structure {
  get_name(): string;
  get_int(field: string): Found<number>;
  get_fraction(field: string): [isFound: boolean, numerator: number, denominator: number];
}

interface Pad {
  get_current_caps(): { get_structure(index: number): Structure } | null;
  get_sticky_event(
    type: number,
    index: number,
  ): { parse_tag(): { get_string(tag: string): Found<string> } } | null;
}

interface Element {
  get_by_name(name: string): Element;
  foreach_src_pad(visit: (element: Element, pad: Pad) => boolean): boolean;
  get_bus(): { timed_pop_filtered(nanoseconds: number, types: number): { type: number } | null };
  set_state(state: number): void;
  query_duration(format: number): Found<number>;
  query_position(format: number): Found<number>;
}

interface Factory {
  get_metadata(key: string): string;
  set_rank(rank: number): void;
}

interface Gst {
  SECOND: number;
  State: Record<'NULL' | 'PAUSED' | 'PLAYING', number>;
  Format: { TIME: number };
  EventType: { TAG: number };
  MessageType: Record<'ERROR' | 'ASYNC_DONE' | 'EOS', number>;
  init(args: null): void;
  parse_launch(description: string): Element;
  Registry: { get(): { get_feature_list(type: GObject.GType): Factory[] } };
  ElementFactory: { $gtype: GObject.GType };
}

/** In seconds, for finding the streams, and again for finding their end. */
const TIME_LIMIT = 10;
const MATROSKA_HEAD = 8192;
/** The element's id, and the size of a float. */
const MATROSKA_DURATION = /\x44\x89[\x84\x88]/;

let started: Gst | undefined;

function start(): Gst {
  const gst = optionalLibrary<Gst>('Gst', 'GStreamer');
  gst.init(null);
  // A playlist that poses as a video must not make us fetch what it names.
  for (const factory of gst.Registry.get().get_feature_list(gst.ElementFactory.$gtype))
    if (/Network|Adaptive/.test(factory.get_metadata('klass'))) factory.set_rank(0);
  return gst;
}

function isOnItsSide(gst: Gst, pad: Pad): boolean {
  for (let at = 0, event; (event = pad.get_sticky_event(gst.EventType.TAG, at)); at++) {
    const [isFound, orientation] = event.parse_tag().get_string('image-orientation');
    if (isFound) return /-(90|270)$/.test(orientation);
  }
  return false;
}

/** As a player shows it, which stretches pixels that are not square. */
function dimensionsAt(gst: Gst, pad: Pad): Dimensions | undefined {
  const caps = pad.get_current_caps()?.get_structure(0);
  if (!caps || !/^(video|image)\//.test(caps.get_name())) return undefined;
  const [stored, height] = ['width', 'height'].map((field) => caps.get_int(field)[1]);
  const [hasRatio, across, down] = caps.get_fraction('pixel-aspect-ratio');
  const width = hasRatio && across > 0 ? Math.round((stored * across) / down) : stored;
  return isOnItsSide(gst, pad) ? [height, width] : [width, height];
}

/** Tells whether it got as far as the message of that type. */
function runUntil(gst: Gst, pipeline: Element, state: number, type: number): boolean {
  pipeline.set_state(state);
  const types = type | gst.MessageType.ERROR;
  return pipeline.get_bus().timed_pop_filtered(TIME_LIMIT * gst.SECOND, types)?.type === type;
}

/** An MP4 file without its index. parsebin can swallow the error for that, and wait. */
function isCutOff(read: ReadAt, size: number): boolean {
  if (latin1Of(read(4, 4)) !== 'ftyp') return false;
  return (boxIn(read, { start: 0, end: size }, 'moov')?.end ?? Infinity) > size;
}

/** A recording whose header has no duration. GStreamer gives that of some of its pieces only. */
function isOpenEnded(read: ReadAt, size: number): boolean {
  const head = latin1Of(read(0, MATROSKA_HEAD));
  if (head.startsWith('\x1a\x45\xdf\xa3')) return !MATROSKA_DURATION.test(head);
  const pieces = boxIn(read, boxIn(read, { start: 0, end: size }, 'moov'), 'mvex');
  return !!pieces && !boxIn(read, pieces, 'mehd');
}

function secondsOf(gst: Gst, pipeline: Element, file: Gio.File): number | undefined {
  const inSeconds = ([isFound, time]: Found<number>) =>
    isFound && time > 0 ? time / gst.SECOND : undefined;
  const stated = inSeconds(pipeline.query_duration(gst.Format.TIME));
  if (stated && !withReader(file, isOpenEnded)) return stated;
  // Many MP3 files state none either, and an estimate from the bit rate could be far off.
  if (!runUntil(gst, pipeline, gst.State.PLAYING, gst.MessageType.EOS)) return undefined;
  return inSeconds(pipeline.query_position(gst.Format.TIME));
}

export function extentOfStreams(file: Gio.File): Extent {
  if (withReader(file, isCutOff)) return {};
  const gst = (started ??= start());
  const pipeline = gst.parse_launch('giosrc name=source ! parsebin name=parser ! fakesink');
  Object.assign(pipeline.get_by_name('source'), { file });
  try {
    if (!runUntil(gst, pipeline, gst.State.PAUSED, gst.MessageType.ASYNC_DONE)) return {};
    let dimensions: Dimensions | undefined;
    pipeline
      .get_by_name('parser')
      .foreach_src_pad((_parser, pad) => !(dimensions = dimensionsAt(gst, pad)));
    return { dimensions, seconds: secondsOf(gst, pipeline, file) };
  } finally {
    pipeline.set_state(gst.State.NULL);
  }
}
