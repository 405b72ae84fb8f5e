/** Play, pause and position. Nothing plays until it is asked to. */
import Gtk from 'gi://Gtk?version=4.0';

import { formatDuration } from '../../files/format.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { Signal } from '../../platform/signal.js';
import type { DecodedContent } from '../../preview/content.js';
import type { Pixels } from '../../preview/decode.js';
import { play } from '../../preview/player.js';
import { loadLayout } from '../layout.js';
import { named } from '../widgets.js';

/** In milliseconds, so that dragging starts one player rather than many. */
const SEEK_DELAY = 150;

export class PlayerBar {
  readonly framed = new Signal<[Pixels]>();
  readonly brokeOff = new Signal();
  #parts = loadLayout('preview/player-bar.ui', {
    bar: Gtk.Box,
    button: Gtk.Button,
    scale: Gtk.Scale,
    time: Gtk.Label,
  });
  readonly widget = this.#parts.bar;
  #media: { file: Gio.File; content: DecodedContent } | null = null;
  #playing: Scope | null = null;
  #position = 0;
  #resume = new Timer(() => inBackground(this.#play()));

  constructor(scope: Scope) {
    const { button, scale } = this.#parts;
    this.widget.set_direction(Gtk.TextDirection.LTR);
    scale.set_direction(Gtk.TextDirection.LTR);
    scale.set_increments(5, 30);
    scope.connect(button, 'clicked', () => this.toggle());
    scope.connect(scale, 'change-value', (_scale, _type, seconds) => {
      this.#playing?.close();
      if (this.#playing) this.#resume.restart(SEEK_DELAY);
      this.#showPosition(Math.max(0, Math.min(seconds, scale.adjustment.upper)));
      return true;
    });
    scope.defer(() => this.show(null));
  }

  show(media: { file: Gio.File; content: DecodedContent } | null): void {
    this.#media = media;
    this.widget.visible = media !== null;
    this.#parts.scale.set_range(0, media?.content.seconds ?? 1);
    this.#parts.scale.sensitive = media?.content.seconds !== undefined;
    this.#pause();
    this.#showPosition(0);
  }

  toggle(): void {
    if (this.#playing) this.#pause();
    else inBackground(this.#play());
  }

  #pause(): void {
    this.#resume.stop();
    this.#playing?.close();
    this.#playing = null;
    this.#label('media-playback-start-symbolic', _('Play'));
  }

  #label(icon_name: string, tooltip_text: string): void {
    named(this.#parts.button, tooltip_text).set({ icon_name, tooltip_text });
  }

  #showPosition(seconds: number): void {
    const length = this.#media?.content.seconds;
    this.#parts.scale.set_value((this.#position = seconds));
    const times = length === undefined ? [seconds] : [seconds, length];
    this.#parts.time.label = times.map(formatDuration).join(' / ');
  }

  async #play(): Promise<void> {
    if (!this.#media) return;
    const { file, content } = this.#media;
    const { width = 2, height = 2 } = content.pixels ?? {};
    const playing = (this.#playing = new Scope());
    this.#label('media-playback-pause-symbolic', _('Pause'));
    const isWhole = await play(
      { uri: file.get_uri(), from: this.#position, width, height },
      playing.cancellable,
      (frame) => this.framed.emit(frame),
      (seconds) => this.#showPosition(seconds),
    );
    if (playing.closed) return;
    this.#pause();
    this.#showPosition(0);
    if (!isWhole) this.brokeOff.emit();
  }
}
