// A Debian 13 system in a folder, for its newer GTK. All checkouts on a machine share it.
// As a script, it makes or tops up the tree: debian-tree.js MIRROR PACKAGE..., as root.
import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { installSystemPackages, packagesIn, testLists } from './setup.js';
import { asRoot, fail, outputOf, run, say } from './steps.js';

export const CACHE = process.env.FILE_TREE_CACHE ?? '/var/cache/file-tree';
export const TREE = join(CACHE, 'debian-13');
/** The packages that were asked for. It is written last, so an interrupted change is redone. */
export const RECORD = join(TREE, 'packages-1.txt');

const SCRIPT = fileURLToPath(import.meta.url);

const recorded = () => (existsSync(RECORD) ? readFileSync(RECORD, 'utf8').split('\n') : []);
const missingOf = (packages) => packages.filter((name) => !recorded().includes(name));

/** The tree has no Node of its own: it borrows this machine's. */
export function nodeAndNpm() {
  const npm = realpathSync(outputOf(['sh', '-c', 'command -v npm']));
  return { node: realpathSync(process.execPath), npm: dirname(dirname(npm)) };
}

function mirror() {
  if (process.env.DEBIAN_MIRROR) return process.env.DEBIAN_MIRROR;
  const query = ['apt-get', 'indextargets', '--format', '$(REPO_URI)', 'Label: Debian'];
  if (!outputOf(query)) run(asRoot(['apt-get', '-q', 'update']));
  return (
    outputOf(query).split('\n')[0] || fail('apt knows no Debian mirror: name one in DEBIAN_MIRROR')
  );
}

/** Makes sure that the tree exists, with all that the tests need and the packages of `lists`. */
export function prepareTree(...lists) {
  installSystemPackages('current');
  const packages = packagesIn(...testLists(), ...lists);
  if (missingOf(packages).length > 0) runLocked(SCRIPT, mirror(), ...packages);
}

/** Runs a script that changes the cache: as root, and one at a time. */
export function runLocked(script, ...args) {
  run(asRoot(['mkdir', '-p', CACHE]));
  const env = ['env', `FILE_TREE_CACHE=${CACHE}`, `PATH=${process.env.PATH}:/usr/sbin`];
  run(asRoot([...env, 'flock', `${TREE}.lock`, process.execPath, script, ...args]));
}

function create(address) {
  say(`making a Debian 13 tree in ${TREE}`);
  const draft = `${TREE}.new`;
  rmSync(draft, { recursive: true, force: true });
  // What debootstrap mounts ends with its namespace, even if it is interrupted.
  run(['unshare', '--mount', 'debootstrap', '--variant=minbase', 'trixie', draft, address]);
  writeFileSync(join(draft, 'usr/sbin/policy-rc.d'), '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  writeFileSync(
    join(draft, 'etc/dpkg/dpkg.cfg.d/file-tree'),
    'force-unsafe-io\npath-exclude=/usr/share/doc/*\npath-exclude=/usr/share/man/*/*\n',
  );
  writeFileSync(join(draft, 'etc/hosts'), '127.0.0.1 localhost\n::1 localhost\n');
  renameSync(draft, TREE);
}

function topUp(packages) {
  say(`installing in the Debian 13 tree: ${packages.join(' ')}`);
  const inside = [
    ...['bwrap', '--bind', TREE, '/', '--dev', '/dev', '--proc', '/proc', '--unshare-pid'],
    ...['--perms', '1777', '--tmpfs', '/tmp', '--chdir', '/', '--cap-add', 'ALL'],
    ...['--ro-bind', '/etc/resolv.conf', '/etc/resolv.conf', 'env', '-u', 'TMPDIR'],
    ...['PATH=/usr/bin:/usr/sbin', 'LC_ALL=C.UTF-8', 'DEBIAN_FRONTEND=noninteractive'],
  ];
  run([...inside, 'dpkg', '--configure', '--pending']);
  const apt = [
    ...inside,
    'apt-get',
    '-q',
    '-y',
    '-o',
    'Acquire::Retries=3',
    '-o',
    'Dpkg::Use-Pty=0',
  ];
  run([...apt, 'update']);
  run([...apt, 'install', '--no-install-recommends', ...packages]);
  run([...apt, 'clean']);
  writeFileSync(RECORD, [...recorded(), ...packages].join('\n'));
}

if (process.argv[1] === SCRIPT) {
  const [address, ...packages] = process.argv.slice(2);
  if (!existsSync(TREE)) create(address);
  // Whoever held the lock may have installed them.
  if (missingOf(packages).length > 0) topUp(missingOf(packages));
}
