/** Runs in a process of its own. It is sent there as source text, so it may use nothing outside. */
import type GLib from 'gi://GLib';

interface Native {
  find_symbol(library: number, name: string): number;
  open(path: Uint8Array, flags: number, mode: number): number;
  close(descriptor: number): number;
  fsync(descriptor: number): number;
  syncfs(descriptor: number): number;
  errno(): ArrayLike<number>;
}

/** A request is a line with a call's name and `file:` URIs. Its answer is a line with an errno. */
export function serveSystemCalls(gi: { GLib: typeof GLib; FileTreeNative: Native }): void {
  const native = gi.FileTreeNative;
  const [EIO, EINVAL] = [5, 22];
  // GJS passes the bytes as they are, so the NUL at their end is ours to add.
  const bytesOf = (uri: string) =>
    Uint8Array.from(`${unescape(uri.slice('file://'.length))}\0`, (byte) => byte.charCodeAt(0));
  const errorOf = (result: number) => (result < 0 ? native.errno()[0] || EIO : 0);
  // The first call of a function looks it up, which could change errno.
  native.errno();

  function flush(uri: string, call: 'fsync' | 'syncfs'): number {
    const descriptor = native.open(bytesOf(uri), 0, 0);
    if (descriptor < 0) return errorOf(descriptor);
    const error = errorOf(native[call](descriptor));
    return errorOf(native.close(descriptor)) || error;
  }

  const calls: Record<string, (uri: string) => number> = {
    'flush-file': (uri) => flush(uri, 'fsync'),
    'flush-drive': (uri) => flush(uri, 'syncfs'),
    'flush-folder': (uri) => {
      const error = flush(uri, 'fsync');
      // Some file systems have no such call for folders.
      return error === EINVAL ? 0 : error;
    },
  };

  const input = gi.GLib.IOChannel.unix_new(0);
  for (let line; (line = input.read_line()[1]);) {
    const [name, ...uris] = line.trimEnd().split(' ');
    print(uris.reduce((error, uri) => error || calls[name](uri), 0));
  }
}
