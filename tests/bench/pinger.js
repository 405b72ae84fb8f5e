// Runs under gjs. Prints how long the program's main loop takes to answer, again and again.
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';

const name = new GLib.Variant('(s)', ['quit']);
for (;;) {
  const start = GLib.get_monotonic_time();
  const address = ['com.example.FileTree', '/com/example/FileTree', 'org.gtk.Actions', 'Describe'];
  Gio.DBus.session.call_sync(...address, name, null, Gio.DBusCallFlags.NO_AUTO_START, -1, null);
  print((GLib.get_monotonic_time() - start) / 1000);
  GLib.usleep(5000);
}
