import { parentUri } from './identity.js';
import type { Move } from './watcher.js';

/**
 * Gives what tells where a URI lies after some moves. Those that follow one another within a folder
 * count as made at once, as when two names are swapped.
 */
export function relocator(moves: Move[]): (uri: string) => string {
  const groups: { parent: string; targets: Map<string, string> }[] = [];
  for (const { from, to } of moves) {
    const uri = from.get_uri();
    const parent = parentUri(uri);
    if (groups.at(-1)?.parent !== parent) groups.push({ parent, targets: new Map() });
    groups[groups.length - 1].targets.set(uri, to.get_uri());
  }
  return (uri) => {
    for (const { parent, targets } of groups) {
      if (!uri.startsWith(`${parent}/`)) continue;
      const end = `${uri}/`.indexOf('/', parent.length + 1);
      const target = targets.get(uri.slice(0, end));
      if (target) uri = target + uri.slice(end);
    }
    return uri;
  };
}
