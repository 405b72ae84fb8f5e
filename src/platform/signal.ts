export type Disconnect = () => void;

/** A typed event for plain classes, far cheaper than a GObject signal. */
export class Signal<Args extends unknown[] = []> {
  #listeners = new Set<(...args: Args) => void>();

  connect(listener: (...args: Args) => void): Disconnect {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(...args: Args): void {
    for (const listener of [...this.#listeners]) {
      if (this.#listeners.has(listener)) listener(...args);
    }
  }
}
