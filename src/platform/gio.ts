/** Import Gio from here: its asynchronous calls then return promises when given no callback. */
import Gio from 'gi://Gio';

function promisify(prototype: object, ...names: string[]): void {
  for (const name of names) Gio._promisify(prototype, name);
}

promisify(
  Gio.File.prototype,
  'append_to_async',
  'create_async',
  'delete_async',
  'enumerate_children_async',
  'find_enclosing_mount_async',
  'load_contents_async',
  'make_directory_async',
  'make_symbolic_link_async',
  'query_default_handler_async',
  'query_filesystem_info_async',
  'query_info_async',
  'read_async',
  'replace_async',
  'set_attributes_async',
  'set_display_name_async',
  'trash_async',
);
promisify(Gio.FileEnumerator.prototype, 'close_async', 'next_files_async');
promisify(Gio.InputStream.prototype, 'close_async', 'read_bytes_async', 'skip_async');
promisify(
  Gio.OutputStream.prototype,
  'close_async',
  'flush_async',
  'splice_async',
  'write_bytes_async',
);
promisify(Gio.Subprocess.prototype, 'wait_async');

export default Gio;

/** A promise for any other GIO-style pair of start and finish calls. */
export function callAsync<T>(
  start: (done: (source: unknown, result: Gio.AsyncResult) => void) => void,
  finish: (result: Gio.AsyncResult) => T,
): Promise<T> {
  return new Promise((resolve, reject) => {
    start((_source, result) => {
      try {
        resolve(finish(result));
      } catch (error) {
        reject(error);
      }
    });
  });
}
