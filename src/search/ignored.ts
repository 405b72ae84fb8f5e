import type Gio from '../platform/gio.js';
import { runGit } from '../platform/git-command.js';

/**
 * What git ignores below a folder, as lossless paths; a folder's ends in a slash. Null outside a
 * repository, and inside an ignored folder, where someone who searches means to find things.
 */
export async function ignoredBelow(
  folder: Gio.File,
  cancellable: Gio.Cancellable,
): Promise<string[] | null> {
  const { status, output } = await runGit(
    ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'],
    { folder, cancellable },
  );
  const paths = output.split('\0').slice(0, -1);
  return status === 0 && !paths.includes('./') ? paths : null;
}
