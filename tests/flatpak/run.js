// `npm run test:flatpak`: builds the manifest on a stand-in runtime, bundles it, and runs
// tests/flatpak/*.check.js against that bundle. It takes `--grep` and `--shots` as `npm test` does.
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

import { prepareTree, runLocked } from '../../build-aux/debian-tree.js';
import { ROOT } from '../../build-aux/project.js';
import {
  install,
  installNodePackages,
  installSystemPackages,
  testLists,
} from '../../build-aux/setup.js';
import { outputOf, run, say } from '../../build-aux/steps.js';
import { INSTALLATION, SCRIPT, STAND_IN } from './runtime.js';

const ID = 'com.example.FileTree';

const { values: options } = parseArgs({
  options: { grep: { type: 'string' }, shots: { type: 'string' } },
});

installSystemPackages(...testLists(), 'flatpak');
installNodePackages();
prepareTree();
const [registry, cafile] = ['registry', 'cafile'].map((key) =>
  outputOf(['npm', 'config', 'get', key]),
);
const certificates = [cafile, process.env.NODE_EXTRA_CA_CERTS].find((path) => existsSync(path));
runLocked(SCRIPT, registry, certificates ?? '');

const stage = mkdtempSync(join(tmpdir(), 'file-tree-flatpak-'));
chmodSync(stage, 0o755);
process.on('exit', () => {
  // The document portal is killed with its desktop, and leaves its mount behind.
  const mounts = outputOf(['findmnt', '--list', '--output=TARGET']).split('\n');
  for (const mount of mounts.filter((path) => path.startsWith(`${stage}/`)))
    run(['fusermount3', '-uz', mount]);
  rmSync(stage, { recursive: true, force: true });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

function buildBundle() {
  // A copy, so that the manifest with the swapped runtime can lie where the real one does.
  const source = join(stage, 'source');
  const left = /^(\.git|\.flatpak-builder|node_modules|_build.*)$/;
  for (const name of readdirSync(ROOT).filter((name) => !left.test(name)))
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(ROOT, `${ID}.json`), 'utf8'));
  writeFileSync(join(source, `${ID}.json`), JSON.stringify({ ...manifest, ...STAND_IN }));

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

const shots = options.shots && resolve(process.env.INIT_CWD ?? '.', options.shots);
if (shots) {
  mkdirSync(shots, { recursive: true });
  chmodSync(shots, 0o777);
}

const { runTestFile } = await import('../runner/test-file.js');
const folder = join(ROOT, 'tests/flatpak');
const counts = { passed: 0, failed: 0, skipped: 0 };
for (const file of readdirSync(folder).filter((name) => name.endsWith('.check.js'))) {
  const settings = { stage, prefix: stage, shots, grep: options.grep };
  for (const { name, outcome, detail } of await runTestFile(join(folder, file), settings)) {
    counts[outcome]++;
    console.log(`${outcome} flatpak/${file}: ${name}\n${detail}`.trimEnd());
  }
}
console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
process.exit(counts.failed === 0 && counts.passed > 0 ? 0 : 1);
