const COMPLAINT = /-(CRITICAL|WARNING|ERROR) \*\*|JS ERROR|JS WARNING|\*\* \(.*(CRITICAL|WARNING)/;

/** GTK 4.24 says this of any program's popover on an X server that has no compositor. */
const POPOVER_FRAME =
  /Gdk-WARNING .* gdk_frame_timings_submitted\(\) called on submitted frame\.$/gm;
/** GTK 4.24 rarely says this of its own animated icons, whose time we never set. */
const ICON_CLOCK = /Gtk-WARNING .* gtk_svg_advance: time went backward/g;

/** Whether output fails a test even when its assertions hold. */
export const hasComplaint = (output) =>
  COMPLAINT.test(output.replace(POPOVER_FRAME, '').replace(ICON_CLOCK, ''));

/** When closing a file fails, GIO closes it a second time, and GLib 2.76 and later then say so. */
export const withoutFailedCloses = (output) =>
  output.replace(/^.*GLib-CRITICAL .* g_close\(fd:\d+\) failed with EBADF.*\n+/gm, '');
