/** An image or the pages of a document, to scroll and zoom. Only pages in view are drawn. */
import Gdk from 'gi://Gdk?version=4.0';
import GObject from 'gi://GObject';
import Graphene from 'gi://Graphene';
import Gtk from 'gi://Gtk?version=4.0';

import { inBackground } from '../../platform/errors.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { DecodedContent } from '../../preview/content.js';
import type { Pixels } from '../../preview/decode.js';

const MARGIN = 12;
const MAX_SIDE = 4096;
const MAX_ZOOM = 8;
const PIXELS_PER_POINT = 96 / 72;
/** In milliseconds, so that pages which fly past are not drawn. */
const RENDER_DELAY = 60;
const PAPER = new Gdk.RGBA({ red: 1, green: 1, blue: 1, alpha: 1 });
const EDGE = new Gdk.RGBA({ red: 0.5, green: 0.5, blue: 0.5, alpha: 0.4 });

const rectangle = (x: number, y: number, width: number, height: number) =>
  new Graphene.Rect().init(x, y, width, height);

function textureOf({ width, height, alpha, bytes, stride }: Pixels): Gdk.Texture {
  const layout = alpha ? Gdk.MemoryFormat.R8G8B8A8 : Gdk.MemoryFormat.R8G8B8;
  return Gdk.MemoryTexture.new(width, height, layout, bytes, stride);
}

export class PictureView extends Gtk.Widget {
  static {
    const names = ['hadjustment', 'vadjustment', 'hscroll-policy', 'vscroll-policy'];
    // The types leave this one out.
    const { override } = GObject.ParamSpec as unknown as {
      override(name: string, owner: unknown): GObject.ParamSpec;
    };
    GObject.registerClass(
      {
        GTypeName: 'FileTreePictureView',
        Implements: [Gtk.Scrollable],
        Properties: Object.fromEntries(names.map((name) => [name, override(name, Gtk.Scrollable)])),
      },
      this,
    );
  }

  declare hadjustment: Gtk.Adjustment;
  declare vadjustment: Gtk.Adjustment;

  /** The page in view or the scale changed. */
  readonly moved = new Signal();
  /** Null while it fits the pane. */
  zoom: number | null = null;
  #content: DecodedContent | null = null;
  /** A null texture is a page that cannot be drawn. */
  #pages = new Map<number, { texture: Gdk.Texture | null; side: number }>();
  #showing = new Scope();
  #isRendering = false;
  #settled = new Timer(() => {
    this.moved.emit();
    inBackground(this.#render());
  });

  constructor() {
    super({
      overflow: Gtk.Overflow.HIDDEN,
      focusable: true,
      accessible_role: Gtk.AccessibleRole.IMG,
    });
  }

  get scale(): number {
    const [width, height] = this.#naturalSize;
    const { pageCount, isScalable, kind } = this.#content ?? {};
    const across = (this.get_width() - 2 * MARGIN) / width;
    const down = pageCount ? Infinity : (this.get_height() - 2 * MARGIN) / height;
    const most = isScalable || kind === 'media' ? Infinity : 1;
    return this.zoom ?? Math.max(0.001, Math.min(across, down, most));
  }

  /** The one that takes most of the pane, from 0. The ends count as the first and the last. */
  get page(): number {
    const { value, page_size, upper } = this.vadjustment;
    const share = upper > page_size ? value / (upper - page_size) : 0;
    return this.#pageAt(value + page_size * share);
  }

  get isPageDamaged(): boolean {
    return this.#pages.get(this.page)?.texture === null;
  }

  /** With `keepsPlace` it is the same file again. */
  setContent(content: DecodedContent | null, keepsPlace = false): void {
    this.#showing.close();
    this.#content = content;
    this.#showing = new Scope();
    this.#isRendering = false;
    this.#settled.stop();
    this.#pages.clear();
    if (!content?.pixels) return;
    this.showFrame(content.pixels);
    if (!keepsPlace) this.zoom = null;
    for (const adjustment of [this.hadjustment, this.vadjustment]) {
      if (!keepsPlace) adjustment.configure(0, 0, 0, 0, 0, 0);
      this.#showing.connect(adjustment, 'value-changed', () => this.#redraw());
    }
    this.#layOutAnew();
  }

  showFrame(pixels: Pixels): void {
    this.#pages.set(0, { texture: textureOf(pixels), side: Math.max(pixels.width, pixels.height) });
    this.queue_draw();
  }

  /** Null makes it fit. */
  zoomTo(scale: number | null): void {
    this.zoom = null;
    const fit = this.scale;
    if (scale !== null && Math.abs(scale / fit - 1) > 0.05)
      this.zoom = Math.max(Math.min(fit, 0.25), Math.min(scale, Math.max(fit, MAX_ZOOM)));
    this.#layOutAnew();
  }

  override vfunc_size_allocate(width: number, height: number): void {
    if (!this.#content) return;
    const [across, down] = this.#pageSize;
    const fit = (adjustment: Gtk.Adjustment, length: number, page: number, keepsTop: boolean) => {
      const upper = Math.max(Math.floor(length), page);
      const { value, page_size } = adjustment;
      // Rounding would move the value a little each time, and GTK would lay out again and again.
      if (upper === adjustment.upper && page === page_size) return;
      const middle = adjustment.upper > 0 ? (value + page_size / 2) / adjustment.upper : 0;
      const place = keepsTop && value === 0 ? 0 : middle * upper - page / 2;
      adjustment.configure(place, 0, upper, page / 10, page * 0.9, page);
    };
    fit(this.hadjustment, across + 2 * MARGIN, width, false);
    fit(
      this.vadjustment,
      this.#pageCount * (down + MARGIN) + MARGIN,
      height,
      !!this.#content.pageCount,
    );
    this.#redraw();
  }

  override vfunc_snapshot(snapshot: Gtk.Snapshot): void {
    const [across, down] = this.#pageSize;
    const spare = this.get_height() - (this.#pageCount * (down + MARGIN) + MARGIN);
    const left = (this.hadjustment.upper - across) / 2 - this.hadjustment.value;
    for (const page of this.#pagesInView) {
      const top = Math.max(0, spare / 2) + MARGIN + page * (down + MARGIN) - this.vadjustment.value;
      const texture = this.#pages.get(page)?.texture;
      // Each page gets the room of the first, whatever its own shape.
      const fit = texture ? Math.min(across / texture.width, down / texture.height) : 0;
      const [width, height] = texture
        ? [texture.width * fit, texture.height * fit]
        : [across, down];
      const [x, y] = [left + (across - width) / 2, top + (down - height) / 2].map(Math.round);
      if (this.#content?.pageCount) {
        snapshot.append_color(EDGE, rectangle(x - 1, y - 1, width + 2, height + 2));
        snapshot.append_color(PAPER, rectangle(x, y, width, height));
      }
      if (texture) snapshot.append_texture(texture, rectangle(x, y, width, height));
    }
  }

  get #pageCount(): number {
    return this.#content ? (this.#content.pageCount ?? 1) : 0;
  }

  get #naturalSize(): number[] {
    const {
      pixels,
      width = pixels?.width,
      height = pixels?.height,
      pageCount,
    } = this.#content ?? {};
    return [width, height].map((length) => (length || 1) * (pageCount ? PIXELS_PER_POINT : 1));
  }

  get #pageSize(): number[] {
    const { scale } = this;
    return this.#naturalSize.map((length) => length * scale);
  }

  #pageAt(offset: number): number {
    const page = Math.floor(offset / (this.#pageSize[1] + MARGIN));
    return Math.max(0, Math.min(this.#pageCount - 1, page));
  }

  get #pagesInView(): number[] {
    const { value, page_size } = this.vadjustment;
    const first = this.#pageAt(value);
    const last = this.#pageAt(value + page_size);
    return this.#content ? Array.from({ length: last - first + 1 }, (_none, at) => first + at) : [];
  }

  /**
   * Scrollbars may come or go, which the scrolled window must learn within its own allocation.
   * After a mere `queue_allocate`, GTK 4.8 can leave it undrawn.
   */
  #layOutAnew(): void {
    this.queue_resize();
  }

  #redraw(): void {
    this.queue_draw();
    this.#settled.start(RENDER_DELAY);
  }

  /** Draws one page that is missing or too coarse, and then looks again. */
  async #render(): Promise<void> {
    const content = this.#content;
    const showing = this.#showing;
    const inView = this.#pagesInView;
    if (content?.kind !== 'picture' || this.#isRendering) return;
    const wanted = [...inView, inView[inView.length - 1] + 1].filter((at) => at < this.#pageCount);
    for (const page of this.#pages.keys())
      if (page < inView[0] - 1 || page > wanted[wanted.length - 1]) this.#pages.delete(page);
    const most = content.isScalable ? MAX_SIDE : Math.min(MAX_SIDE, Math.max(...this.#naturalSize));
    const side = Math.min(most, Math.ceil(Math.max(...this.#pageSize) * this.get_scale_factor()));
    const page = wanted.find((at) => (this.#pages.get(at)?.side ?? 0) < side * 0.95);
    if (page === undefined) return;
    this.#isRendering = true;
    const pixels = await content.render(page, side, showing.cancellable);
    if (showing.closed) return;
    const texture = pixels ? textureOf(pixels) : (this.#pages.get(page)?.texture ?? null);
    this.#pages.set(page, { texture, side: pixels ? side : Infinity });
    this.#isRendering = false;
    this.#redraw();
  }
}
