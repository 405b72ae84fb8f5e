// Stand-ins for GNOME's Platform, its Sdk and the Node extension, made from the Debian testing tree.
// Run as root, under the tree's lock. They are made again when the tree or this file changes.
import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { CACHE, DebianTree, nodeAndNpm } from '../../build-aux/debian-tree.js';
import { outputOf, run, say } from '../../build-aux/steps.js';

export const tree = new DebianTree('testing');
const TREE = tree.path;

export const SCRIPT = fileURLToPath(import.meta.url);
/** A Flatpak installation of its own, which leaves the machine's alone. */
export const INSTALLATION = join(CACHE, 'flatpak');
export const STAND_IN = {
  runtime: 'com.example.StandIn.Platform',
  'runtime-version': 'testing',
  sdk: 'com.example.StandIn.Sdk',
  'sdk-extensions': ['com.example.StandIn.Sdk.Extension.node24'],
};

/**
 * Only these packages' programs stay in the Platform: those that GNOME's definition of it names.
 * Debian's shell is dash. See docs/installation.md.
 */
const PLATFORM_PROGRAMS = [
  ...['bash', 'dash', 'coreutils', 'util-linux', 'libc-bin'],
  ...['gjs', 'libglib2.0-bin'],
];

/** The release of GNOME that the tree has. libadwaita 1.N comes with GNOME 41 + N. */
export function gnomeVersion() {
  const query = ['dpkg-query', `--admindir=${TREE}/var/lib/dpkg`, '-W', '-f', '${Version}'];
  return String(41 + Number(outputOf([...query, 'libadwaita-1-0']).split('.')[1]));
}

const WORK = join(CACHE, 'flatpak-work');
const REPOSITORY = join(WORK, 'repository');
const BRANCH = STAND_IN['runtime-version'];

function publish(id, metadata = '') {
  mkdirSync(join(WORK, 'files'), { recursive: true });
  writeFileSync(join(WORK, 'metadata'), `[Runtime]\nname=${id}\n${metadata}`);
  run(['flatpak', 'build-export', '--runtime', '--disable-fsync', REPOSITORY, WORK, BRANCH]);
}

function publishSystem() {
  const usr = join(WORK, 'usr');
  run(['cp', '-al', join(TREE, 'usr'), usr]);
  // Flatpak links what a runtime has in usr/etc into /etc.
  mkdirSync(join(usr, 'etc'));
  for (const name of ['alternatives', 'fonts'])
    run(['cp', '-a', join(TREE, 'etc', name), join(usr, 'etc')]);
  mkdirSync(join(usr, 'lib/sdk'));
  // GNOME's runtime has no Poppler, so the one that the manifest builds must serve.
  run(['find', usr, '-iname', '*poppler*', '-prune', '-exec', 'rm', '-r', '{}', '+']);
  // A runtime may hold no setuid program.
  run(['find', usr, '-type', 'f', '-perm', '/6000', '-delete']);

  const arch = outputOf(['flatpak', '--default-arch']);
  const pair = ['runtime', 'sdk'].map((key) => `${key}=${STAND_IN[key]}/${arch}/${BRANCH}\n`);
  const extensions = `[Extension ${STAND_IN.sdk}.Extension]\nsubdirectories=true\ndirectory=lib/sdk\n`;
  publish(STAND_IN.sdk, `${pair.join('')}\n${extensions}`);

  const database = `--admindir=${TREE}/var/lib/dpkg`;
  const kept = outputOf(['dpkg-query', database, '--listfiles', ...PLATFORM_PROGRAMS]).split('\n');
  for (const name of readdirSync(join(usr, 'bin')))
    if (!kept.includes(`/usr/bin/${name}`)) rmSync(join(usr, 'bin', name));
  // Debian keeps it out of PATH, where a real runtime has it and glycin looks for it.
  symlinkSync('../libexec/flatpak-xdg-utils/flatpak-spawn', join(usr, 'bin/flatpak-spawn'));
  publish(STAND_IN.runtime, pair.join(''));
  rmSync(usr, { recursive: true });
}

/** This machine's Node, with its way to the registry, since a build sees none of its settings. */
function publishNode(registry, certificates) {
  const usr = join(WORK, 'usr');
  const { node, npm } = nodeAndNpm();
  for (const name of ['bin', 'etc']) mkdirSync(join(usr, name), { recursive: true });
  copyFileSync(node, join(usr, 'bin/node'));
  cpSync(npm, join(usr, 'lib/node_modules/npm'), { recursive: true, dereference: true });
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(usr, 'bin/npm'));
  const settings = [`registry=${registry}`];
  if (existsSync(certificates)) {
    copyFileSync(certificates, join(usr, 'etc', basename(certificates)));
    settings.push(`cafile=/usr/lib/sdk/node24/etc/${basename(certificates)}`);
  }
  writeFileSync(join(usr, 'etc/npmrc'), `${settings.join('\n')}\n`);
  publish(STAND_IN['sdk-extensions'][0]);
}

function install(registry, certificates) {
  const stamp = join(INSTALLATION, 'stamp');
  const hash = createHash('sha256').update(registry);
  for (const path of [SCRIPT, tree.record, certificates].filter(existsSync))
    hash.update(readFileSync(path));
  const state = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state) return;

  say(`making the stand-in runtime in ${INSTALLATION}`);
  for (const folder of [WORK, INSTALLATION]) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
  }
  // Flatpak's own choice of mode would compress every file.
  run(['ostree', 'init', '--mode=bare-user-only', `--repo=${REPOSITORY}`]);
  publishSystem();
  publishNode(registry, certificates);

  const env = { ...process.env, FLATPAK_SYSTEM_DIR: INSTALLATION };
  const { runtime, sdk, 'sdk-extensions': extensions } = STAND_IN;
  run(['flatpak', 'remote-add', '--system', '--no-gpg-verify', 'stand-in', REPOSITORY], { env });
  const refs = [runtime, sdk, ...extensions];
  run(['flatpak', 'install', '--system', '--noninteractive', 'stand-in', ...refs], { env });
  run(['flatpak', 'remote-modify', '--system', '--disable', 'stand-in'], { env });
  rmSync(WORK, { recursive: true });
  writeFileSync(stamp, state);
}

if (process.argv[1] === SCRIPT) install(...process.argv.slice(2));
