import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { _ } from '../../platform/i18n.js';
import { resourceUri } from '../../platform/installation.js';
import type { Mode } from '../../search/search.js';
import { named } from '../named.js';

/** In the order of the drop-down's items. */
export const MODES: Mode[] = ['fuzzy', 'glob', 'regex', 'contents'];

export class FindBar extends Gtk.Box {
  static {
    GObject.registerClass(
      {
        GTypeName: 'FileTreeFindBar',
        Template: resourceUri('ui/find/find-bar.ui'),
        Children: ['entry', 'modes', 'note'],
      },
      this,
    );
  }

  declare readonly entry: Gtk.SearchEntry;
  declare readonly modes: Gtk.DropDown;
  declare private readonly note: Gtk.Label;

  constructor() {
    super();
    // The focus goes to the inner button. GTK 4.8 leaves that nameless, and 4.18 labels by the choice.
    for (const widget of [this.modes, this.modes.get_first_child() as Gtk.Widget])
      named(widget, _('How to Match'));
  }

  get mode(): Mode {
    return MODES[this.modes.get_selected()];
  }

  set mode(mode: Mode) {
    this.modes.set_selected(MODES.indexOf(mode));
  }

  showHint(): void {
    this.entry.placeholder_text = {
      fuzzy: _('Letters of a name or path'),
      glob: _('A pattern such as *.txt'),
      regex: _('A regular expression'),
      contents: _('Text inside files'),
    }[this.mode];
  }

  setNote(text: string): void {
    this.note.set({ label: text, visible: text !== '' });
    if (text) this.entry.add_css_class('error');
    else this.entry.remove_css_class('error');
  }
}
