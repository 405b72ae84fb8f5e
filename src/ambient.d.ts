import '@girs/gjs';
import '@girs/gjs/dom';
import '@girs/adw-1';
import '@girs/gio-2.0';
import '@girs/glib-2.0';
import '@girs/gobject-2.0';
import '@girs/gtk-4.0';

declare global {
  /** Filled in by build-aux/bundle.js. */
  const VERSION: string;
}
