/** Everything that differs between the versions of GTK, GLib and GJS that we run on. */
import Adw from 'gi://Adw?version=1';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

import { withoutAnimation } from './animation.js';
import { collectSoon } from './collector.js';
import type Gio from './gio.js';
import type { Scope } from './scope.js';

/** Whether a `Gtk.TreeExpander` can be told to make no widgets for its indentation. */
export const canSkipIndent = Gtk.get_minor_version() >= 10;

/**
 * When a removal begins above the rows that have widgets and reaches them, GTK 4.8 keeps some of
 * the removed rows' widgets, and shows them in the place of others.
 */
export const listsKeepDeadRows = Gtk.get_minor_version() < 18;

/** GTK before 4.18 describes `Gdk.Drop.read_finish` wrongly, so that GJS frees a string it does not own. */
export const dropsHaveStreams = Gtk.get_minor_version() >= 18;

/** `Adw.Dialog` came with libadwaita 1.5, but 1.7 is the oldest on which we test it. */
export const hasInlineDialogs = Adw.get_minor_version() >= 7;

export const hasShortcutsDialog = Adw.get_minor_version() >= 8;

/** GNOME Text Editor 48, which came with libadwaita 1.7, does. To 43, `+12` is a file's name. */
export const textEditorTakesLine = Adw.get_minor_version() >= 7;

/** Whether GIO and GVfs heed the mount option `x-gvfs-trash`. */
export const knowsTrashOption = GLib.check_version(2, 82, 0) === null;

/** Lets a second `file-tree` exit. It waits until its command line is done with, or freed. */
export function releaseCaller(commandLine: Gio.ApplicationCommandLine): void {
  if (GLib.check_version(2, 80, 0) === null) return commandLine.done();
  collectSoon();
}

/**
 * GTK 4.10 and later miss the release of a mouse's side button, and give the next click to the widget that
 * it was pressed on. A popover takes the pointer from that widget, even if it is never drawn.
 */
export function releasePointer(parent: Gtk.Widget): void {
  if (Gtk.get_minor_version() < 10) return;
  const popover = new Gtk.Popover({ opacity: 0 });
  popover.set_parent(parent);
  popover.popup();
  popover.unparent();
}

/**
 * They miss the release that ends a drag too, so that the first click on a question about the drop
 * is lost. No popover can open just then, but an insensitive widget also gives the pointer up.
 */
export function releaseDragSource(source: Gtk.Widget): void {
  if (Gtk.get_minor_version() < 10) return;
  const focus = source.get_root()?.get_focus();
  source.set_sensitive(false);
  source.set_sensitive(true);
  if (focus?.is_ancestor(source)) focus.grab_focus();
}

/** libadwaita 1.2 can crash if a toast is dismissed while it slides in, so there it just appears. */
export function addToast(overlay: Adw.ToastOverlay, toast: Adw.Toast): void {
  if (Adw.get_minor_version() < 7) withoutAnimation(overlay, () => overlay.add_toast(toast));
  else overlay.add_toast(toast);
}

/** Has a screen reader say something that has no focus. GTK can from 4.14 on. */
export function announce(widget: Gtk.Widget, text: string): void {
  if (text && Gtk.get_minor_version() >= 14)
    (widget.get_root() as Gtk.Window | null)?.announce(
      text,
      Gtk.AccessibleAnnouncementPriority.MEDIUM,
    );
}

/** An inline dialog appears after its field has taken the focus, and screen readers then hear of neither. */
export function focusField(field: Gtk.Editable, scope: Scope): void {
  field.grab_focus();
  if (!hasInlineDialogs) return;
  scope.connect(field, 'map', () => {
    const root = field.get_root();
    const focus = field.get_root()?.get_focus();
    if (!focus?.is_ancestor(field)) return;
    // We and then the dialog give it the focus, which selects the letters typed so far.
    const [, start, end] = field.get_selection_bounds();
    void Promise.resolve().then(() => scope.closed || field.select_region(start, end));
    root?.set_focus(null);
    root?.set_focus(focus);
  });
}
