import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

import { _ } from '../../platform/i18n.js';
import { resourceUri } from '../../platform/installation.js';
import type { Scope } from '../../platform/scope.js';
import { MODES, type Mode } from '../../search/plan.js';
import { quoted } from '../../search/query/parse.js';
import { named, namedMenu, setStyle } from '../widgets.js';
import { newFilterPopover } from './filter-popover.js';

export class FindBar extends Gtk.Box {
  static {
    GObject.registerClass(
      {
        GTypeName: 'FileTreeFindBar',
        Template: resourceUri('ui/find/find-bar.ui'),
        Children: ['entry', 'modes', 'filters', 'note'],
      },
      this,
    );
  }

  declare readonly entry: Gtk.SearchEntry;
  declare readonly modes: Gtk.DropDown;
  declare readonly filters: Gtk.MenuButton;
  declare private readonly note: Gtk.Label;

  constructor(scope: Scope) {
    super();
    namedMenu(this.modes, _('How to Match'));
    named(this.filters.get_first_child() as Gtk.Widget, _('Filters'));
    // Building it takes as long as the rest of the bar, and most searches do without.
    this.filters.set_create_popup_func(() => {
      this.#turnIntoWords();
      if (!this.filters.popover) this.filters.set_popover(newFilterPopover(this.entry, scope));
    });
    scope.defer(() => {
      this.filters.set_create_popup_func(null);
      this.filters.set_popover(null);
    });
  }

  get mode(): Mode {
    return MODES[this.modes.get_selected()];
  }

  set mode(mode: Mode) {
    this.modes.set_selected(MODES.indexOf(mode));
  }

  /** A bar that has just been made has no place yet for the popover to point at. */
  showFilters(): void {
    this.entry.grab_focus();
    this.add_tick_callback(() => {
      if (this.filters.get_width() === 0) return true;
      this.filters.popup();
      return false;
    });
  }

  showHint(): void {
    this.entry.placeholder_text = {
      fuzzy: _('Words of a name, *.txt or size:>1M'),
      glob: _('A pattern such as *.txt'),
      regex: _('A regular expression'),
      contents: _('Text inside files'),
    }[this.mode];
    this.filters.sensitive = this.mode !== 'regex';
  }

  setNote(text: string, isProblem = false): void {
    this.note.set({ label: text, visible: text !== '' });
    this.note.set_css_classes(['caption', isProblem ? 'error' : 'dim-label']);
    setStyle(this.entry, 'error', isProblem);
  }

  /** Only the default mode has filters, and it can say what a glob or a text says. */
  #turnIntoWords(): void {
    const text = this.entry.get_text();
    if (this.mode === 'contents' && text.trim()) this.entry.set_text(`text:${quoted(text)}`);
    this.mode = 'fuzzy';
  }
}
