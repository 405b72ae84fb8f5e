import type GObject from 'gi://GObject';

import Gio from './gio.js';
import type { Signal } from './signal.js';

/** The types leave out the signals of interfaces, and those with the name of a setting. */
type SignalsOf<Emitter extends GObject.Object> = Emitter['$signals'] &
  (Emitter extends { get_chars: unknown } ? { changed: () => void } : unknown) &
  (Emitter extends Gio.Settings ? Record<`changed::${string}`, (key: string) => void> : unknown);

/** Handlers and work that end together. Cycles through C are never collected, so they must end. */
export class Scope {
  #cleanups: (() => void)[] = [];
  #cancellable: Gio.Cancellable | undefined;
  #closed = false;

  /** It also closes when any of `parents` does. */
  constructor(...parents: Scope[]) {
    for (const parent of parents) this.defer(parent.defer(() => this.close()));
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Cancelled when the scope closes. */
  get cancellable(): Gio.Cancellable {
    this.#cancellable ??= new Gio.Cancellable();
    if (this.#closed) this.#cancellable.cancel();
    return this.#cancellable;
  }

  /** Returns what withdraws the cleanup again. */
  defer(cleanup: () => void): () => void {
    if (this.#closed) cleanup();
    else this.#cleanups.push(cleanup);
    return () => (this.#cleanups = this.#cleanups.filter((other) => other !== cleanup));
  }

  connect<Emitter extends GObject.Object, Name extends keyof SignalsOf<Emitter> & string>(
    object: Emitter,
    signal: Name,
    handler: GObject.SignalCallback<Emitter, SignalsOf<Emitter>[Name]>,
  ): void {
    const id = object.connect(signal, handler as (...args: unknown[]) => unknown);
    this.defer(() => object.disconnect(id));
  }

  listen<Args extends unknown[]>(
    signal: Signal<Args>,
    listener: NoInfer<(...args: Args) => void>,
  ): void {
    this.defer(signal.connect(listener));
  }

  /** Closes it, and gives another to take its place. */
  renewed(): Scope {
    this.close();
    return new Scope();
  }

  close(): void {
    this.#closed = true;
    this.#cancellable?.cancel();
    for (const cleanup of this.#cleanups.splice(0).reverse()) cleanup();
  }
}
