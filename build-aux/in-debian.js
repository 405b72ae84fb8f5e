// Runs the tests or the benchmark on another Debian: in-debian.js RELEASE test|bench ARGUMENT...
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

import { BORROWED, DebianTree, nodeAndNpm } from './debian-tree.js';
import { ROOT } from './project.js';
import { installNodePackages } from './setup.js';

const [release, task, ...args] = process.argv.slice(2);
const isBench = task === 'bench';
const tree = new DebianTree(release);
tree.prepare(
  ...(isBench ? ['bench', 'bench-tools', ...(release === 'testing' ? ['bench-testing'] : [])] : []),
);
installNodePackages();

const script = isBench ? 'tests/bench/run.js' : 'tests/run.js';
const typedIn = process.env.INIT_CWD ?? process.cwd();
const writable = [ROOT, realpathSync(join(ROOT, 'node_modules'))];
const { shots } = parseArgs({ args, strict: false, options: { shots: { type: 'string' } } }).values;
if (shots) {
  writable.push(resolve(typedIn, shots));
  mkdirSync(writable.at(-1), { recursive: true });
}

// On a real disk, as it is for `npm test`.
const tmp = mkdtempSync(join(tmpdir(), 'file-tree-debian-'));
chmodSync(tmp, 0o1777);
// Ctrl+C reaches the tests too. Outlive them, to tidy up.
process.on('SIGINT', () => {});

const { node, npm } = nodeAndNpm();
const sandbox = [
  ['usr', 'etc', 'var'].map((name) => ['--ro-bind', join(tree.path, name), `/${name}`]),
  ['bin', 'sbin', 'lib', 'lib64'].map((name) => ['--symlink', `usr/${name}`, `/${name}`]),
  ['/dev', '/proc', '/sys'].map((path) => ['--dev-bind', path, path]),
  ['/run', '/root', '/home', '/mnt', '/media'].map((path) => ['--dir', path]),
  ['--bind', tmp, '/tmp', '--perms', '1777', '--tmpfs', '/var/tmp'],
  writable.map((path) => ['--bind', path, path]),
  ['--tmpfs', '/usr/local', '--dir', '/usr/local/bin', '--ro-bind', node, '/usr/local/bin/node'],
  ['--ro-bind', npm, '/usr/local/npm', '--symlink', '../npm/bin/npm-cli.js', '/usr/local/bin/npm'],
  BORROWED.map((name) => ['--ro-bind', `/usr/bin/${name}`, `/usr/local/bin/${name}`]),
  // X displays are named in /tmp and in the network namespace. With both its own, none collide.
  ['--unshare-net', '--unshare-ipc'],
  // Root stays root, so that the runner can mount, and become an ordinary user.
  process.getuid() === 0 ? ['--cap-add', 'ALL'] : [],
].flat(2);

const settings = Object.entries(process.env).filter(([name]) =>
  /^(TEST_PATIENCE|SOAK_|FAULT|SEQUENCES|BENCH_(ROUNDS|FILES))/.test(name),
);
const { status } = spawnSync('bwrap', [...sandbox, 'node', script, ...args], {
  cwd: ROOT,
  stdio: 'inherit',
  env: {
    PATH: '/usr/local/bin:/usr/bin:/usr/sbin',
    HOME: '/tmp',
    LANG: 'C.UTF-8',
    INIT_CWD: typedIn,
    FILE_TREE_HAS_PACKAGES: '1',
    TEST_UUTILS: release === 'testing' ? '/usr/lib/cargo/bin/coreutils' : undefined,
    ...Object.fromEntries(settings),
    npm_config_update_notifier: 'false',
  },
});
spawnSync('rm', ['-rf', '--one-file-system', tmp]);
process.exit(status ?? 1);
