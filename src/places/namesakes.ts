/** Tells places of one name apart. */
import { serverOf, withoutPassword } from '../files/identity.js';
import { displayPathOf } from '../files/labels.js';
import type Gio from '../platform/gio.js';

/** Where a folder is: the names above it, or its server, or all of its path if it has no parent. */
function namesAbove(file: Gio.File): string[] {
  return displayPathOf(file.get_parent() ?? file)
    .replace(/(?<=.)\/$/, '')
    .split('/');
}

/** For each folder, as little of its location as differs from that of all the others. */
export function distinctionsOf(files: Gio.File[]): string[] {
  const servers = files.map((file) => serverOf(withoutPassword(file.get_uri())));
  const paths = files.map(namesAbove);
  return files.map((file, at) => {
    const host = servers[at].replace(/^.*[/@]/, '');
    if (host && servers.filter((server) => server.endsWith(host)).length === 1) return host;
    const others = paths.filter((_path, other) => other !== at);
    for (let count = 1; count <= paths[at].length; count++) {
      const end = (names: string[]) => names.slice(-count).join('/');
      if (end(paths[at]) && others.every((other) => end(other) !== end(paths[at])))
        return end(paths[at]);
    }
    return displayPathOf(file);
  });
}
