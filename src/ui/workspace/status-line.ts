import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { _, SEPARATOR } from '../../platform/i18n.js';
import { named } from '../widgets.js';

export interface Activity {
  update(text: string): void;
  end(): void;
}

/** A phrase of up to so many characters, such as “3 hidden”, stays on one line. */
const SHORT_PHRASE = 14;

/** It wraps when the line is full, so that no word is lost. */
const quietLabel = () =>
  new Gtk.Label({
    wrap: true,
    wrap_mode: Pango.WrapMode.WORD_CHAR,
    // Or current GTK gives the notes the least width that they can do with.
    natural_wrap_mode: Gtk.NaturalWrapMode.NONE,
    xalign: 0,
  });

function write(label: Gtk.Label, text: string): void {
  if (label.get_text() === text) return;
  const attributes = new Pango.AttrList();
  attributes.insert(Pango.attr_insert_hyphens_new(false));
  const bytesIn = (part: string) => new TextEncoder().encode(part).length;
  let start = 0;
  for (const phrase of text.split(SEPARATOR)) {
    const end = start + bytesIn(phrase + SEPARATOR.trimEnd());
    if (phrase.length <= SHORT_PHRASE) {
      const unbroken = Pango.attr_allow_breaks_new(false);
      unbroken.start_index = start;
      unbroken.end_index = end;
      attributes.insert(unbroken);
    }
    start += bytesIn(phrase + SEPARATOR);
  }
  label.set_text(text);
  label.set_attributes(attributes);
}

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
    write(this.#summary, text);
  }

  /** Returns what sets the note's text. An empty note takes no room. */
  addNote(): (text: string) => void {
    let label: Gtk.Label | undefined;
    let shown = '';
    return (text) => {
      if (text === shown) return;
      shown = text;
      if (!label) this.append((label = quietLabel()));
      write(label, text);
      label.set_visible(text !== '');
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
      valign: Gtk.Align.CENTER,
    });
    named(button, _('Stop'));
    const handler = button.connect('clicked', stop);
    const box = new Gtk.Box({ spacing: 6 });
    for (const child of [new Gtk.Spinner({ spinning: true }), label, button]) box.append(child);
    write(label, text);
    this.append(box);
    return {
      update: (next) => write(label, next),
      end: () => {
        if (!box.get_parent()) return;
        button.disconnect(handler);
        this.remove(box);
      },
    };
  }
}
