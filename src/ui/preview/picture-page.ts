/** A `PictureView`, with the ways to zoom it and the line that tells its page. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { formatPercent } from '../../files/format.js';
import { _, format } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import type { DecodedContent } from '../../preview/content.js';
import { loadLayout } from '../layout.js';
import { named } from '../widgets.js';
import { PictureView } from './picture-view.js';
import { onZoomWheel } from './zoom-wheel.js';

export class PicturePage {
  readonly view = new PictureView();
  #parts = loadLayout('preview/picture-page.ui', {
    page: Gtk.Box,
    scroller: Gtk.ScrolledWindow,
    bar: Gtk.Box,
    place: Gtk.Label,
    smaller: Gtk.Button,
    fit: Gtk.Button,
    larger: Gtk.Button,
  });
  readonly widget = this.#parts.page;
  #pageCount = 0;

  constructor(scope: Scope) {
    const { view } = this;
    const { scroller, smaller, fit, larger } = this.#parts;
    scroller.set_child(view);
    const zoom = (step: number) => view.zoomTo(view.scale * Math.SQRT2 ** step);
    scope.connect(smaller, 'clicked', () => zoom(-1));
    scope.connect(larger, 'clicked', () => zoom(1));
    scope.connect(fit, 'clicked', () => view.zoomTo(null));
    onZoomWheel(view, scope, zoom);
    scope.listen(view.moved, () => this.#describe());
    scope.defer(() => this.clear());

    const click = new Gtk.GestureClick();
    scope.connect(click, 'pressed', (_click, count) => {
      if (count === 2) view.zoomTo(view.zoom === null ? Math.max(1, view.scale * 2) : null);
    });
    const drag = new Gtk.GestureDrag();
    let start = [0, 0];
    const scrollTo = (x: number, y: number) => {
      view.hadjustment.set_value(x);
      view.vadjustment.set_value(y);
    };
    scope.connect(drag, 'drag-begin', () => {
      start = [view.hadjustment.value, view.vadjustment.value];
    });
    scope.connect(drag, 'drag-update', (_drag, x, y) => scrollTo(start[0] - x, start[1] - y));
    const keys = new Gtk.EventControllerKey();
    scope.connect(keys, 'key-pressed', (_keys, key, _code, state) => {
      const { hadjustment: x, vadjustment: y } = view;
      const nudge = (across: number, down: number) =>
        scrollTo(x.value + across * x.step_increment, y.value + down * y.step_increment);
      const name = Gdk.keyval_name(key)?.replace('KP_', '') ?? '';
      const run = {
        plus: () => zoom(1),
        equal: () => zoom(1),
        Add: () => zoom(1),
        minus: () => zoom(-1),
        Subtract: () => zoom(-1),
        0: () => view.zoomTo(null),
        Up: () => nudge(0, -1),
        Down: () => nudge(0, 1),
        Left: () => nudge(-1, 0),
        Right: () => nudge(1, 0),
      }[state & Gdk.ModifierType.ALT_MASK ? '' : name];
      run?.();
      return run !== undefined;
    });
    for (const controller of [click, drag, keys]) view.add_controller(controller);
  }

  show(content: DecodedContent, name: string, keepsPlace: boolean): void {
    this.#pageCount = content.pageCount ?? 0;
    this.#parts.bar.visible = content.kind === 'picture';
    named(this.view, name).setContent(content, keepsPlace);
    this.#describe();
  }

  clear(): void {
    this.view.setContent(null);
  }

  #describe(): void {
    const { view } = this;
    const { place, fit } = this.#parts;
    const message = view.isPageDamaged
      ? _('Page %1$d of %2$d cannot be read')
      : _('Page %1$d of %2$d');
    place.label = this.#pageCount > 0 ? format(message, view.page + 1, this.#pageCount) : '';
    fit.label = view.zoom === null ? _('Fit') : formatPercent(view.zoom);
  }
}
