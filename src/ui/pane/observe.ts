/** Ways for a part to follow what a pane shows. All end when `scope` does. */
import type Gio from '../../platform/gio.js';
import { Scope } from '../../platform/scope.js';
import type { Disconnect } from '../../platform/signal.js';
import type { FolderModel } from '../../tree/folder/folder-model.js';
import type { Pane } from './pane.js';

/** Holds `watch` for each open folder. */
export function eachOpenFolder(
  pane: Pane,
  scope: Scope,
  watch: (folder: Gio.File) => Disconnect | undefined,
): void {
  let inner = new Scope();
  function attach(): void {
    const old = inner;
    const own = (inner = new Scope(scope));
    const hold = (folder: FolderModel) => {
      const release = watch(folder.file);
      if (release) new Scope(own, folder.scope).defer(release);
    };
    for (const folder of pane.wholeTree.folders) hold(folder);
    own.listen(pane.wholeTree.folderOpened, hold);
    // Afterwards, so that what both trees share is never let go of.
    old.close();
  }
  attach();
  scope.listen(pane.rootChanged, attach);
}

/** Holds `watch` for each folder whose row is on screen. */
export function eachFolderOnScreen(
  pane: Pane,
  scope: Scope,
  watch: (uri: string) => Disconnect,
): void {
  const held = new Map<string, Disconnect>();
  scope.listen(pane.laidOut, () => {
    const uris = new Set(
      pane.view.onScreen.filter(({ isFolder }) => isFolder).map(({ uri }) => uri),
    );
    for (const [uri, release] of held) {
      if (uris.has(uri)) continue;
      release();
      held.delete(uri);
    }
    for (const uri of uris) if (!held.has(uri)) held.set(uri, watch(uri));
  });
  scope.defer(() => held.forEach((release) => release()));
  pane.view.repaint();
}
