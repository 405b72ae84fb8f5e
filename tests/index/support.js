import GLib from 'gi://GLib';

import { IndexStore } from '../../src/index/store.js';
import { Measurement } from '../../src/sizes/measurement.js';
import { fileIn, shell } from '../support/disk.js';
import { sleep } from '../support/harness.js';
import { searcher } from '../support/search.js';
import { newSettings } from '../support/settings.js';

/** As one run of the program, which keeps its index in `cache` beside the searched folders. */
export function start(context, { settings = newSettings(), limits, cache = 'cache' } = {}) {
  const store = new IndexStore(settings, fileIn(context.dir, cache), limits);
  return {
    store,
    /** One search. Its results also have what was `remembered`, or null. */
    async search(root, text, options) {
      const cleanups = [];
      let remembered = null;
      const own = { dir: `${context.dir}/${root}`, defer: (cleanup) => cleanups.push(cleanup) };
      const results = await searcher(own, store, ({ progress, matches }) => {
        if (progress.text === 'Checking for changes…')
          remembered ??= matches
            .best()
            .map(({ path }) => path)
            .sort();
      })(text, options);
      for (const cleanup of cleanups) cleanup();
      await store.settled;
      return { ...results, remembered };
    },
    /** One measurement, with the total that was `remembered`, or null. */
    async measure(root) {
      const measurement = new Measurement(fileIn(context.dir, root), store);
      let remembered = null;
      measurement.changed.connect(() => {
        if (measurement.rememberedAt !== null) remembered = measurement.total.bytes;
      });
      await measurement.finished;
      measurement.stop();
      await store.settled;
      return { measurement, remembered };
    },
  };
}

/** A folder that has only just changed gets no stamp, and would be read again whatever happened. */
export const letStampsSettle = () => sleep(50);

export const filesIn = async (dir, cache = 'cache') =>
  (await shell(dir, 'ls "$1" 2>/dev/null || true', cache)).split('\n').filter(Boolean);

/** Puts a `find` first on the path that notes the folders which it is told to list. */
export async function noteListings({ dir, defer }) {
  await shell(
    dir,
    `mkdir bin; touch listed
     cat > bin/find <<END
#!/bin/bash
case " \\$* " in *" -mindepth "*) tee -a ${dir}/listed; printf '\\\\0' >> ${dir}/listed ;; *) cat ;; esac | $(command -v find) "\\$@"
END
     chmod +x bin/find`,
  );
  const path = GLib.getenv('PATH');
  GLib.setenv('PATH', `${dir}/bin:${path}`, true);
  defer(() => GLib.setenv('PATH', path, true));
  return async () => (await shell(dir, 'sort -z listed; : > listed')).split('\0').filter(Boolean);
}
