import Gtk from 'gi://Gtk?version=4.0';

import { Timer } from '../../platform/schedule.js';
import type { Workspace } from './workspace.js';

const TREE_SHARE = 0.55;

/** The room beside the tree, or below it in a narrow window. The map and the preview share it. */
export class SidePanel {
  #inner = new Gtk.Paned();
  #share = TREE_SHARE;
  #room = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly paned: Gtk.Paned,
  ) {
    const { scope } = workspace;
    const rearrange = new Timer(() => this.#arrange(), scope);
    scope.listen(workspace.narrownessChanged, () => rearrange.start(0));
    scope.connect(paned, 'notify::max-position', () => paned.end_child && rearrange.start(0));
    scope.connect(paned, 'notify::position', () => {
      const wasDragged = this.#room === this.#length && this.#room > 0 && !rearrange.running;
      if (wasDragged) this.#share = Math.max(0.2, Math.min(0.9, paned.position / this.#room));
    });
  }

  show(slot: 'map' | 'preview', widget: Gtk.Widget | null): void {
    const inner = this.#inner;
    const { paned } = this;
    if (widget === (slot === 'map' ? inner.get_start_child() : inner.get_end_child())) return;
    if (slot === 'map') inner.set_start_child(widget);
    else inner.set_end_child(widget);
    paned.set_end_child(inner.get_start_child() || inner.get_end_child() ? inner : null);
    this.#arrange();
  }

  get #length(): number {
    return this.workspace.isNarrow ? this.paned.get_height() : this.paned.get_width();
  }

  /** The tree keeps its share of the room, whatever the window and the sidebar do. */
  #arrange(): void {
    const { paned } = this;
    const { isNarrow, window } = this.workspace;
    const { HORIZONTAL, VERTICAL } = Gtk.Orientation;
    paned.set_orientation(isNarrow ? VERTICAL : HORIZONTAL);
    this.#room = this.#length;
    paned.set_position((this.#room || window.default_width) * this.#share);
    this.#inner.set_orientation(isNarrow ? HORIZONTAL : VERTICAL);
    const across = isNarrow ? paned.get_width() : paned.get_height();
    this.#inner.set_position((across || window.default_height) / 2);
  }
}
