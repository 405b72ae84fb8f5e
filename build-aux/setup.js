// Installs what is missing and builds. It runs before `npm ci` has, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { ROOT } from './project.js';
import { asRoot, fail, say, tryToRun } from './steps.js';

/** Runs a step. A quiet one shows its output only when it fails. */
function run([command, ...args], { quiet = false } = {}) {
  const stdio = quiet ? 'pipe' : ['inherit', 2, 2];
  const result = spawnSync(command, args, { cwd: ROOT, stdio, encoding: 'utf8' });
  if (result.status === 0) return;
  console.error(result.error?.message ?? `${result.stdout ?? ''}${result.stderr ?? ''}`);
  fail(`this step failed: ${command} ${args.join(' ')}`);
}

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;

/** The Debian packages in the named lists of build-aux/packages. */
export function packagesIn(...lists) {
  const text = lists
    .map((list) => readFileSync(join(ROOT, 'build-aux/packages', `${list}.txt`), 'utf8'))
    .join('\n');
  return [...new Set(text.replace(/#.*/g, '').match(/\S+/g))];
}

/** The names of the lists that the tests need. */
export function testLists() {
  const lists = readdirSync(join(ROOT, 'build-aux/packages')).map((name) => name.slice(0, -4));
  return ['run', ...lists.filter((name) => name.startsWith('test'))];
}

/** Without apt we cannot install, but we can tell whether a build has a chance. */
function checkWithoutApt(packages) {
  const libraries = "imports.gi.versions.Gtk = '4.0'; imports.gi.Gtk; imports.gi.Adw";
  const tools = ['meson', 'ninja', 'msgfmt', 'glib-compile-resources'];
  if (succeeds('gjs', '-c', libraries) && tools.every((tool) => succeeds(tool, '--version')))
    return;
  fail(`install your system's equivalents of these Debian packages: ${packages.join(' ')}`);
}

export function installSystemPackages(...lists) {
  // A Debian tree is read-only, and was given its packages from outside.
  if (process.env.FILE_TREE_HAS_PACKAGES) return;
  const packages = packagesIn(...lists);
  if (!succeeds('apt-get', '--version')) return checkWithoutApt(packages);

  const query = ['-W', '-f', '${db:Status-Status} ${Package}\n', ...packages];
  const known = spawnSync('dpkg-query', query, { encoding: 'utf8' }).stdout.split('\n');
  const missing = packages.filter((name) => !known.includes(`installed ${name}`));
  if (missing.length === 0) return;

  say(`installing system packages with apt: ${missing.join(' ')}`);
  const apt = asRoot(['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-q']);
  apt.push('-o', 'DPkg::Lock::Timeout=300');
  // One unreachable source fails the update, though the packages may come from another.
  tryToRun([...apt, 'update']);
  run([...apt, 'install', '-y', '--no-install-recommends', ...missing]);
}

/** Runs `step` unless it last ran for the same `input`. */
function once(stampPath, input, step) {
  const stamp = createHash('sha256').update(input).digest('hex');
  if (existsSync(stampPath) && readFileSync(stampPath, 'utf8') === stamp) return;
  step();
  writeFileSync(stampPath, stamp);
}

export function installNodePackages() {
  once(join(ROOT, 'node_modules/.installed'), readFileSync(join(ROOT, 'package-lock.json')), () => {
    say('installing the npm packages in package-lock.json');
    run(['npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  });
}

/** Builds in `buildDir` and installs into `prefix`, or for a package into that below `root`. */
export function install(buildDir, prefix, root) {
  rmSync(buildDir, { recursive: true, force: true });
  run(['meson', 'setup', buildDir, `--prefix=${prefix}`], { quiet: true });
  run(['meson', 'install', '-C', buildDir, ...(root ? ['--destdir', root] : [])], { quiet: true });
}

/** Brings the checkout's own installation up to date, and returns its launcher. */
export function installInCheckout() {
  const folder = join(ROOT, '_build-start');
  const sources = ['src', 'data', 'po', 'build-aux'].flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true }).map((name) => join(top, name)),
  );
  const state = [...sources, 'meson.build', 'package-lock.json'].map(
    (name) => `${name} ${statSync(join(ROOT, name)).mtimeMs}`,
  );
  once(join(folder, 'stamp'), [ROOT, ...state].join('\n'), () => {
    say('building');
    install(join(folder, 'build'), join(folder, 'prefix'));
  });
  return join(folder, 'prefix/bin/file-tree');
}
