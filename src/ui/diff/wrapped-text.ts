import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

/** In pixels. GTK also asks about widths that it will never give. */
const LEAST_WIDTH = 24;

/**
 * Text that wraps to whatever width it gets. A label finds its least width by breaking after every
 * character, which for a list of long lines takes minutes.
 */
export class WrappedText extends Gtk.Widget {
  static {
    GObject.registerClass({ GTypeName: 'FileTreeWrappedText' }, this);
  }

  #layout: Pango.Layout;

  constructor() {
    super({ hexpand: true, accessible_role: Gtk.AccessibleRole.PRESENTATION });
    // A line without letters, such as a closing brace, would otherwise be mirrored in Arabic.
    this.set_direction(Gtk.TextDirection.LTR);
    this.#layout = this.create_pango_layout('');
    this.#layout.set_wrap(Pango.WrapMode.WORD_CHAR);
  }

  setMarkup(markup: string): void {
    // A hyphen at a break would pass for part of the text.
    this.#layout.set_markup(`<span insert_hyphens="false">${markup}</span>`, -1);
    this.queue_resize();
  }

  override vfunc_get_request_mode(): Gtk.SizeRequestMode {
    return Gtk.SizeRequestMode.HEIGHT_FOR_WIDTH;
  }

  override vfunc_measure(
    orientation: Gtk.Orientation,
    width: number,
  ): [number, number, number, number] {
    const isKnown = orientation === Gtk.Orientation.VERTICAL && width >= LEAST_WIDTH;
    const size = isKnown ? this.#layoutFor(width).get_pixel_size()[1] : 0;
    return [size, size, -1, -1];
  }

  override vfunc_snapshot(snapshot: Gtk.Snapshot): void {
    const width = Math.max(LEAST_WIDTH, this.get_width());
    snapshot.append_layout(this.#layoutFor(width), this.get_style_context().get_color());
  }

  #layoutFor(width: number): Pango.Layout {
    this.#layout.set_width(width * Pango.SCALE);
    return this.#layout;
  }
}
