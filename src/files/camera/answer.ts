/** The helper's side of `ask.ts`. It blocks. */
import Gio from 'gi://Gio';

import { inputLines } from '../../platform/helper-io.js';

/** Answers each line, a URI, with what `read` finds in that file, or with `null`. */
export function answerEach(read: (file: Gio.File) => unknown): void {
  function answerFor(file: Gio.File): unknown {
    try {
      // Opening a pipe would wait for ever.
      const type = file.query_file_type(Gio.FileQueryInfoFlags.NONE, null);
      return (type === Gio.FileType.REGULAR && read(file)) || null;
    } catch {
      return null;
    }
  }

  let count = 0;
  for (const line of inputLines()) {
    const started = Date.now();
    print(JSON.stringify(answerFor(Gio.File.new_for_uri(JSON.parse(line) as string))));
    // The collector cannot see what was read, and a file that took long was read far.
    if (++count % 20 === 0 || Date.now() - started > 50) imports.system.gc();
  }
}
