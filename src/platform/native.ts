/**
 * The functions of FileTreeNative-1.gir. Newer GJS aborts on a call whose symbol is missing, and
 * `try` does not help, so those that some systems lack are looked up first.
 */
import type Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import System from 'system';

interface Native {
  find_symbol(library: number, name: string): number;
  open_library(name: string, flags: number): number;
  replace(
    regex: GLib.Regex,
    text: string,
    length: -1,
    start: 0,
    replacement: string,
    flags: 0,
  ): string;
  set_name(info: Gio.FileInfo, name: Uint8Array): void;
  current(): number;
  native(context: number): number;
  collect_in_one_go(native: number): void;
  trim_heap(pad: number): number;
  control_file(descriptor: number, command: number, value: number): number;
}

const RTLD_DEFAULT = 0;
const RTLD_LAZY = 1;
const F_SETPIPE_SZ = 1031;
/** The most that Linux grants an ordinary user. */
const WIDE_PIPE = 1 << 20;

const native = (imports.gi as unknown as { FileTreeNative: Native }).FileTreeNative;

// The launcher puts our folder first in this path.
const [ours, ...inherited] = (GLib.getenv('GI_TYPELIB_PATH') ?? '').split(':');
export const TYPELIB_FOLDER = ours;

/** Among all that is loaded, or in one library and those that it loads. */
export const hasSymbol = (name: string, library?: string) =>
  native.find_symbol(library ? native.open_library(library, RTLD_LAZY) : RTLD_DEFAULT, name) !== 0;

export const hasLibrary = (name: string) => native.open_library(name, RTLD_LAZY) !== 0;

/**
 * Before GJS 1.82, a slice of incremental garbage collection that ends while sweeping makes GJS
 * drop every callback until the next slice, which never comes. Some ten thousand dead `Gio.File`s
 * are enough. Only a private function of the engine turns that kind of collection off. Tells
 * whether it did so.
 */
export function avoidCollectorHang(): boolean {
  if (System.version >= 18200 || !hasSymbol('_ZN2JS20DisableIncrementalGCEP9JSContext'))
    return false;
  native.collect_in_one_go(native.native(native.current()));
  return true;
}

/** GLib's own typelib declares the text of `g_regex_replace` as a list of strings. */
export function replaceMatches(regex: GLib.Regex, text: string, replacement: string): string {
  return native.replace(regex, text, -1, 0, replacement, 0);
}

/** GJS could set only a name that is UTF-8. The bytes end with a NUL. */
export const setFileName = (info: Gio.FileInfo, name: Uint8Array) => native.set_name(info, name);

/** Lets the program at the other end work on while we draw a frame. */
export function widenPipe(descriptor: number): void {
  native.control_file(descriptor, F_SETPIPE_SZ, WIDE_PIPE);
}

/** Gives freed memory back to the system, which glibc would keep. Tells whether there was any. */
export function trimHeap(): boolean {
  return hasSymbol('malloc_trim') && native.trim_heap(0) === 1;
}

/** The programs that we start get the user's own path. */
export function restoreTypelibPath(): void {
  if (inherited.length > 0) GLib.setenv('GI_TYPELIB_PATH', inherited.join(':'), true);
  else GLib.unsetenv('GI_TYPELIB_PATH');
}
