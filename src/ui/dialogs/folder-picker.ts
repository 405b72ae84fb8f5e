/** Chooses a folder: one used before, a bookmark, a drive, one below the root or Home, or a typed path. */
import { foldersAbove, homeFolder, withoutPassword } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { foldText } from '../../files/order.js';
import { Completer, parseLocation } from '../../files/typed-location.js';
import { statTarget } from '../../operations/disk/disk.js';
import { Bookmarks } from '../../places/bookmarks.js';
import { inBackground } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { requestFor } from '../../search/plan.js';
import { pick, type Offer, type Option } from './picker.js';
import type { Workspace } from '../workspace/workspace.js';
import { optionFor, SearchOffers } from './search-offers.js';

const MAX_RECENT = 10;

export const isFolder = (file: Gio.File) =>
  statTarget(file).then(
    ({ kind }) => kind === 'folder',
    () => false,
  );

async function offerPath(text: string, base: Gio.File, offer: Offer<Gio.File>, scope: Scope) {
  const typed = parseLocation(text, base);
  offer((await isFolder(typed)) ? [optionFor(typed)] : [], false);
  const completions = await new Completer(base, scope.cancellable).complete(text);
  const folders = completions.filter((each) => each.endsWith('/'));
  offer(
    folders.map((each) => optionFor(parseLocation(each, base))),
    true,
  );
}

/**
 * With `remembers`, it comes first the next time. Folders in `except` are not offered, nor are those
 * inside them. `other` is not offered either, but those inside it are.
 */
export async function pickFolder(
  workspace: Workspace,
  wording: { heading: string; verb: string },
  { remembers = true, except = [] as Gio.File[], other = null as Gio.File | null } = {},
): Promise<Gio.File | null> {
  const { settings, pane } = workspace;
  const recent = settings.get_strv('recent-targets');
  const root = pane.folder;
  const home = homeFolder();
  const known = new Bookmarks()
    .list()
    .catch(() => [])
    .then(async (bookmarks) => {
      const all = [
        ...recent.map((uri) => Gio.File.new_for_uri(uri)),
        root,
        ...bookmarks.map(({ file }) => file),
        ...Gio.VolumeMonitor.get()
          .get_mounts()
          .filter((mount) => !mount.is_shadowed())
          .map((mount) => mount.get_root()),
        home,
      ];
      // A server is not asked, since it may take long to answer.
      const exist = await Promise.all(all.map((file) => !file.is_native() || isFolder(file)));
      return all.filter((_file, at) => exist[at]).map(optionFor);
    });
  const offers = new SearchOffers(workspace);

  async function search(text: string, offer: Offer<Gio.File>, scope: Scope): Promise<void> {
    if (/^(~|\.{0,2}\/|\w+:\/)/.test(text)) return offerPath(text, root, offer, scope);
    const words = foldText(text).split(/\s+/).filter(Boolean);
    const fits = ({ title, detail }: Option<Gio.File>) =>
      words.every((word) => foldText(detail).includes(word) || foldText(title).includes(word)) &&
      (words.length === 0 || words.some((word) => foldText(title).includes(word)));
    offer((await known).filter(fits), words.length === 0);
    const request = { ...requestFor(`is:folder ${text}`, settings), skipIgnored: false };
    if (words.length > 0) await offers.search(request, offer, scope);
  }

  const excepted = new Set(except.map((file) => file.get_uri()));
  const isAllowed = ({ value }: Option<Gio.File>) =>
    can('write', value) &&
    !other?.equal(value) &&
    ![value.get_uri(), ...foldersAbove(value.get_uri())].some((uri) => excepted.has(uri));
  const folder = await pick<Gio.File>(workspace, {
    ...wording,
    hint: _('A few letters of a folder, or its path'),
    search: (text, offer, scope) =>
      inBackground(
        search(text, (options, isDone) => offer(options.filter(isAllowed), isDone), scope),
      ),
  });
  offers.close();
  if (folder && remembers && settings.get_boolean('restore-session')) {
    const uris = new Set([withoutPassword(folder.get_uri()), ...recent]);
    settings.set_strv('recent-targets', [...uris].slice(0, MAX_RECENT));
  }
  return folder;
}
