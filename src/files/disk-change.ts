/** The one event that says that the disk has changed, from operations and watchers alike. */
import { inBackground } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { Pacer } from '../platform/schedule.js';
import type { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';
import { type FileList, fileOf } from './file-list.js';

export interface DiskChange {
  /** One of our operations made it, perhaps where nothing watches. Otherwise a watcher saw it. */
  isOurs: boolean;
  /** The URIs of the folders whose entries may have changed. */
  folders: Set<string>;
  /** What the operation made, removed or replaced. */
  files: FileList;
}

export const diskChanged = new Signal<[DiskChange]>();

/** Tells of each folder of each change, with rests if there are very many. */
export function onFolderChange(scope: Scope, listener: (folder: Gio.File) => void): void {
  scope.listen(diskChanged, ({ folders }) => {
    const uris = [...folders];
    inBackground(
      new Pacer(scope.cancellable).each(uris.length, (at) => listener(fileOf(uris[at]))),
    );
  });
}
