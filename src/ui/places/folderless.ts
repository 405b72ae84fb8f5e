/** Roots that have an address and a place in the history, but are not folders. */
import { fileOf } from '../../files/file-list.js';
import { titleOfFolder } from '../../files/labels.js';
import { Explanation } from '../../platform/errors.js';
import { _, format } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { mountVirtualFolder } from '../../platform/virtual-folders.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';

/** Calls `visit` whenever a pane goes to a root that `fits`, with a scope that ends as it leaves. */
export function whileAt(
  { tabs, scope }: Workspace,
  fits: (uri: string) => boolean,
  visit: (pane: Pane, scope: Scope) => void,
): void {
  scope.listen(tabs.added, (pane) => {
    let stay: Scope | undefined;
    const follow = () => {
      stay?.close();
      if (fits(pane.folder.get_uri())) visit(pane, (stay = new Scope(pane.scope)));
    };
    pane.scope.listen(pane.rootChanged, follow);
    follow();
  });
}

/** Whatever tries to list it, search it or write to it is told why not, and GVfs is never asked. */
export function refuseAsFolder(uri: string): void {
  const root = fileOf(uri);
  const refuse = () => {
    throw new Explanation(format(_('“%s” is not a folder.'), titleOfFolder(root)));
  };
  mountVirtualFolder(root, {
    infoOf: refuse,
    itemsIn: refuse,
    sizeOf: refuse,
    copiesOf: refuse,
    putOnDisk: refuse,
  });
}
