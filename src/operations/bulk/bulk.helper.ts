/** A process that trashes, restores and deletes local files. A task that fails changes nothing. */
import { fileOf } from '../../files/file-list.js';
import { idOfUri } from '../../files/identity.js';
import { errorFor } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { inputLines, writeJson } from '../../platform/helper-io.js';
import { avoidCollectorHang } from '../../platform/native.js';
import { createFile, renameIfFree } from '../../platform/raw-file.js';
import { isEditedSince, isSameInode, isTaken, isUnchanged, statBlocking } from '../disk/disk.js';
import { asideOf } from '../disk/renaming.js';
import { itemUriIn, noteFor, noteUriOf } from '../removal/trash-format.js';
import type { DeleteTask, RestoreTask, Results, Task, TrashTask } from './protocol.js';

/** It answers after so many milliseconds, so that progress shows and Pause and Cancel are heeded. */
const TURN = 500;
const MAX_NAMES_TRIED = 4;
const EINVAL = 22;
const ENOSYS = 38;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** The bytes of a local file's path, and a NUL. */
function pathOf(uri: string): Uint8Array {
  const path = unescape(uri.slice('file://'.length));
  const bytes = new Uint8Array(path.length + 1);
  for (let at = 0; at < path.length; at++) bytes[at] = path.charCodeAt(at);
  return bytes;
}

function rename(from: string, to: string): void {
  const errno = renameIfFree(pathOf(from), pathOf(to));
  if (errno === 0) return;
  if (errno !== EINVAL && errno !== ENOSYS) throw errorFor(errno);
  // This file system cannot promise it, so GIO looks whether the name is free, and then renames.
  const flags = Gio.FileCopyFlags.NOFOLLOW_SYMLINKS | Gio.FileCopyFlags.NO_FALLBACK_FOR_MOVE;
  fileOf(from).move(fileOf(to), flags, null, null);
}

function removeNote(item: string): void {
  try {
    fileOf(noteUriOf(item)).delete(null);
  } catch {
    // No program lists a note that has no item.
  }
}

/** Making the note claims the name. */
function trashAs(file: string, item: string, note: string): void {
  const { isMade, errno } = createFile(pathOf(noteUriOf(item)), encoder.encode(note));
  if (!isMade) throw errorFor(errno);
  try {
    if (errno !== 0) throw errorFor(errno);
    rename(file, item);
  } catch (error) {
    removeNote(item);
    throw error;
  }
}

function trash({ file, trash, prefix, room, expected }: TrashTask): Results['trash'] | null {
  if (expected) {
    const now = statBlocking(fileOf(file));
    const isSame = isSameInode(now, expected) && now.created === expected.created;
    if (!isSame || !isUnchanged(expected, now)) return null;
  }
  const name = idOfUri(file);
  const note = noteFor(prefix + name);
  const first = itemUriIn(trash, name, room);
  for (let tries = 0; tries < MAX_NAMES_TRIED; tries++) {
    const item = tries === 0 ? first : asideOf(fileOf(first), room).get_uri();
    try {
      trashAs(file, item, note);
      return { item, note };
    } catch (error) {
      if (!isTaken(error)) throw error;
    }
  }
  return null;
}

function restore({ file, item, note }: RestoreTask): Results['restore'] | null {
  if (decoder.decode(fileOf(noteUriOf(item)).load_contents(null)[1]) !== note) return null;
  const entry = statBlocking(fileOf(item));
  rename(item, file);
  removeNote(item);
  return entry;
}

/** Of folders, it removes only empty ones. */
function remove({ file, isTrashItem, pausedAt }: DeleteTask): true | null {
  if (pausedAt !== null && isEditedSince(statBlocking(fileOf(file)), pausedAt)) return null;
  fileOf(file).delete(null);
  if (isTrashItem) removeNote(file);
  return true;
}

function resultOf(task: Task): Results[Task['kind']] | null {
  try {
    if (task.kind === 'trash') return trash(task);
    return task.kind === 'restore' ? restore(task) : remove(task);
  } catch {
    // File Tree tries this item again by itself, and then tells the cause.
    return null;
  }
}

avoidCollectorHang();
for (const line of inputLines()) {
  const started = Date.now();
  const results = [];
  for (const task of JSON.parse(line) as (Task | null)[]) {
    results.push(task && resultOf(task));
    if (Math.abs(Date.now() - started) > TURN) break;
  }
  writeJson(results);
}
