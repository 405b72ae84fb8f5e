import { orElse } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { localPathOf } from '../identity.js';
import type { NameId } from '../names.js';
import { PathResolver } from '../path-resolver.js';

/** A local folder's path as the table of mounts would have it; its own if it cannot be reached. */
export async function resolvedPathOf(
  folder: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<NameId> {
  const { file } = await new PathResolver(cancellable)
    .ofTarget(folder)
    .catch(orElse({ file: folder }));
  return localPathOf(file) ?? '';
}
