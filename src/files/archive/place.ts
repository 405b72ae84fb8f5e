/**
 * Where a browsed archive's files lie. The way to them spells out which archive they are from, so
 * a URI tells all, in any process: STAGE/shown/SCHEME@HOST/FOLDERS…/NUMBER/NAME, where the
 * stage's random number marks the end of the folders.
 */
import GLib from 'gi://GLib';

import Gio from '../../platform/gio.js';
import {
  escapeUri,
  fileAt,
  idOf,
  pathBelowUri,
  serverOf,
  unescapeUri,
  withoutPassword,
} from '../identity.js';
import { idFromText, type NameId } from '../names.js';
import { joinPath, lastName, parentPath } from '../paths.js';

/** For the stages that cannot lie beside their target, and for archives that are browsed. */
export const cacheFolder = () => fileAt(idFromText(`${GLib.get_user_cache_dir()}/file-tree`));

const INSIDE =
  /^\.file-tree-(\w{12})\.part\/shown\/([^@/]+)@([^/]*)\/((?:[^/]+\/)*?)\1\/([^/]+)\/?(.*)/;
let cacheUri: string | undefined;

const partsOf = (uri: string) =>
  INSIDE.exec(pathBelowUri((cacheUri ??= cacheFolder().get_uri()), uri) ?? '');

export const isInArchive = (uri: string) => partsOf(uri) !== null;

/** The archive that a URI lies in, if any, and the path inside it. */
export function placeInArchive(uri: string): { archive: Gio.File; path: NameId } | null {
  const parts = partsOf(uri);
  if (!parts) return null;
  const [scheme, host, folders, name, path] = parts.slice(2);
  return {
    archive: Gio.File.new_for_uri(`${scheme}://${host}/${escapeUri(folders + name)}`),
    path,
  };
}

/** The archive, if this is the folder that stands for one. */
export function archiveShownAs(folder: Gio.File): Gio.File | undefined {
  const place = placeInArchive(folder.get_uri());
  return place?.path === '' ? place.archive : undefined;
}

export const numberOf = (stage: Gio.File) => /[0-9a-f]{12}/.exec(idOf(stage))?.[0] ?? '';

/** The path below a stage's `shown` of the folder that is to stand for an archive. */
export function pathForArchive(archive: Gio.File, stage: Gio.File): NameId {
  const uri = withoutPassword(archive.get_uri());
  const path = unescapeUri(uri.slice(serverOf(uri).length + 1));
  const folders = joinPath(serverOf(uri).replace('://', '@'), parentPath(path));
  return `${folders}/${numberOf(stage)}/${lastName(path)}`;
}
