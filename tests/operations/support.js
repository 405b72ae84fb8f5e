import { childOf, idOf, pathBelow } from '../../src/files/identity.js';
import { idFromBytes } from '../../src/files/names.js';
import { Operations } from '../../src/operations/operations.js';
import Gio from '../../src/platform/gio.js';
import GLib from 'gi://GLib';
import { fileIn, shell } from '../support/disk.js';
import { mountFaulty } from '../support/faulty-drive.js';
import { equal } from '../support/harness.js';

const NOFOLLOW = Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS;

/** Answers with the given choices in turn: a word, a whole answer, or a function that gives one. */
export function answers(...choices) {
  const asked = [];
  const answer = (kind) => async (question, job, warning) => {
    asked.push({ kind, question, warning });
    if (choices.length === 0) {
      printerr(`JS ERROR: unexpected ${kind} question: ${question.title} ${question.cause}`);
      return { choice: 'cancel' };
    }
    const next = choices.shift();
    const choice = typeof next === 'function' ? await next(question, job) : next;
    return typeof choice === 'string' ? { choice } : choice;
  };
  return {
    asked,
    conflict: answer('conflict'),
    failure: answer('failure'),
    unsupportedName: answer('unsupportedName'),
    shortage: answer('shortage'),
    trashUnavailable: answer('trash'),
    password: async (...args) => (await answer('password')(...args))?.choice ?? null,
  };
}

export const NEVER = answers();
export const SKIP_ALL = { choice: 'skip', all: true };

/** An engine, and short ways to name files below `dir`. */
export function engineIn(dir) {
  const at = (path) => fileIn(dir, path);
  const paths = (files) => files.map((file) => pathBelow(at(), file) ?? '');
  return { ops: new Operations(), at, all: (...list) => list.map(at), paths };
}

/** Waits for a job that must succeed. */
export async function done(job) {
  const result = await job.result;
  equal(causes(result), [], job.title);
  equal(result.cancelled, false, job.title);
  return result;
}

export const causes = (result) => result.failures.map(({ cause }) => cause);

/** All below a folder, sorted, as `makeFiles` takes it. `describe` may add to each value. */
export function treeOf(folder, describe = (content) => content, top = folder, found = {}) {
  const attributes = 'standard::*,unix::mode,time::modified,time::modified-usec,xattr::*';
  const children = folder.enumerate_children(attributes, NOFOLLOW, null);
  const infos = [];
  for (let info; (info = children.next_file(null));) infos.push([children.get_child(info), info]);
  children.close(null);
  for (const [file, info] of infos.sort(([a], [b]) => (idOf(a) < idOf(b) ? -1 : 1))) {
    const path = pathBelow(top, file);
    const type = info.get_file_type();
    if (type === Gio.FileType.DIRECTORY) {
      found[`${path}/`] = describe('', info);
      treeOf(childOf(folder, idOf(file)), describe, top, found);
    } else if (type === Gio.FileType.SYMBOLIC_LINK) {
      found[path] = { link: info.get_attribute_as_string('standard::symlink-target') };
    } else if (type === Gio.FileType.SPECIAL) {
      found[path] = { special: true };
    } else {
      const bytes = file.load_contents(null)[1];
      const sum = () => GLib.compute_checksum_for_data(GLib.ChecksumType.MD5, bytes);
      found[path] = describe(bytes.length > 200 ? sum() : idFromBytes(bytes), info);
    }
  }
  return found;
}

/** With modes, extended attributes and the dates of files. */
export function exactTreeOf(folder) {
  return treeOf(folder, (content, info) => {
    const isFile = info.get_file_type() === Gio.FileType.REGULAR;
    const names = ['unix::mode', ...info.list_attributes('xattr')];
    if (isFile) names.push('time::modified', 'time::modified-usec');
    return [content, ...names.map((name) => info.get_attribute_as_string(name))].join(' ');
  });
}

/** For files marked `needs: mounts`. */
export async function mountTmpfs({ dir, defer }, name, size = '16m') {
  await shell(dir, 'mkdir -p "$1" && mount -t tmpfs -o "size=$2" tmpfs "$1"', name, size);
  defer(() => shell(dir, 'umount -l "$1"', name));
}

export async function mountBind({ dir, defer }, from, name) {
  await shell(dir, 'mkdir -p "$1" "$2"; mount --bind "$1" "$2"', from, name);
  defer(() => shell(dir, 'umount -l "$1"', name));
}

/** A share of the folder `over` that follows links, makes up inode numbers, and has no Trash. */
export async function mountShare(context, over, name) {
  await shell(context.dir, 'mkdir -p "$1"; touch "$1/.Trash-$(id -u)"', over);
  return mountFaulty(context, name, { share: true }, { over });
}

/** As `mountShare`, with the real sshfs, which also answers from its cache. It needs no network. */
export async function mountSshfs({ dir, defer }, over, name) {
  const script = `mkdir -p "$1" "$2"; touch "$1/.Trash-$(id -u)"
    printf '#!/bin/sh\\nexec /usr/lib/openssh/sftp-server\\n' > ssh; chmod +x ssh
    sshfs -o "follow_symlinks,ssh_command=$PWD/ssh" "server:$PWD/$1" "$2" >/dev/null 2>&1`;
  await shell(dir, script, over, name);
  defer(() => shell(dir, 'umount -l "$1"', name));
}

export async function mountExfat({ dir, defer, skip }, name, options = 'rw') {
  await shell(dir, 'mkdir "$1"; truncate -s 32M "$1.img"; mkfs.exfat "$1.img"', name);
  const attach = 'losetup --find --show "$1.img"';
  const device = await shell(dir, attach, name).catch(() => skip('no loop device can be had'));
  defer(() => shell(dir, 'losetup -d "$1"', device.trim()));
  await shell(
    dir,
    'mount.exfat-fuse -o "$3" "$2" "$1" >/dev/null 2>&1',
    name,
    device.trim(),
    options,
  );
  defer(() => shell(dir, 'umount -l "$1"', name));
}

/** The arguments of `runProgram` that run this test file again, for the tests that hold `name`. */
export function childOfTest(name, env, before = []) {
  const script = Gio.File.new_for_uri(import.meta.url).get_path();
  return [[...before, 'gjs', '-m', script], { env: { ...env, TEST_GREP: name } }];
}
