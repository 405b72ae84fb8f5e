/** Gives a file another name or folder within its file system, and never overwrites. */
import GLib from 'gi://GLib';

import { childOf, idOf, isLocal, parentOf } from '../../files/identity.js';
import { foldedName, idFromText, textOf } from '../../files/names.js';
import { countGarbage } from '../../platform/collector.js';
import { errorFor, isIoError } from '../../platform/errors.js';
import { infoOf } from '../../platform/files.js';
import Gio, { callAsync } from '../../platform/gio.js';
import { sleep } from '../../platform/schedule.js';
import { renameExclusively } from '../../platform/system-calls.js';
import {
  isOtherDevice,
  isTaken,
  list,
  lookUp,
  PRIORITY,
  setAttributes,
  setMode,
  stat,
} from './disk.js';
import { MAX_BYTES, shortened } from '../../files/naming.js';

const OWNER_WRITE = 0o200;

async function renameOnce(from: Gio.File, to: Gio.File): Promise<void> {
  countGarbage();
  const flags = Gio.FileCopyFlags.NOFOLLOW_SYMLINKS | Gio.FileCopyFlags.NO_FALLBACK_FOR_MOVE;
  if (from.get_uri_scheme() !== to.get_uri_scheme()) throw errorFor(18 /* EXDEV */);
  // Neither is cancellable: a rename that took place must never be reported as cancelled.
  if (isLocal(from) && (await renameExclusively(from, to))) return;
  try {
    // GIO looks whether the name is free, and then renames.
    await callAsync(
      (done) => from.move_async(to, flags, PRIORITY, null, null, done),
      (result) => from.move_finish(result),
    );
  } catch (error) {
    // Some phones and cameras can rename a file, but not move it to another folder.
    if (isLocal(from) || !isOtherDevice(error) || !to.has_parent(from.get_parent())) throw error;
    if (await lookUp(to)) throw errorFor(17 /* EEXIST */);
    await from.set_display_name_async(textOf(idOf(to)), PRIORITY, null);
  }
}

/** Whether `to` is only another spelling of `from`, on a file system that ignores case. */
export async function differsOnlyInCase(from: Gio.File, to: Gio.File): Promise<boolean> {
  if (!to.has_parent(from.get_parent())) return false;
  if (foldedName(idOf(from)) !== foldedName(idOf(to))) return false;
  return !(await list(parentOf(from), null)).has(idOf(to));
}

/** Moves within one file system. Fails with `isOtherDevice` rather than copy. */
export async function rename(from: Gio.File, to: Gio.File): Promise<void> {
  try {
    await renameOnce(from, to);
  } catch (error) {
    if (isTaken(error) && (await differsOnlyInCase(from, to))) return changeCase(from, to);
    if (!isLocal(from) || !isIoError(error, Gio.IOErrorEnum.PERMISSION_DENIED)) throw error;

    // A folder gets a new parent only while it can be written to.
    const { kind, mode } = await stat(from);
    if (kind !== 'folder' || mode === null || mode & OWNER_WRITE) throw error;
    await setMode(from, mode | OWNER_WRITE).catch(() => Promise.reject(error));
    let place = from;
    try {
      await renameOnce(from, to);
      place = to;
    } finally {
      await setMode(place, mode).catch(() => {});
    }
  }
}

/** As `rename`, and takes along what GVfs keeps by path for other programs, such as a custom icon. */
export async function renameWithMetadata(from: Gio.File, to: Gio.File): Promise<void> {
  const info = await infoOf(from, 'metadata::*').catch(() => null);
  await rename(from, to);
  if (info?.has_namespace('metadata')) await setAttributes(to, info).catch(() => {});
}

/** A free name beside a file. It is visible and like the old one, in case a crash leaves it. */
export function asideOf(file: Gio.File, longestName = MAX_BYTES): Gio.File {
  const suffix = idFromText(`.${GLib.uuid_string_random().slice(0, 8)}`);
  return childOf(
    parentOf(file),
    shortened(idOf(file), Math.min(200, longestName - suffix.length)) + suffix,
  );
}

async function changeCase(from: Gio.File, to: Gio.File): Promise<void> {
  const aside = asideOf(from);
  await renameOnce(from, aside);
  for (let tries = 0; ; tries++) {
    try {
      return await renameOnce(aside, to);
    } catch (error) {
      if (!isTaken(error) || tries === 60) {
        await renameOnce(aside, from);
        throw error;
      }
    }
    // On FUSE the kernel remembers for a second that the new spelling was taken.
    await sleep(50);
  }
}
