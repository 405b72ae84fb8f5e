import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import { alignable } from '../direction.js';
import { Memo, type Cell, type Placement } from './cell.js';
import { emblemFor, iconFor } from './icons.js';
import type { Look } from './look.js';

/** Pixels per level; tree.css draws its guides at the same pitch. */
export const INDENT = 16;

const PLAIN = Gtk.AccessibleRole.PRESENTATION;

/** Guides, expander, icon, name and notes. */
export class NameCell implements Cell {
  readonly widget = new Gtk.Box();
  readonly expander = new Gtk.TreeExpander({
    focusable: false,
    indent_for_icon: false,
    hexpand: true,
  });
  /** For the row widget around it. */
  readonly rowMemo = new Memo();
  #content = new Content();
  #memo = new Memo();
  #guides: Gtk.Widget | null = null;

  constructor() {
    this.expander.set_child(this.#content.box);
    this.widget.append(this.expander);
  }

  get label(): Gtk.Label {
    return this.#content.label;
  }

  paint(look: Look, { row, indent }: Placement): void {
    this.#memo.set('row', row, () => this.expander.set_list_row(row));
    this.#memo.style(this.expander, 'leaf', !look.entry.isFolder);
    if (indent > 0 && !this.#guides) {
      this.#guides = new Gtk.Box({ css_name: 'guides' });
      this.widget.prepend(this.#guides);
    }
    this.indentBy(indent);
    this.#content.paint(look);
  }

  indentBy(levels: number): void {
    this.#memo.set('indent', levels, () => this.#guides?.set_size_request(levels * INDENT, -1));
  }

  clear(): void {
    this.indentBy(0);
    this.#memo.set('row', null, () => this.expander.set_list_row(null));
    this.#content.stop();
  }
}

class Content {
  readonly box = new Gtk.Box({ css_name: 'name' });
  readonly label = new Gtk.Label({
    ellipsize: Pango.EllipsizeMode.MIDDLE,
    xalign: 0,
    single_line_mode: true,
  });
  #icon = new Gtk.Image({ accessible_role: PLAIN });
  #memo = new Memo();
  #emblem?: Gtk.Image;
  #spinner?: Gtk.Spinner;
  #note?: Gtk.Inscription;
  #badge?: Gtk.Label;

  constructor() {
    this.box.append(this.#icon);
    this.box.append(this.label);
  }

  stop(): void {
    this.#spin(false);
  }

  paint({ entry, details, busy, note, highlights, badge, dimmed }: Look): void {
    const memo = this.#memo;
    memo.set('icon', details ?? entry, () => this.#icon.set_from_gicon(iconFor(entry, details)));
    memo.set('name', `${highlights.join()}/${entry.name}`, () => {
      if (highlights.length > 0) this.label.set_markup(highlighted(entry.name, highlights));
      else this.label.set_text(entry.name);
    });
    memo.style(this.box, 'dimmed', dimmed);
    this.#spin(busy);

    memo.set('emblem', emblemFor(details), (icon_name) => {
      if (icon_name)
        this.#emblem ??= this.#add(
          new Gtk.Image({ css_classes: ['emblem'], accessible_role: PLAIN }),
          this.label,
        );
      this.#emblem?.set({ icon_name, visible: icon_name !== null });
    });
    memo.set('note', note, (text) => {
      // An inscription asks for no width, so the name never yields to it.
      if (text) {
        this.#note ??= this.#add(
          new Gtk.Inscription({
            hexpand: true,
            // Given the row's height, it would wrap.
            valign: Gtk.Align.CENTER,
            min_chars: 0,
            css_classes: ['secondary'],
            text_overflow: Gtk.InscriptionOverflow.ELLIPSIZE_END,
          }),
          this.#badge ? this.#badge.get_prev_sibling() : this.box.get_last_child(),
        );
      }
      this.#note?.set({ text: alignable(text), visible: text !== '' });
    });
    memo.set('badge', badge?.label ?? '', (label) => {
      if (badge)
        this.#badge ??= this.#add(
          new Gtk.Label({ halign: Gtk.Align.END }),
          this.box.get_last_child(),
        );
      this.#badge?.set({
        label: badge?.letter ?? '',
        visible: badge !== null,
        tooltip_text: label,
      });
      this.#badge?.set_css_classes(badge ? ['badge', badge.style] : []);
      this.#badge?.update_property([Gtk.AccessibleProperty.LABEL], [label]);
    });
    if (badge) memo.set('badge expands', !note, (expands) => this.#badge?.set_hexpand(expands));
  }

  #spin(busy: boolean): void {
    this.#memo.set('busy', busy, () => {
      if (busy)
        this.#spinner ??= this.#add(new Gtk.Spinner({ valign: Gtk.Align.CENTER }), this.label);
      this.#spinner?.set({ spinning: busy, visible: busy });
    });
  }

  #add<T extends Gtk.Widget>(widget: T, after: Gtk.Widget | null): T {
    this.box.insert_child_after(widget, after);
    return widget;
  }
}

function highlighted(name: string, ranges: Look['highlights']): string {
  const part = (start: number, end?: number) => GLib.markup_escape_text(name.slice(start, end), -1);
  let [markup, done] = ['', 0];
  for (const [start, end] of ranges) {
    markup += `${part(done, start)}<b><u>${part(start, end)}</u></b>`;
    done = end;
  }
  return markup + part(done);
}
