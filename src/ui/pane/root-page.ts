import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { TRASH_URI } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { causeOf, Explanation, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import type { FolderModel } from '../../tree/folder/folder-model.js';

export interface Page {
  icon: string;
  title: string;
  text: string;
  buttons?: [label: string, action: string][];
}

export function pageFor({ file, error, loading, totalCount, source }: FolderModel): Page {
  const name = displayNameOf(file);
  if (isIoError(error, Gio.IOErrorEnum.NOT_FOUND, Gio.IOErrorEnum.NOT_DIRECTORY)) {
    return {
      icon: 'dialog-question-symbolic',
      title: _('Folder Not Found'),
      text: format(_('“%s” is not there. It may have been moved, deleted or unmounted.'), name),
      buttons: [[_('Go to Nearest Folder'), 'win.go-nearest']],
    };
  }
  if (isIoError(error, Gio.IOErrorEnum.PERMISSION_DENIED)) {
    return {
      icon: 'file-tree-unreadable-symbolic',
      title: _('No Permission'),
      text: format(_('You are not allowed to see what “%s” holds.'), name),
      buttons: [[_('Go to Parent Folder'), 'win.go-up']],
    };
  }
  if (error instanceof Explanation) {
    return {
      icon: 'dialog-information-symbolic',
      title: _('Not Available'),
      text: error.message,
      buttons: [[_('Go to Home'), 'win.go-home']],
    };
  }
  if (error) {
    return {
      icon: 'dialog-warning-symbolic',
      title: _('Cannot Read Folder'),
      text: causeOf(error),
      buttons: [[_('Retry'), 'win.refresh']],
    };
  }
  if (loading) return { icon: 'content-loading-symbolic', title: _('Loading…'), text: '' };
  if (totalCount === 0 && file.get_uri() === TRASH_URI)
    return { icon: 'user-trash-symbolic', title: _('Trash Is Empty'), text: '' };
  if (totalCount === 0) {
    return {
      icon: 'folder-symbolic',
      title: _('Folder Is Empty'),
      text: source.access.writable
        ? _('Drop or paste files here, or right-click to make new ones.')
        : '',
    };
  }
  return {
    icon: 'view-conceal-symbolic',
    title: _('Only Hidden Files'),
    text: '',
    buttons: [[_('Show Hidden Files'), 'win.show-hidden']],
  };
}

/** Lies over a tree that has no rows, and says why. */
export class RootPage {
  #widget: Gtk.Widget | null = null;
  #shown = 'null';

  constructor(private readonly overlay: Gtk.Overlay) {}

  show(page: Page | null): void {
    if (JSON.stringify(page) === this.#shown) return;
    this.#shown = JSON.stringify(page);
    if (this.#widget) this.overlay.remove_overlay(this.#widget);
    this.#widget = page && build(page);
    if (this.#widget) this.overlay.add_overlay(this.#widget);
  }
}

function build({ icon, title, text, buttons = [] }: Page): Gtk.Widget {
  const box = new Gtk.Box({ halign: Gtk.Align.CENTER, spacing: 12 });
  for (const [label, action_name] of buttons) {
    box.append(new Gtk.Button({ label, action_name, css_classes: ['pill'] }));
  }
  return new Adw.StatusPage({
    icon_name: icon,
    title,
    description: GLib.markup_escape_text(text, -1),
    child: box,
    // So that the buttons fit a low window.
    css_classes: ['compact'],
    // Clicks and drops on an empty folder belong to the tree behind.
    can_target: buttons.length > 0,
    can_focus: buttons.length > 0,
  });
}
