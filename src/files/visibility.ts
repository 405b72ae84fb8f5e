/** In a Flatpak, some paths are missing and others hold the sandbox's files, not the computer's. */
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { APP_ID } from '../platform/installation.js';
import { grantedFilesystems, hostFolder, inFlatpak } from '../platform/sandbox.js';
import { linkedTopFolders } from '../platform/sandbox.js';
import { fileAt, isLocal, localPathOf } from './identity.js';
import { idFromText, printable, textOf, type NameId } from './names.js';
import { resolvedPathOf } from './path-resolver.js';

/**
 * `shared`: as on the computer. `withheld`: the user could grant it. `moved`: the computer's is
 * below /run/host. `replaced`: Flatpak never shares it. `top`: the sandbox's own `/`.
 */
export type SandboxAccess = 'shared' | 'withheld' | 'moved' | 'replaced' | 'top';

const MOVED = ['/bin', '/etc', '/lib', '/lib32', '/lib64', '/sbin', '/usr'];
const REPLACED = ['/.flatpak-info', '/app', '/dev', '/proc', '/run', '/sys'];
const NOT_IN_HOST = ['/boot', '/efi', '/root', '/tmp', '/var'];

/** What a sandbox with these grants sees. The rule for the nearest folder above a path decides. */
export class Visibility {
  #rules = new Map<NameId, SandboxAccess>();

  constructor(grants: string[], linkedFolders: string[] = []) {
    const names = grants.map((grant) => grant.replace(/:(ro|rw|create)$/, ''));
    const host = names.includes('host');
    const mayRead = (part: string) => (host || names.includes(part) ? 'moved' : 'replaced');

    this.#set(host ? 'shared' : 'withheld', ['/', '/run/media', ...linkedFolders]);
    this.#set('replaced', REPLACED);
    for (const path of MOVED) this.#set(mayRead(path === '/etc' ? 'host-etc' : 'host-os'), [path]);
    this.#set('withheld', [...NOT_IN_HOST, '~/.var/app', 'xdg-data/flatpak']);
    // The document portal's files are ones that the user has handed over.
    this.#set('shared', [`~/.var/app/${APP_ID}`, 'xdg-run/doc', '/run/flatpak/doc', '/run/host']);
    this.#set('shared', names);
    this.#set(
      'withheld',
      names.filter((name) => name.startsWith('!')).map((name) => name.slice(1)),
    );
  }

  /** Takes paths as Flatpak writes them, and skips what is not a path. */
  #set(access: SandboxAccess, places: string[]): void {
    for (const place of places) {
      const [first, ...rest] = place.split('/');
      const base = first === '' ? '' : hostFolder(first);
      if (base === null) continue;
      this.#rules.set(idFromText([base, ...rest].join('/').replace(/\/$/, '')), access);
    }
  }

  of(path: NameId): SandboxAccess {
    if (path === '/') return 'top';
    for (let above = path; ; above = above.slice(0, above.lastIndexOf('/'))) {
      const access = this.#rules.get(above);
      if (access) return access;
    }
  }

  explain(path: NameId): string | null {
    const shown = printable(textOf(path));
    switch (this.of(path)) {
      case 'shared':
        return null;
      case 'top':
        return _(
          'The Flatpak sandbox has a top folder of its own. Go to Home or a drive, or enter a location such as /mnt.',
        );
      case 'moved':
        return format(
          _('The Flatpak sandbox has its own “%s”. This computer’s is at “%s”.'),
          shown,
          `/run/host${shown}`,
        );
      case 'replaced':
        return format(_('The Flatpak sandbox cannot show this computer’s “%s”.'), shown);
      case 'withheld':
        return format(
          _('“%s” is not shared with the Flatpak sandbox. “flatpak override” can give access.'),
          shown,
        );
    }
  }
}

let visibility: Visibility | undefined;

/** Why the sandbox cannot show the file as it is on the computer; null if it can. */
export function explainUnseen(file: Gio.File): string | null {
  const path = inFlatpak ? localPathOf(file) : null;
  if (path === null) return null;
  visibility ??= new Visibility(grantedFilesystems(), linkedTopFolders());
  return visibility.explain(path);
}

/** The same for a folder that links may lead to: `~/docs` could be the sandbox's `/usr/share`. */
export async function explainUnseenThroughLinks(
  folder: Gio.File,
  cancellable: Gio.Cancellable | null,
): Promise<string | null> {
  const direct = explainUnseen(folder);
  if (direct !== null || !inFlatpak || !isLocal(folder)) return direct;
  return explainUnseen(fileAt(await resolvedPathOf(folder, cancellable)));
}
