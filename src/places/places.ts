/** The places that the sidebar offers, kept up to date. */
import GLib from 'gi://GLib';

import { formatDate } from '../files/format.js';
import { fileAt, homeFolder, idOf, trashFolder } from '../files/identity.js';
import { titleOfFolder } from '../files/labels.js';
import { isFolderless } from '../files/location.js';
import { printable } from '../files/names.js';
import { NETWORK_URI, RECENT_URI, STARRED_URI } from '../files/special-places.js';
import { explainUnseen } from '../files/visibility.js';
import { Watcher } from '../files/watcher.js';
import { inBackground } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import type { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';
import type { Bookmark, Bookmarks } from './bookmarks.js';
import { distinctionsOf } from './namesakes.js';
import type { SavedPair } from './pairs.js';
import { historyDays, onHistorySetting } from './privacy.js';

const MAX_RECENT = 5;

export interface Place {
  section: 'user' | 'drives' | 'bookmarks' | 'searches' | 'pairs' | 'recent';
  title: string;
  /** Where it is, if another place has the same title. For a pair, when it last matched. */
  detail?: string;
  icon: Gio.Icon;
  /** Null for a drive that is not mounted, for a search, and for a pair. */
  file: Gio.File | null;
  volume?: Gio.Volume;
  /** Set if it can be ejected or unmounted. */
  mount?: Gio.Mount;
  /** The id of a saved search, and its query. */
  search?: { id: string; text: string };
  pair?: SavedPair;
}

export function isSamePlace(a: Place, b: Place | undefined): boolean {
  const facts = ({ section, title, detail, file, volume, mount, search, pair }: Place) => [
    section,
    title,
    detail,
    file?.get_uri(),
    volume,
    mount,
    search?.id,
    pair?.id,
  ];
  return b !== undefined && facts(a).every((fact, at) => fact === facts(b)[at]);
}

const USER_FOLDERS: [GLib.UserDirectory, string][] = [
  [GLib.UserDirectory.DIRECTORY_DOCUMENTS, 'folder-documents'],
  [GLib.UserDirectory.DIRECTORY_DOWNLOAD, 'folder-download'],
  [GLib.UserDirectory.DIRECTORY_MUSIC, 'folder-music'],
  [GLib.UserDirectory.DIRECTORY_PICTURES, 'folder-pictures'],
  [GLib.UserDirectory.DIRECTORY_VIDEOS, 'folder-videos'],
];

function place(
  section: Place['section'],
  file: Gio.File,
  icon: string,
  title = titleOfFolder(file),
): Place {
  return { section, file, title, icon: Gio.ThemedIcon.new(`${icon}-symbolic`) };
}

function placeOfPair(pair: SavedPair): Place {
  const { name, removes, matched } = pair;
  // Translators: %s is a date.
  const since = removes ? _('Matched %s') : _('Up to date %s');
  const never = removes ? _('Not mirrored yet') : _('Not updated yet');
  return {
    section: 'pairs',
    title: printable(name),
    detail: matched === null ? never : format(since, formatDate(matched)),
    icon: Gio.ThemedIcon.new('edit-copy-symbolic'),
    file: null,
    pair,
  };
}

/** Adds details to those that have one title and lead to different folders. */
function toldApart(places: Place[]): Place[] {
  const byTitle = new Map<string, Map<string, Gio.File>>();
  for (const { title, file } of places)
    if (file) byTitle.set(title, (byTitle.get(title) ?? new Map()).set(file.get_uri(), file));
  return places.map((each) => {
    const { section, title, file, volume } = each;
    if (volume && places.some((other) => other !== each && other.title === title))
      return { ...each, detail: volume.get_identifier('unix-device') ?? undefined };
    const namesakes = [...(byTitle.get(title)?.values() ?? [])];
    // The user's own folders keep their plain names.
    if (!file || namesakes.length < 2 || section === 'user') return each;
    const detail = distinctionsOf(namesakes)[namesakes.findIndex((other) => other.equal(file))];
    return { ...each, detail };
  });
}

export class Places {
  readonly changed = new Signal();
  #volumes: Gio.VolumeMonitor | null = null;
  #bookmarks: Bookmark[] = [];

  constructor(
    bookmarks: Bookmarks,
    private readonly recent: () => string[],
    private readonly searches: () => { id: string; title: string; text: string }[],
    private readonly pairs: () => SavedPair[],
    private readonly scope: Scope,
  ) {
    const watcher = new Watcher(bookmarks.file.get_parent() as Gio.File, scope);
    const read = async () => {
      await watcher.start();
      // An unreadable file is reported when someone tries to change it.
      this.#bookmarks = await bookmarks.list().catch(() => []);
      if (!scope.closed) this.changed.emit();
    };
    scope.listen(watcher.changed, ({ everything, names }) => {
      if (everything || names.has(idOf(bookmarks.file))) inBackground(read());
    });
    scope.listen(bookmarks.changed, () => inBackground(read()));
    onHistorySetting(scope, () => this.changed.emit());
    inBackground(read());
  }

  /** Drives are listed from then on. Asking GIO for them takes too long for the first frame. */
  followDrives(): void {
    if (this.#volumes) return;
    const volumes = Gio.VolumeMonitor.get();
    this.#volumes = volumes;
    for (const thing of ['mount', 'volume'] as const) {
      for (const event of ['added', 'changed', 'removed'] as const)
        this.scope.connect(volumes, `${thing}-${event}`, () => this.changed.emit());
    }
    this.changed.emit();
  }

  get all(): Place[] {
    const fixed = [
      ...this.#userPlaces(),
      ...this.#drives(),
      ...this.#bookmarks.map(({ file, label }) =>
        place('bookmarks', file, file.is_native() ? 'folder' : 'folder-remote', label ?? undefined),
      ),
    ];
    const recent = this.recent()
      .map((uri) => Gio.File.new_for_uri(uri))
      .filter((file) => !isFolderless(file) && !fixed.some((other) => other.file?.equal(file)));
    return toldApart([
      ...fixed,
      ...this.searches().map(({ title, ...search }): Place => {
        const icon = Gio.ThemedIcon.new('folder-saved-search-symbolic');
        return { section: 'searches', title: printable(title), icon, file: null, search };
      }),
      ...this.pairs().map(placeOfPair),
      ...recent.slice(0, MAX_RECENT).map((file) => place('recent', file, 'document-open-recent')),
    ]);
  }

  #userPlaces(): Place[] {
    const home = homeFolder();
    const folders = USER_FOLDERS.flatMap(([kind, icon]) => {
      const path = GLib.get_user_special_dir(kind) as string | null;
      const file = path ? Gio.File.new_for_path(path) : home;
      return file.equal(home) ? [] : place('user', file, icon);
    });
    const hasTrash = Gio.Vfs.get_default().get_supported_uri_schemes().includes('trash');
    const trash = hasTrash ? [place('user', trashFolder(), 'user-trash')] : [];
    const special = (uri: string, icon: string) => place('user', Gio.File.new_for_uri(uri), icon);
    return [
      place('user', home, 'user-home'),
      ...(historyDays() > 0 ? [special(RECENT_URI, 'document-open-recent')] : []),
      special(STARRED_URI, 'starred'),
      ...folders,
      special(NETWORK_URI, 'network-workgroup'),
      ...trash,
    ];
  }

  #drives(): Place[] {
    const top = fileAt('/');
    const describe = (thing: Gio.Mount | Gio.Volume) => ({
      section: 'drives' as const,
      title: printable(thing.get_name()),
      icon: thing.get_symbolic_icon(),
    });
    const mounts = (this.#volumes?.get_mounts() ?? []).filter((mount) => !mount.is_shadowed());
    const volumes = (this.#volumes?.get_volumes() ?? []).filter(
      (volume) => !volume.get_mount() && volume.can_mount(),
    );
    return [
      ...(explainUnseen(top) ? [] : [place('drives', top, 'drive-harddisk', _('Computer'))]),
      ...mounts.map((mount) => ({
        ...describe(mount),
        file: mount.get_root(),
        mount: mount.can_eject() || mount.can_unmount() ? mount : undefined,
      })),
      ...volumes.map((volume) => ({ ...describe(volume), file: null, volume })),
    ];
  }
}
