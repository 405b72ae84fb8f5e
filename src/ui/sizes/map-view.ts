/** The map itself: its tiles, its legend, and the pointer on it. */
import type cairo from 'cairo';
import Adw from 'gi://Adw?version=1';
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { formatPercent, formatSize } from '../../files/format.js';
import { KINDS, type Kind } from '../../files/kinds.js';
import { printable, textOf, type NameId } from '../../files/names.js';
import type { Change } from '../../index/summary.js';
import { _, joinPhrases } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { FolderNode } from '../../sizes/folder-node.js';
import { layOut, tileAt, tileFor, type MapOptions, type Tile } from '../../sizes/treemap.js';
import { titleOfKind } from '../../files/kind-titles.js';
import { line, setStyle } from '../widgets.js';
import { paintTiles, titleOfTile, trace } from './map-painter.js';
import { changeText } from './size-changes.js';

const MARGIN = 6;
const PLAIN = Gtk.AccessibleRole.PRESENTATION;

const TRENDS = ['shrunk', 'same', 'grown'] as const;
type Trend = (typeof TRENDS)[number];
type ChangeOfTile = (tile: Tile) => Change | null;

const colourOf = (widget: Gtk.Widget) => widget.get_style_context().get_color();

export class MapView {
  readonly clicked = new Signal<[Tile]>();
  readonly doubleClicked = new Signal<[Tile]>();
  readonly menuRequested = new Signal<[Tile, x: number, y: number]>();
  #canvas = new Gtk.DrawingArea({
    accessible_role: PLAIN,
    has_tooltip: true,
    css_classes: ['caption'],
  });
  /** Apart from the tiles, so that these are not painted again whenever the cursor moves. */
  #marks = new Gtk.DrawingArea({
    accessible_role: PLAIN,
    can_target: false,
    css_classes: ['marks'],
  });
  #swatches = new Map<Kind | 'other' | Trend, Gtk.Widget>();
  #changeOf: ChangeOfTile | null = null;
  #shown: { node: FolderNode; filesOf: MapOptions['filesOf'] } | null = null;
  #tiles: Tile[] = [];
  #cursor: NameId | null = null;
  #hovered?: Tile;

  constructor(overlay: Gtk.Overlay, legend: Gtk.FlowBox, scope: Scope) {
    const canvas = this.#canvas;
    const marks = this.#marks;
    overlay.set_child(canvas);
    overlay.add_overlay(marks);
    const titles = [
      ...KINDS.map((kind) => [kind, titleOfKind(kind)] as const),
      ['other', _('Other')],
      ['grown', _('Grown')],
      ['shrunk', _('Shrunk')],
      ['same', _('The same, or not known')],
    ] as const;
    for (const [name, label] of titles) {
      const swatch = new Gtk.Box({
        css_name: 'swatch',
        css_classes: [name],
        valign: Gtk.Align.CENTER,
      });
      this.#swatches.set(name, swatch);
      legend.append(line(4, [swatch, new Gtk.Label({ label })]));
    }
    this.colourBy(null);
    const styles = Adw.StyleManager.get_default();
    const followStyle = () => {
      setStyle(legend, 'dark', styles.dark);
      canvas.queue_draw();
    };
    scope.connect(styles, 'notify::dark', followStyle);
    followStyle();
    for (const area of [canvas, marks]) {
      area.set_draw_func((_area, context) => {
        if (area === canvas) this.#paint(context);
        else this.#paintMarks(context);
        context.$dispose();
      });
      scope.defer(() => area.set_draw_func(null));
    }
    this.#followPointer(scope);
  }

  show(node: FolderNode | null, filesOf: MapOptions['filesOf']): void {
    this.#shown = node && { node, filesOf };
    // Clicks must not reach what is no longer there.
    if (!node) this.#tiles = [];
    this.#canvas.queue_draw();
    this.#marks.queue_draw();
  }

  /** With null, by the kinds of files. */
  colourBy(changeOf: ChangeOfTile | null): void {
    this.#changeOf = changeOf;
    for (const [name, swatch] of this.#swatches) {
      const isTrend = TRENDS.some((trend) => trend === name);
      swatch
        .get_parent()
        ?.get_parent()
        ?.set_visible(isTrend === (changeOf !== null));
    }
    this.#canvas.queue_draw();
  }

  setCursor(path: NameId | null): void {
    if (path === this.#cursor) return;
    this.#cursor = path;
    this.#marks.queue_draw();
  }

  #paint(context: cairo.Context): void {
    const canvas = this.#canvas;
    if (!this.#shown) return;
    const layout = canvas.create_pango_layout('0');
    const lineHeight = layout.get_pixel_size()[1];
    layout.set_auto_dir(false);
    const width = canvas.get_width() - 2 * MARGIN;
    const height = canvas.get_height() - MARGIN;
    const options = { filesOf: this.#shown.filesOf, titleHeight: lineHeight + 3 };
    this.#tiles = layOut(this.#shown.node, { x: MARGIN, y: MARGIN, width, height }, options);
    this.#hovered = undefined;
    const colours = new Map([...this.#swatches].map(([kind, swatch]) => [kind, colourOf(swatch)]));
    const changeOf = this.#changeOf;
    const swatchOf = (tile: Tile) =>
      changeOf ? TRENDS[Math.sign(changeOf(tile)?.bytes ?? 0) + 1] : (tile.kind ?? 'other');
    paintTiles(context, this.#tiles, {
      layout,
      lineHeight,
      text: colourOf(canvas),
      colourOf: (tile) => colours.get(swatchOf(tile)) as Gdk.RGBA,
      figureOf: (tile) => (changeOf ? changeText(changeOf(tile)) : formatSize(tile.bytes)),
    });
  }

  #paintMarks(context: cairo.Context): void {
    const outline = (tile: Tile | undefined, colour: number[], width: number, inset: number) => {
      if (!tile) return;
      context.setSourceRGB(colour[0], colour[1], colour[2]);
      context.setLineWidth(width);
      trace(context, tile, inset);
      context.stroke();
    };
    const { red, green, blue } = colourOf(this.#marks);
    const cursor = this.#cursor === null ? undefined : tileFor(this.#tiles, this.#cursor);
    outline(this.#hovered, [red, green, blue], 1, 0.5);
    // The white line sets it off from tiles of any colour.
    outline(cursor, [1, 1, 1], 1, 2.5);
    outline(cursor, [red, green, blue], 3, 0.5);
  }

  #describe(tile: Tile): string {
    const { type, path, bytes, kind } = tile;
    const place = printable(textOf(path));
    const facts = [
      formatSize(bytes),
      formatPercent(bytes / (this.#shown?.node.bytes || bytes)),
      changeText(this.#changeOf?.(tile) ?? null),
      type === 'file' && kind && titleOfKind(kind),
    ];
    const title = type === 'rest' ? [place, titleOfTile(tile)] : [place];
    return [title, facts].map((parts) => joinPhrases(parts)).join('\n');
  }

  #followPointer(scope: Scope): void {
    const canvas = this.#canvas;
    const hover = (tile?: Tile) => {
      if (tile !== this.#hovered) this.#marks.queue_draw();
      this.#hovered = tile;
    };
    const motion = new Gtk.EventControllerMotion();
    scope.connect(motion, 'motion', (_motion, x, y) => hover(tileAt(this.#tiles, x, y)));
    scope.connect(motion, 'leave', () => hover());
    scope.connect(canvas as Gtk.Widget, 'query-tooltip', (_canvas, x, y, _keyboard, tooltip) => {
      const tile = tileAt(this.#tiles, x, y);
      if (tile) tooltip.set_text(this.#describe(tile));
      return tile !== undefined;
    });
    const click = new Gtk.GestureClick({ button: 0 });
    scope.connect(click, 'pressed', (_click, count, x, y) => {
      const tile = tileAt(this.#tiles, x, y);
      const button = click.get_current_button();
      if (!tile) return;
      if (button === Gdk.BUTTON_SECONDARY) this.menuRequested.emit(tile, x, y);
      else if (button !== Gdk.BUTTON_PRIMARY) return;
      else (count === 2 ? this.doubleClicked : this.clicked).emit(tile);
    });
    for (const controller of [motion, click]) canvas.add_controller(controller);
  }
}
