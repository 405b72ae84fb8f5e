/** Runs in a process of its own. It is sent there as source text, so it may use nothing outside. */
import type GLib from 'gi://GLib';

interface Native {
  find_symbol(library: number, name: string): number;
  open(path: Uint8Array, flags: number, mode: number): number;
  close(descriptor: number): number;
  fsync(descriptor: number): number;
  syncfs(descriptor: number): number;
  rename(folder: number, from: Uint8Array, other: number, to: Uint8Array, flags: number): number;
  errno(): ArrayLike<number>;
}

/** A request is a line with a call's name and `file:` URIs. Its answer is a line with an errno. */
export function serveSystemCalls(gi: { GLib: typeof GLib; FileTreeNative: Native }): void {
  const native = gi.FileTreeNative;
  const EIO = 5;
  const EINVAL = 22;
  const AT_FDCWD = -100;
  const RENAME_NOREPLACE = 1;
  const PATH_MAX = 4096;
  // GJS passes the bytes as they are, so the NUL at their end is ours to add.
  const bytesOf = (uri: string) =>
    Uint8Array.from(`${unescape(uri.slice('file://'.length))}\0`, (byte) => byte.charCodeAt(0));
  const errorOf = (result: number) => (result < 0 ? native.errno()[0] || EIO : 0);
  // The first call of a function looks it up, which could change errno.
  native.errno();

  /** Gives a descriptor, or a negated errno. A path too long for one call is opened in parts. */
  function open(uri: string): number {
    const cut = uri.length > PATH_MAX ? uri.lastIndexOf('/', PATH_MAX) : -1;
    const descriptor = native.open(bytesOf(cut < 0 ? uri : uri.slice(0, cut)), 0, 0);
    if (descriptor < 0) return -errorOf(descriptor);
    if (cut < 0) return descriptor;
    const rest = open(`file:///proc/self/fd/${descriptor}${uri.slice(cut)}`);
    native.close(descriptor);
    return rest;
  }

  function flush(uri: string, call: 'fsync' | 'syncfs'): number {
    const descriptor = open(uri);
    if (descriptor < 0) return -descriptor;
    const error = errorOf(native[call](descriptor));
    return errorOf(native.close(descriptor)) || error;
  }

  function flushFolder(uri: string): number {
    const error = flush(uri, 'fsync');
    // Some file systems have no such call for folders.
    return error === EINVAL ? 0 : error;
  }

  const firstError = (uris: string[], call: (uri: string) => number) =>
    uris.reduce((error, uri) => error || call(uri), 0);
  const canRename = native.find_symbol(0, 'renameat2') !== 0;
  const calls: Record<string, (uris: string[]) => number> = {
    'flush-file': (uris) => firstError(uris, (uri) => flush(uri, 'fsync')),
    'flush-drive': (uris) => firstError(uris, (uri) => flush(uri, 'syncfs')),
    'flush-folder': (uris) => firstError(uris, flushFolder),
    rename: ([from, to]) =>
      canRename
        ? errorOf(native.rename(AT_FDCWD, bytesOf(from), AT_FDCWD, bytesOf(to), RENAME_NOREPLACE))
        : EINVAL,
  };

  const input = gi.GLib.IOChannel.unix_new(0);
  for (let line; (line = input.read_line()[1]);) {
    const [name, ...uris] = line.trimEnd().split(' ');
    print(calls[name](uris));
  }
}
