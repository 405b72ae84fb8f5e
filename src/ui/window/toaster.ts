import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';

import { inBackground } from '../../platform/errors.js';
import { Timer } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { addToast } from '../../platform/versions.js';
import type { ToastButton } from '../workspace/workspace.js';

const PLAIN_TIME = 5000;
const BUTTON_TIME = 10_000;

/** One toast at a time. A new message rewrites it, so that it never waits behind an older one. */
export class Toaster {
  #toast: Adw.Toast | null = null;
  #handlers = new Scope();
  #button: ToastButton | undefined;
  #timer = new Timer(() => this.#toast?.dismiss());

  constructor(
    private readonly overlay: Adw.ToastOverlay,
    private readonly scope: Scope,
  ) {
    scope.defer(() => this.#forget());
  }

  show(text: string, button?: ToastButton): void {
    if (this.scope.closed) return;
    this.#button = button;
    const toast = this.#toast ?? new Adw.Toast({ timeout: 0 });
    // A toast's title is markup.
    toast.set_title(GLib.markup_escape_text(text, -1));
    toast.set_button_label(button?.label ?? null);
    this.#timer.restart(button ? BUTTON_TIME : PLAIN_TIME);
    if (this.#toast) return;

    this.#toast = toast;
    this.#handlers = new Scope();
    this.#handlers.connect(toast, 'button-clicked', () =>
      inBackground(Promise.resolve().then(this.#button?.run)),
    );
    this.#handlers.connect(toast, 'dismissed', () => this.#forget());
    addToast(this.overlay, toast);
  }

  #forget(): void {
    this.#timer.stop();
    this.#handlers.close();
    this.#toast = null;
  }
}
