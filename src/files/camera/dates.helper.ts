/** A process that answers each line, a URI, with when that photo or video was taken, or with `null`. */
import Gio from 'gi://Gio';

import { photoTagsOf } from './tags.js';
import { inputLines } from '../../platform/helper-io.js';

function takenOf(uri: string): number | null {
  const file = Gio.File.new_for_uri(uri);
  try {
    // Opening a pipe would wait for ever.
    const isRegular =
      file.query_file_type(Gio.FileQueryInfoFlags.NONE, null) === Gio.FileType.REGULAR;
    return (isRegular && photoTagsOf(file).taken) || null;
  } catch {
    return null;
  }
}

let count = 0;
for (const line of inputLines()) {
  print(JSON.stringify(takenOf(JSON.parse(line) as string)));
  // The collector cannot see what was read.
  if (++count % 20 === 0) imports.system.gc();
}
