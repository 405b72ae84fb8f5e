/** The functions of FileTreeNative-1.gir. The program works without them, only less well. */
import GLib from 'gi://GLib';

import type Gio from './gio.js';

interface Native {
  current(): number;
  native(context: number): number;
  collect_in_one_go(native: number): void;
  prepare_collection(native: number): void;
  collect(native: number, options: number, reason: number): void;
  trim_heap(pad: number): number;
  control_file(descriptor: number, command: number, value: number): number;
}

/** `JS::GCOptions::Shrink` and `JS::GCReason::API`. */
const [SHRINK, ASKED] = [1, 0];
const F_SETPIPE_SZ = 1031;
/** The most that Linux grants an ordinary user. */
const WIDE_PIPE = 1 << 20;

function attempt(purpose: string, use: (native: Native) => void): void {
  try {
    use((imports.gi as unknown as { FileTreeNative: Native }).FileTreeNative);
  } catch (error) {
    console.debug(`Cannot ${purpose}: ${error}`);
  }
}

/**
 * Turns incremental garbage collection off. When one of its slices ends while sweeping, GJS drops
 * every callback until the next slice, which then never comes: the program hangs for good. Some
 * ten thousand dead `Gio.File`s are enough.
 */
export function collectInOneGo(): void {
  attempt('turn incremental collection off', (native) =>
    native.collect_in_one_go(native.native(native.current())),
  );
}

/** Collects compiled code too. It remembers objects that it has met, whole windows among them. */
export function collectDeeply(): void {
  attempt('collect compiled code', (native) => {
    const context = native.native(native.current());
    native.prepare_collection(context);
    native.collect(context, SHRINK, ASKED);
  });
}

/** Lets the program at the other end work on while we draw a frame. */
export function widenPipe(pipe: Gio.InputStream): void {
  const { fd } = pipe as Gio.InputStream & { fd: number };
  attempt('widen a pipe', (native) => native.control_file(fd, F_SETPIPE_SZ, WIDE_PIPE));
}

/** Gives freed memory back to the system. The C library would keep it for good. */
export function trimHeap(): void {
  attempt('give memory back', (native) => native.trim_heap(0));
}

/** The launcher puts our folder first in this path. The programs that we start get the user's own. */
export function restoreTypelibPath(): void {
  const inherited = GLib.getenv('GI_TYPELIB_PATH')?.split(':').slice(1).join(':');
  if (inherited) GLib.setenv('GI_TYPELIB_PATH', inherited, true);
  else GLib.unsetenv('GI_TYPELIB_PATH');
}
