// Real files for tests. Paths may hold `\xNN` for any byte, as a NameId does.
import GLib from 'gi://GLib';

import { childOf } from '../../src/files/identity.js';
import { idFromText } from '../../src/files/names.js';
import Gio, { callAsync } from '../../src/platform/gio.js';

export function fileIn(dir, path = '') {
  const top = Gio.File.new_for_path(dir);
  return path ? childOf(top, path.replace(/[^ -~]+/g, idFromText)) : top;
}

function makeFolder(folder) {
  if (!folder.query_exists(null)) folder.make_directory_with_parents(null);
}

/**
 * Makes `{ 'a/b.txt': 'text or bytes', 'empty/': '', link: { link: 'target' } }` below `dir`.
 * A list of paths makes empty files and folders.
 */
export function makeFiles(dir, files) {
  const pairs = Array.isArray(files) ? files.map((path) => [path, '']) : Object.entries(files);
  for (const [path, content] of pairs) {
    const file = fileIn(dir, path);
    makeFolder(path.endsWith('/') ? file : file.get_parent());
    if (content.link && typeof content !== 'string') {
      file.make_symbolic_link(content.link, null);
    } else if (!path.endsWith('/')) {
      const stream = file.replace(null, false, Gio.FileCreateFlags.NONE, null);
      if (content.length > 0) stream.write_all(content, null);
      stream.close(null);
    }
  }
}

export function readText(dir, path) {
  return new TextDecoder().decode(fileIn(dir, path).load_contents(null)[1]);
}

export function exists(dir, path) {
  const type = fileIn(dir, path).query_file_type(Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS, null);
  return type !== Gio.FileType.UNKNOWN;
}

/** Runs a program to its end, and gives `{ status, stdout, stderr }`. A null in `env` unsets. */
export async function runProgram(argv, { cwd = GLib.get_home_dir(), env = {} } = {}) {
  // A launcher with a folder or variables of its own would fork this whole process, which is slow.
  const variables = Object.entries(env);
  const unset = variables.flatMap(([name, value]) => (value === null ? ['-u', name] : []));
  const set = variables.flatMap(([name, value]) => (value === null ? [] : `${name}=${value}`));
  const { STDOUT_PIPE, STDERR_PIPE, INHERIT_FDS } = Gio.SubprocessFlags;
  const child = Gio.Subprocess.new(
    ['/usr/bin/env', '-C', cwd, ...unset, ...set, ...argv],
    STDOUT_PIPE | STDERR_PIPE | INHERIT_FDS,
  );
  const [, ...streams] = await callAsync(
    (done) => child.communicate_async(null, null, done),
    (result) => child.communicate_finish(result),
  );
  const [stdout, stderr] = streams.map((bytes) => new TextDecoder().decode(bytes.toArray()));
  return { status: child.get_if_exited() ? child.get_exit_status() : -1, stdout, stderr };
}

/** Runs a bash script in `dir` and gives its output. It must succeed. */
export async function shell(dir, script, ...args) {
  const result = await runProgram(['bash', '-ec', script, 'bash', ...args], { cwd: dir });
  if (result.status !== 0) throw new Error(`${script} failed: ${result.stderr}`);
  return result.stdout;
}
