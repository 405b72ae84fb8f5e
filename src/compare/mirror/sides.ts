/** Whether two folders are fit to be mirrored: on the drives that they belong on, and apart. */
import GLib from 'gi://GLib';

import { firstNames } from '../../files/first-names.js';
import { fileAt, localPathOf } from '../../files/identity.js';
import { displayPathOf } from '../../files/labels.js';
import { mountOf, readMounts, unescapeMountPath, type Mount } from '../../files/mounts.js';
import { idFromText, type NameId } from '../../files/names.js';
import { PathResolver, resolvedPathOf } from '../../files/path-resolver.js';
import { isPathWithin, lastName, relativePath, topName } from '../../files/paths.js';
import { realPathIn, type RealPath } from '../../files/real-path.js';
import { mountsBelow } from '../../files/walk/policy.js';
import { requireTargetResponse } from '../../files/walk/responding.js';
import { decodeLossless } from '../../platform/bytes.js';
import { causeOf, Explanation, isCancelled, orElse } from '../../platform/errors.js';
import { batchesIn, nameIn, readWhole } from '../../platform/files.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { inFlatpak } from '../../platform/sandbox.js';
import { requireOnDisk } from '../../platform/virtual-folders.js';

/** Where a drive belongs. `uuid` is that of its file system, where the system tells it. */
export interface KnownDrive {
  path: NameId;
  uuid?: string;
}

export interface Side {
  /** With its links resolved. */
  root: Gio.File;
  /** The mount that holds it, and those below it. */
  mounts: Mount[];
  /** The root, and the tops of those below it. */
  parts: RealPath[];
}

export const unread = (file: Gio.File, cause: string) =>
  new Explanation(format(_('“%1$s” could not be read: %2$s'), displayPathOf(file), cause));

export const holdsNoFiles = (source: Gio.File) =>
  new Explanation(
    format(_('“%s” holds no files. Its drive may not be mounted.'), displayPathOf(source)),
  );

const notMounted = (point: NameId) =>
  new Explanation(
    format(_('The drive that belongs at “%s” is not mounted.'), displayPathOf(fileAt(point))),
  );

const asUnread = (file: Gio.File) => (error: unknown) =>
  Promise.reject(isCancelled(error) ? error : unread(file, causeOf(error)));

async function sidesOf(roots: Gio.File[], resolver: PathResolver): Promise<Side[]> {
  const all = await readMounts();
  const sideOf = async (root: Gio.File): Promise<Side> => {
    await requireTargetResponse(root);
    const real = await resolver.ofTarget(root);
    const path = localPathOf(real.file);
    const own = path === null ? undefined : mountOf(all, path);
    const below = path === null ? [] : mountsBelow(all, path);
    const parts = [real, ...below.map((mount) => realPathIn(all, mount.path))];
    return { root: real.file, mounts: own ? [own, ...below] : below, parts };
  };
  return Promise.all(roots.map((root) => sideOf(root).catch(asUnread(root))));
}

/** By the name of the device. */
async function readUuids(): Promise<Map<NameId, string>> {
  const uuids = new Map<NameId, string>();
  const attribute = 'standard::symlink-target';
  for await (const infos of batchesIn(fileAt('/dev/disk/by-uuid'), `standard::name,${attribute}`))
    for (const info of infos)
      uuids.set(lastName(info.get_attribute_as_string(attribute) ?? ''), nameIn(info));
  return uuids;
}

/** The drives that the sides lie on or hold, to be handed to `locate` another time. */
export async function drivesOf(sides: Side[]): Promise<KnownDrive[]> {
  const uuids = await readUuids().catch(() => new Map<NameId, string>());
  const mounts = new Set(sides.flatMap((side) => side.mounts));
  return [...mounts].map(({ path, source }) => ({
    path,
    uuid: source.startsWith('/dev/') ? uuids.get(lastName(source)) : undefined,
  }));
}

/** Where the system's table of drives puts them, and where the desktop would put the root's. */
async function mountPointsFor(sides: Side[], cancellable: Gio.Cancellable): Promise<NameId[]> {
  const table = fileAt(inFlatpak ? '/run/host/etc/fstab' : '/etc/fstab');
  const bytes = await readWhole(table, 1 << 20, cancellable).catch(orElse(null));
  const lines = bytes ? decodeLossless(bytes).matchAll(/^[ \t]*[^#\s]\S*[ \t]+(\/\S+)/gm) : [];
  const listed = [...lines].map(([, path]) => fileAt(unescapeMountPath(path)));
  const points = await Promise.all(
    // Resolving the point itself would wait for a drive that hangs.
    listed.map(async (point) => {
      const above = await resolvedPathOf(point.get_parent() ?? point, cancellable);
      return `${above.replace(/\/$/, '')}/${lastName(localPathOf(point) ?? '')}`;
    }),
  );
  const user = idFromText(GLib.get_user_name());
  for (const media of [`/media/${user}`, `/run/media/${user}`]) {
    for (const { root } of sides) {
      const below = relativePath(media, localPathOf(root) ?? '');
      if (below) points.push(`${media}/${topName(below)}`);
    }
  }
  return points;
}

function requireMounted({ root, mounts }: Side, point: NameId): void {
  const path = localPathOf(root);
  if (path === null || point === '/') return;
  // A sandbox may show only a part of the drive, as a mount of its own.
  const isMissing = isPathWithin(path, point)
    ? !mounts.some((mount) => isPathWithin(mount.path, point) && isPathWithin(path, mount.path))
    : isPathWithin(point, path) && !mounts.some((mount) => mount.path === point);
  if (isMissing) throw notMounted(point);
}

/** No part of the target may show the source, or another part of the target. */
async function requireApart([source, target]: Side[], resolver: PathResolver): Promise<void> {
  if ((await resolver.sameness(source.parts[0], target.parts[0])) === 'same')
    throw new Explanation(_('These are the same folder.'));
  for (const part of target.parts) {
    for (const other of [...source.parts, ...target.parts].filter((each) => each !== part)) {
      for (const [outer, inner] of [
        [part, other],
        [other, part],
      ]) {
        if (!(await resolver.holds(outer, inner))) continue;
        const sentence = _('“%1$s” lies inside “%2$s”.');
        throw new Explanation(format(sentence, ...[inner, outer].map(displayPathOfPart)));
      }
    }
  }
}

const displayPathOfPart = ({ file }: RealPath) => displayPathOf(file);

/** Throws an `Explanation` if the source and the target are not fit. */
export async function locate(
  roots: Gio.File[],
  known: KnownDrive[],
  cancellable: Gio.Cancellable,
): Promise<Side[]> {
  for (const root of roots) await requireOnDisk(root, cancellable);
  const resolver = new PathResolver(cancellable);
  const sides = await sidesOf(roots, resolver);
  const points = [...known.map(({ path }) => path), ...(await mountPointsFor(sides, cancellable))];
  for (const side of sides) for (const point of points) requireMounted(side, point);
  for (const { path, uuid } of await drivesOf(sides)) {
    if (!uuid || known.every((each) => each.path !== path || (each.uuid ?? uuid) === uuid))
      continue;
    const sentence = _('The drive at “%s” is not the one that this pair was saved with.');
    throw new Explanation(format(sentence, displayPathOf(fileAt(path))));
  }
  await requireApart(sides, resolver);
  for (const { root } of sides) await firstNames(root, 1).catch(asUnread(root));
  return sides;
}

/** Throws unless both sides are where they were, and the source still shows something. */
export async function requireInPlace(sides: Side[], cancellable: Gio.Cancellable): Promise<void> {
  const [source] = sides;
  const roots = sides.map(({ root }) => root);
  const now = await sidesOf(roots, new PathResolver(cancellable));
  const keyOf = ({ path, device, root }: Mount) => [path, device, root].join('\0');
  for (const [at, { root, mounts }] of sides.entries()) {
    const present = new Set(now[at].mounts.map(keyOf));
    const gone = mounts.find((mount) => !present.has(keyOf(mount)));
    if (gone && root.equal(now[at].root)) throw notMounted(gone.path);
    if (gone || present.size !== mounts.length || !root.equal(now[at].root)) {
      const sentence = _('“%s” no longer leads to the same place.');
      throw new Explanation(format(sentence, displayPathOf(root)));
    }
  }
  const names = await firstNames(source.root, 1).catch(asUnread(source.root));
  if (names.length === 0) throw holdsNoFiles(source.root);
}
