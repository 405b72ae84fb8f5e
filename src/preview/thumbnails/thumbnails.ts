/** Finds or makes the thumbnails that are wanted now, and keeps the latest in memory. */
import Gdk from 'gi://Gdk?version=4.0';
import GLib from 'gi://GLib';

import type { Details } from '../../files/details.js';
import { isBelow } from '../../files/identity.js';
import { endingOf, kindOfEnding } from '../../files/kinds.js';
import { can, isTrash } from '../../files/location.js';
import { onDisk } from '../../files/trash-items.js';
import { isOnNetwork } from '../../files/walk/responding.js';
import { countGarbage } from '../../platform/collector.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { reading } from '../../platform/reader.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import { MAX_IMAGE_BYTES } from '../decoders/types.js';
import { decoderFor } from '../formats.js';
import { cachePath, findCached, readCached, stampOf, type Subject } from './cache.js';
import { isTurnedOff } from './desktop-settings.js';
import { Maker, type Order } from './maker.js';
import { readThumbnailers } from './thumbnailers.js';

const TIME_LIMIT = 20;
const MAX_MAKERS = 4;
const MAX_LOOKUPS = 4;
/** In bytes of pixels. A thumbnail that is not there counts as `MIN_WEIGHT`. */
const MEMORY = 24 << 20;
const MIN_WEIGHT = 8 << 10;
const UNKNOWN = 'application/octet-stream';
const REGULAR = 0o100000;

export interface Candidate {
  readonly uri: string;
  readonly name: string;
  readonly details: Details | null;
}

type Wish = Subject & { name: string; contentType: string; side: number };
type Known = Wish & { texture: Gdk.Texture | null };

const weightOf = ({ texture }: Known) =>
  (texture ? texture.width * texture.height * 4 : 0) + MIN_WEIGHT;
const serves = (known: Wish | undefined, wish: Wish) =>
  known?.modified === wish.modified &&
  known.size === wish.size &&
  stampOf(known) === stampOf(wish) &&
  known.side >= wish.side;

/** For a file whose name does not tell. */
async function typeByContents(file: Gio.File, cancellable: Gio.Cancellable): Promise<string> {
  const head = await reading(file, cancellable, (read) => read(4096)).catch(() => null);
  return head ? Gio.content_type_guess(null, head)[0] : UNKNOWN;
}

export class Thumbnails {
  readonly arrived = new Signal();
  #scope = new Scope();
  #cacheUri = Gio.File.new_for_path(cachePath()).get_uri();
  #thumbnailers?: Promise<Map<string, string[]>>;
  /** The one that was wanted longest ago is first. */
  #known = new Map<string, Known>();
  #weight = 0;
  #wanted: Wish[] = [];
  /** So many are kept whatever they weigh, since what one screen shows must fit. */
  #kept = 0;
  /** The wanted files that the cache lacks. */
  #lacking = new Map<string, Order & Wish>();
  #busy = new Set<string>();
  #lookups = 0;
  #makers = Array.from(
    { length: Math.min(MAX_MAKERS, GLib.get_num_processors()) },
    () => new Maker(),
  );
  #idleMakers = [...this.#makers];

  /** `timeLimit` is for one file, in seconds. */
  constructor(private readonly timeLimit = TIME_LIMIT) {}

  /** That of a file's earlier state stays until the new one is there. */
  textureOf(uri: string): Gdk.Texture | null {
    return this.#known.get(uri)?.texture ?? null;
  }

  /** They are worked on in this order. Work on any others is not begun. */
  want(candidates: Candidate[], side: number): void {
    this.#wanted = [];
    this.#kept = candidates.length;
    for (const candidate of candidates) {
      const wish = this.#wishFor(candidate, side);
      const known = this.#known.get(candidate.uri);
      const isOtherFile = candidate.details && known?.inode !== wish?.inode;
      if (known && isOtherFile) this.#remember({ ...known, texture: null, side: 0 });
      else if (known) this.#remember(known);
      if (wish && !serves(known, wish)) this.#wanted.push(wish);
    }
    const uris = new Set(this.#wanted.map(({ uri }) => uri));
    for (const uri of this.#lacking.keys()) if (!uris.has(uri)) this.#lacking.delete(uri);
    this.#proceed();
  }

  /** So that what could not be read is tried again. */
  forgetMissing(): void {
    for (const known of this.#known.values()) if (!known.texture) known.side = 0;
  }

  close(): void {
    this.#scope.close();
    for (const maker of this.#makers) maker.close();
  }

  #wishFor({ uri, name, details }: Candidate, side: number): Wish | null {
    const { modified, size, mode, contentType, isUnreadable } = details ?? {};
    // Opening a pipe or a device could wait for ever.
    const isRegular = ((mode ?? 0) & 0o170000) === REGULAR;
    if (!isRegular || !size || !contentType || isUnreadable || typeof modified !== 'number')
      return null;
    // A thumbnail would outlast an unpacked archive, and could give away what a password protects.
    if (!can('remember', uri)) return null;
    if (!(can('read contents', uri) || isTrash(uri)) || isBelow(uri, this.#cacheUri)) return null;
    if (kindOfEnding(endingOf(name)) === 'code') return null;
    const identity = { changed: details?.changed ?? 0, inode: details?.inode ?? '' };
    return { uri, name, modified, size, contentType, side, ...identity };
  }

  #remember(known: Known): void {
    const old = this.#known.get(known.uri);
    this.#known.delete(known.uri);
    this.#known.set(known.uri, known);
    if (old === known) return;
    if (old?.texture && !known.texture) this.arrived.emit();
    this.#weight += weightOf(known) - (old ? weightOf(old) : 0);
    for (const oldest of this.#known.values()) {
      if (this.#weight <= MEMORY || this.#known.size <= this.#kept) break;
      this.#known.delete(oldest.uri);
      this.#weight -= weightOf(oldest);
    }
  }

  #proceed(): void {
    for (const wish of this.#scope.closed ? [] : this.#wanted) {
      if (this.#busy.has(wish.uri) || serves(this.#known.get(wish.uri), wish)) continue;
      const order = this.#lacking.get(wish.uri);
      const isLacking = order && serves(order, wish);
      if (isLacking ? this.#idleMakers.length === 0 : this.#lookups === MAX_LOOKUPS) continue;
      this.#busy.add(wish.uri);
      const work = isLacking ? this.#make(order, wish.uri) : this.#lookUp(wish);
      inBackground(
        work.then(() => {
          this.#busy.delete(wish.uri);
          this.#proceed();
        }),
      );
    }
  }

  async #lookUp(wish: Wish): Promise<void> {
    this.#lookups++;
    countGarbage();
    const shown = Gio.File.new_for_uri(wish.uri);
    // Decoders need a path.
    const file = await onDisk(shown, null).catch(() => shown);
    const subject = { ...wish, uri: file.get_uri() };
    // To make one, all of the file may have to be read. Those that exist cost nothing.
    const isFar = () => isOnNetwork(file).catch(() => true);
    const needsLook = wish.contentType === UNKNOWN && !(await isFar());
    const contentType = needsLook
      ? await typeByContents(file, this.#scope.cancellable)
      : wish.contentType;
    const order = can('read contents', file)
      ? await this.#orderFor({ ...subject, contentType })
      : null;
    const png = order && (await findCached(subject, wish.side));
    const isLacking =
      order &&
      !png &&
      !isTurnedOff(contentType) &&
      !(await readCached(subject, null)) &&
      !(await isFar());
    this.#lookups--;
    if (isLacking) this.#lacking.set(wish.uri, order);
    else this.#finish(wish, png);
  }

  async #orderFor(wish: Wish): Promise<(Order & Wish) | null> {
    const { name, contentType, size } = wish;
    const thumbnailers = await (this.#thumbnailers ??= readThumbnailers());
    const thumbnailer = thumbnailers.get(contentType) ?? null;
    let decoder = decoderFor(name, contentType);
    if (decoder === 'image' && size > MAX_IMAGE_BYTES) return null;
    if (decoder === 'archive' || decoder === 'document' || contentType.startsWith('audio/'))
      decoder = null;
    return decoder || thumbnailer
      ? { ...wish, decoder, thumbnailer, timeLimit: this.timeLimit }
      : null;
  }

  /** `uri` is that of its row. */
  async #make(order: Order & Wish, uri: string): Promise<void> {
    const maker = this.#idleMakers.pop() as Maker;
    await maker.make(order, this.#scope.cancellable);
    this.#idleMakers.push(maker);
    this.#lacking.delete(uri);
    this.#finish({ ...order, uri }, await readCached(order, order.side));
  }

  #finish(wish: Wish, png: Uint8Array | null): void {
    let texture = null;
    try {
      texture = png && Gdk.Texture.new_from_bytes(new GLib.Bytes(png));
    } catch {
      // Another app left a damaged one.
    }
    const known = { ...wish, texture };
    this.#remember(known);
    if (!texture || this.#scope.closed) return;
    countGarbage(weightOf(known) >> 15);
    this.arrived.emit();
  }
}
