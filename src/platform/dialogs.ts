import type Gtk from 'gi://Gtk?version=4.0';

/** Shows a dialog over `parent`. */
export function presentOver(dialog: Gtk.Window, parent: Gtk.Window): void {
  dialog.set({ transient_for: parent, destroy_with_parent: true });
  // GJS frees a closed dialog late, and GTK 4.8 would then reach for a parent that is gone.
  const handler = dialog.connect('unrealize', () => {
    dialog.disconnect(handler);
    dialog.set_transient_for(null);
  });
  dialog.present();
}
