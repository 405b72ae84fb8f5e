// Debian systems in folders, to test on other versions than the machine's own. All checkouts on a
// machine share them. As a script, run as root, it makes or tops up one:
// debian-tree.js RELEASE MIRROR PACKAGE...
import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { installSystemPackages, packagesIn, testLists } from './setup.js';
import { asRoot, fail, outputOf, run, say, tryToRun } from './steps.js';

export const CACHE = process.env.FILE_TREE_CACHE ?? '/var/cache/file-tree';

const SCRIPT = fileURLToPath(import.meta.url);
const SUITES = { 12: 'bookworm', 13: 'trixie', testing: 'forky' };

/** Debian testing has no package of these, so the trees use this machine's programs. */
export const BORROWED = ['rclone'];

/** A tree has no Node of its own: it borrows this machine's. */
export function nodeAndNpm() {
  const npm = realpathSync(outputOf(['sh', '-c', 'command -v npm']));
  return { node: realpathSync(process.execPath), npm: dirname(dirname(npm)) };
}

export function mirror() {
  if (process.env.DEBIAN_MIRROR) return process.env.DEBIAN_MIRROR;
  const query = ['apt-get', 'indextargets', '--format', '$(REPO_URI)', 'Label: Debian'];
  if (!outputOf(query)) run(asRoot(['apt-get', '-q', 'update']));
  return (
    outputOf(query).split('\n')[0] || fail('apt knows no Debian mirror: name one in DEBIAN_MIRROR')
  );
}

/** The start of a command that runs as root in the system at `root`, and may change it. */
export const insideAsRoot = (root, ...mounts) => [
  ...['bwrap', '--bind', root, '/', '--dev', '/dev', '--proc', '/proc', '--unshare-pid'],
  ...['--perms', '1777', '--tmpfs', '/tmp', '--chdir', '/', '--cap-add', 'ALL', ...mounts],
  ...['--ro-bind', '/etc/resolv.conf', '/etc/resolv.conf', 'env', '-u', 'TMPDIR'],
  ...['PATH=/usr/bin:/usr/sbin', 'LC_ALL=C.UTF-8', 'DEBIAN_FRONTEND=noninteractive'],
];

export const APT = ['apt-get', '-q', '-y', '-o', 'Acquire::Retries=3', '-o', 'Dpkg::Use-Pty=0'];

export class DebianTree {
  constructor(release) {
    if (!SUITES[release]) fail(`choose a Debian release: ${Object.keys(SUITES).join(', ')}`);
    this.release = release;
    /** The system with the tests' packages. */
    this.path = join(CACHE, `debian-${release}`);
    /** The system as it is before anything is installed. */
    this.minimal = `${this.path}-minimal`;
    /** The packages that were asked for. It is written last, so an interrupted change is redone. */
    this.record = join(this.path, 'packages-1.txt');
  }

  /** Makes sure that the tree exists, with all that the tests need and the packages of `lists`. */
  prepare(...lists) {
    installSystemPackages('trees', ...testLists());
    const own = this.release === 'testing' ? ['debian-testing'] : [];
    const packages = packagesIn(...testLists(), ...own, ...lists);
    const missing = this.#missingOf(packages.filter((name) => !BORROWED.includes(name)));
    if (missing.length > 0) this.runLocked(SCRIPT, this.release, mirror(), ...missing);
  }

  prepareMinimal() {
    installSystemPackages('trees');
    if (!existsSync(this.minimal)) this.runLocked(SCRIPT, this.release, mirror());
  }

  /** Runs a script that changes the cache: as root, and one at a time. */
  runLocked(script, ...args) {
    run(asRoot(['mkdir', '-p', CACHE]));
    const env = ['env', `FILE_TREE_CACHE=${CACHE}`, `PATH=${process.env.PATH}:/usr/sbin`];
    run(asRoot([...env, 'flock', `${this.path}.lock`, process.execPath, script, ...args]));
  }

  #recorded() {
    return existsSync(this.record) ? readFileSync(this.record, 'utf8').split('\n') : [];
  }

  #missingOf(packages) {
    return packages.filter((name) => !this.#recorded().includes(name));
  }

  /** Runs under the lock. Whoever held that before may have done some of the work. */
  build(address, packages) {
    if (!existsSync(this.minimal)) makeWhole(this.minimal, (draft) => this.#create(draft, address));
    const missing = this.#missingOf(packages);
    if (missing.length === 0) return;
    if (!existsSync(this.path))
      makeWhole(this.path, (draft) => run(['cp', '-a', this.minimal, draft]));
    this.#topUp(missing);
  }

  #create(root, address) {
    say(`making a Debian ${this.release} tree in ${CACHE}`);
    // What debootstrap mounts ends with its namespace, even if it is interrupted. Debian 12's has
    // no script for testing, and the one for sid serves every release.
    const debootstrap = ['unshare', '--mount', 'debootstrap', '--variant=minbase'];
    run([...debootstrap, SUITES[this.release], root, address, 'sid']);
    writeFileSync(join(root, 'usr/sbin/policy-rc.d'), '#!/bin/sh\nexit 101\n', { mode: 0o755 });
    writeFileSync(
      join(root, 'etc/dpkg/dpkg.cfg.d/file-tree'),
      'force-unsafe-io\npath-exclude=/usr/share/doc/*\npath-exclude=/usr/share/man/*/*\n',
    );
    writeFileSync(join(root, 'etc/hosts'), '127.0.0.1 localhost\n::1 localhost\n');
  }

  #topUp(packages) {
    say(`installing in the Debian ${this.release} tree: ${packages.join(' ')}`);
    const inside = insideAsRoot(this.path);
    run([...inside, 'dpkg', '--configure', '--pending']);
    // If a mirror lags, apt refuses its index, and goes on with the lists that it has.
    tryToRun([...inside, ...APT, 'update']);
    run([...inside, ...APT, 'install', '--no-install-recommends', ...packages]);
    run([...inside, ...APT, 'clean']);
    writeFileSync(this.record, [...this.#recorded(), ...packages].join('\n'));
  }
}

/** The folder gets its name only once `fill` has finished. */
function makeWhole(path, fill) {
  const draft = `${path}.new`;
  rmSync(draft, { recursive: true, force: true });
  fill(draft);
  renameSync(draft, path);
}

if (process.argv[1] === SCRIPT) {
  const [release, address, ...packages] = process.argv.slice(2);
  new DebianTree(release).build(address, packages);
}
