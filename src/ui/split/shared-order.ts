/** Gives two compared panes one view and one order. */
import { queryIfPresent } from '../../files/details.js';
import { pathBelowUri } from '../../files/identity.js';
import type Gio from '../../platform/gio.js';
import type { Scope } from '../../platform/scope.js';
import { sortAttributeOf, type SortAttribute } from '../../tree/sort-and-filter.js';
import type { Pane } from '../pane/pane.js';
import type { RowPairs } from './row-pairs.js';

const AT_ONCE = 200;

/** An attribute whose value for each row is that of the file which `leaderOf` gives for its URI. */
function readFrom(attribute: SortAttribute, leaderOf: (uri: string) => Gio.File): SortAttribute {
  return {
    ...attribute,
    name: 'file-tree::shared',
    async read(uris, cancellable, onFile) {
      if (attribute.read) {
        const leaders = uris.map((uri) => leaderOf(uri).get_uri());
        return attribute.read(leaders, cancellable, onFile);
      }
      const valueOf = async (uri: string) => {
        const info = await queryIfPresent(leaderOf(uri), cancellable);
        onFile();
        return info?.get_attribute_as_string(attribute.name) ?? '';
      };
      const values: string[] = [];
      for (let start = 0; start < uris.length; start += AT_ONCE)
        values.push(...(await Promise.all(uris.slice(start, start + AT_ONCE).map(valueOf))));
      return values;
    },
  };
}

/** Until `scope` ends, both look as the first one's folder does, and a change in either counts. */
export function shareViewAndOrder(panes: Pane[], pairs: () => RowPairs, scope: Scope): void {
  const roots = panes.map(({ folder }) => folder.get_uri());
  const second = panes[1];
  second.options.setFolder(roots[0]);
  let shared = '';

  function follow({ ordering: { order } }: Pane): void {
    if (JSON.stringify(order) === shared) return;
    shared = JSON.stringify(order);
    // What was measured of one side's folders says nothing of the other's.
    const unmeasured = { ...order, folderSize: undefined, change: undefined, used: undefined };
    const own = sortAttributeOf({ ...unmeasured, showHidden: true });
    panes.forEach((pane, side) => {
      const leaderOf = (uri: string) => pairs().leading(side, pathBelowUri(roots[side], uri) ?? '');
      pane.sharedOrder = { ...unmeasured, attribute: own ? readFrom(own, leaderOf) : undefined };
      pane.sortAgain();
    });
  }

  follow(panes[0]);
  scope.defer(() => {
    for (const pane of panes) pane.sharedOrder = null;
    if (!second.scope.closed) second.options.setFolder(second.folder.get_uri());
    for (const pane of panes) if (!pane.scope.closed) pane.sortAgain();
  });
  for (const pane of panes) scope.listen(pane.ordering.changed, () => follow(pane));
}
