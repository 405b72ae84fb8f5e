/** Dialogs lie inside their window on current libadwaita, and are windows of their own before. */
import Adw from 'gi://Adw?version=1';
import Gtk from 'gi://Gtk?version=4.0';

import { hasInlineDialogs } from './versions.js';

type Dialog = Adw.Dialog | Gtk.Window;
type Shared<A, B> = Partial<Pick<A, keyof A & keyof B>>;

export function newAlert(
  properties: Shared<Adw.AlertDialog.ConstructorProps, Adw.MessageDialog.ConstructorProps>,
): Adw.AlertDialog | Adw.MessageDialog {
  return hasInlineDialogs
    ? new Adw.AlertDialog({ ...properties, prefer_wide_layout: true })
    : new Adw.MessageDialog({ ...properties, modal: true });
}

export function newAbout(
  properties: Shared<Adw.AboutDialog.ConstructorProps, Adw.AboutWindow.ConstructorProps>,
): Dialog {
  return hasInlineDialogs ? new Adw.AboutDialog(properties) : new Adw.AboutWindow(properties);
}

/** Shows one page of rows. The size is for a window: an inline dialog finds its own. */
export function presentPage(
  page: Adw.PreferencesPage,
  parent: Gtk.Window,
  { search_enabled = false, width = 480, height = 576 },
): void {
  const common = { title: page.title, search_enabled };
  const size = { default_width: Math.min(width, parent.get_width()), default_height: height };
  const dialog = hasInlineDialogs
    ? new Adw.PreferencesDialog(common)
    : new Adw.PreferencesWindow({ ...common, ...size });
  dialog.add(page);
  // Or the first row would have the focus, and Space would flip its switch.
  page.set_focusable(true);
  page.update_property([Gtk.AccessibleProperty.LABEL], [page.title]);
  dialog.set_focus(page);
  presentOver(dialog, parent);
}

export function presentOver(dialog: Dialog, parent: Gtk.Window): void {
  if (!(dialog instanceof Gtk.Window)) return dialog.present(parent);
  dialog.set({ transient_for: parent, destroy_with_parent: true });
  // GJS frees a closed dialog late, and GTK 4.8 would then reach for a parent that is gone.
  const handler = dialog.connect('unrealize', () => {
    dialog.disconnect(handler);
    dialog.set_transient_for(null);
  });
  dialog.present();
}

/** Takes away a dialog that has not been answered. */
export function dismiss(dialog: Dialog): void {
  if (dialog instanceof Gtk.Window) dialog.destroy();
  else dialog.force_close();
}
