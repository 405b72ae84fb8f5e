// `npm run test:flatpak`: builds the manifest on a stand-in runtime, bundles it, and runs
// tests/flatpak/*.check.js against that bundle. It takes the arguments of `npm test`.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { mirror } from '../../build-aux/debian-tree.js';
import { ROOT } from '../../build-aux/project.js';
import {
  install,
  installNodePackages,
  installSystemPackages,
  testLists,
} from '../../build-aux/setup.js';
import { fail, outputOf, run, say } from '../../build-aux/steps.js';
import { makeStage, readOptions, Report } from '../runner/report.js';
import { gnomeVersion, INSTALLATION, SCRIPT, STAND_IN, tree } from './runtime.js';

const ID = 'com.example.FileTree';

const { words, ...options } = readOptions();
installSystemPackages(...testLists(), 'flatpak');
installNodePackages();
tree.prepare();
const [registry, cafile] = ['registry', 'cafile'].map((key) =>
  outputOf(['npm', 'config', 'get', key]),
);
const certificates = [cafile, process.env.NODE_EXTRA_CA_CERTS].find((path) => existsSync(path));
tree.runLocked(SCRIPT, registry, certificates ?? '');

const stage = makeStage();

/** Debian keeps the makers' own tarballs, and its mirror is in reach where their server may not be. */
function fetched({ url, ...source }) {
  const [file, name, version, ending] = /([^/]+)-([\d.]+)(\.tar\.\w+)$/.exec(url);
  const pool = `${mirror().replace(/\/$/, '')}/pool/main/${name[0]}/${name}`;
  const path = join(stage, file);
  for (const address of [`${pool}/${name}_${version}.orig${ending}`, url]) {
    const helper = ['-o', 'Acquire::Retries=3', '-o', 'APT::Sandbox::User=root', 'download-file'];
    const { status } = spawnSync('/usr/lib/apt/apt-helper', [
      ...helper,
      address,
      path,
      `SHA256:${source.sha256}`,
    ]);
    if (status === 0) return { ...source, path };
  }
  fail(`${file} cannot be fetched: name a version in the manifest that Debian has`);
}

/** Optimising Poppler would double the time of its build. */
const forTest = (module) => ({
  ...module,
  sources: module.sources?.map((source) => (source.url ? fetched(source) : source)),
  'config-opts': module['config-opts']?.concat('-DCMAKE_CXX_FLAGS_RELEASE=-O0 -DNDEBUG'),
});

function buildBundle() {
  // A copy, so that the manifest with the swapped runtime can lie where the real one does.
  const source = join(stage, 'source');
  const left = /^(\.git|\.flatpak-builder|node_modules|dist|_build.*)$/;
  for (const name of readdirSync(ROOT).filter((name) => !left.test(name)))
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(ROOT, `${ID}.json`), 'utf8'));
  if (manifest['runtime-version'] !== gnomeVersion())
    fail(`the manifest names GNOME ${manifest['runtime-version']}, but we test ${gnomeVersion()}`);
  const modules = manifest.modules.map(forTest);
  writeFileSync(join(source, `${ID}.json`), JSON.stringify({ ...manifest, ...STAND_IN, modules }));

  const env = {
    ...process.env,
    FLATPAK_SYSTEM_DIR: INSTALLATION,
    FLATPAK_USER_DIR: join(stage, 'user'),
  };
  const inSource = { cwd: source, env };
  const repository = join(stage, 'repository');
  const builder = ['flatpak-builder', '--disable-rofiles-fuse', `--repo=${repository}`];
  run([...builder, '_build-flatpak', `${ID}.json`], inSource);
  run(['flatpak', 'build-bundle', repository, join(stage, 'file-tree.flatpak'), ID], inSource);
  cpSync(join(stage, 'file-tree.flatpak'), join(ROOT, 'file-tree-stand-in.flatpak'));
  say('the bundle is file-tree-stand-in.flatpak');
}

buildBundle();
// The checks run outside the sandbox, and their harness uses the program's typelib.
install(join(stage, 'build'), stage);
symlinkSync(INSTALLATION, join(stage, 'system'));

const { runTestFile } = await import('../runner/test-file.js');
const folder = join(ROOT, 'tests/flatpak');
const report = new Report();
for (const file of readdirSync(folder).filter((name) => name.endsWith('.check.js'))) {
  if (words.length > 0 && !words.some((word) => file.includes(word))) continue;
  const results = await runTestFile(join(folder, file), { ...options, stage, prefix: stage });
  report.add(`flatpak/${file}`, results);
}
report.finish();
