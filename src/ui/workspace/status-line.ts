import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { _ } from '../../platform/i18n.js';
import { named } from '../widgets.js';

export interface Activity {
  update(text: string): void;
  end(): void;
}

const quietLabel = () => new Gtk.Label({ ellipsize: Pango.EllipsizeMode.END, xalign: 0 });

/** The quiet line below the tree: a summary, then notes and work in progress. */
export class StatusLine extends Gtk.Box {
  static {
    GObject.registerClass({ GTypeName: 'FileTreeStatusLine', CssName: 'statusline' }, this);
  }

  #summary = quietLabel();

  constructor() {
    super();
    this.#summary.set_hexpand(true);
    this.append(this.#summary);
  }

  setSummary(text: string): void {
    if (this.#summary.get_text() !== text) this.#summary.set_text(text);
  }

  /** Returns what sets the note's text. An empty note takes no room. */
  addNote(): (text: string) => void {
    let label: Gtk.Label | undefined;
    let shown = '';
    return (text) => {
      if (text === shown) return;
      shown = text;
      if (!label) this.append((label = quietLabel()));
      label.set({ label: text, visible: text !== '' });
    };
  }

  /** Shows long work, with a button that stops it. */
  begin(text: string, stop: () => void): Activity {
    const label = quietLabel();
    const button = new Gtk.Button({
      icon_name: 'process-stop-symbolic',
      tooltip_text: _('Stop'),
      css_classes: ['flat', 'circular'],
      focus_on_click: false,
    });
    named(button, _('Stop'));
    const handler = button.connect('clicked', stop);
    const box = new Gtk.Box({ spacing: 6 });
    for (const child of [new Gtk.Spinner({ spinning: true }), label, button]) box.append(child);
    label.set_text(text);
    this.append(box);
    return {
      update: (next) => label.set_text(next),
      end: () => {
        if (!box.get_parent()) return;
        button.disconnect(handler);
        this.remove(box);
      },
    };
  }
}
