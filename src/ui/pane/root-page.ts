import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { displayNameOf, TRASH_URI } from '../../files/identity.js';
import { causeOf, Explanation, isIoError } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import type { Folder } from '../../tree/folder.js';
import type { Pane } from './pane.js';

export interface Page {
  icon: string;
  title: string;
  text: string;
  buttons?: [label: string, action: string][];
}

function pageFor({ file, error, loading, table, access }: Folder): Page {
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
  if (table.size === 0 && file.get_uri() === TRASH_URI)
    return { icon: 'user-trash-symbolic', title: _('Trash Is Empty'), text: '' };
  if (table.size === 0) {
    return {
      icon: 'folder-symbolic',
      title: _('Folder Is Empty'),
      text: access.writable ? _('Drop or paste files here, or right-click to make new ones.') : '',
    };
  }
  return {
    icon: 'view-conceal-symbolic',
    title: _('Only Hidden Files'),
    text: '',
    buttons: [[_('Show Hidden Files'), 'win.show-hidden']],
  };
}

/** Says why a pane has no rows. A narrowed tree has its own reason, in `pane.emptyPage`. */
export function addRootPage(pane: Pane): void {
  let widget: Gtk.Widget | null = null;
  let shown = '';

  function update(): void {
    const { folder, isSlow } = pane.tree.root;
    const empty = folder.rows.length === 0 && (!folder.loading || isSlow);
    const page = empty
      ? pane.isNarrowed
        ? pane.emptyPage
        : (pane.rootPage ?? pageFor(folder))
      : null;
    if (JSON.stringify(page) === shown) return;
    shown = JSON.stringify(page);
    if (widget) pane.overlay.remove_overlay(widget);
    widget = page && build(page);
    if (widget) pane.overlay.add_overlay(widget);
  }

  pane.scope.listen(pane.updated, update);
  update();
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
