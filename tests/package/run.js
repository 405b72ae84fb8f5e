// `npm run test:package`: installs the Debian package with apt into minimal systems, with its
// Depends alone, starts it from its menu entry, and removes it. Words choose the releases.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

import { APT, DebianTree, insideAsRoot } from '../../build-aux/debian-tree.js';
import { ROOT } from '../../build-aux/project.js';
import { install, installSystemPackages, testLists } from '../../build-aux/setup.js';
import { asRoot, outputOf, run } from '../../build-aux/steps.js';
import { makeStage, readOptions, Report } from '../runner/report.js';

const { words, ...options } = readOptions();
installSystemPackages(...testLists());
const deb = outputOf(['node', join(ROOT, 'build-aux/package.js')]);
const recommended = outputOf(['dpkg-deb', '--field', deb, 'Recommends']).split(', ');
const { runTestFile } = await import('../runner/test-file.js');

const stage = makeStage((folder) => run(asRoot(['rm', '-rf', '--one-file-system', folder])));
// The checks run outside the system, and their harness uses the program's typelib.
install(join(stage, 'build'), stage);
const report = new Report();

for (const release of words.length > 0 ? words : ['12', 'testing']) {
  const [tree, system] = [new DebianTree(release), join(stage, 'system')];
  const title = `package on Debian ${release}`;
  const downloads = `${tree.path}-downloads`;
  tree.prepareMinimal();
  run(asRoot(['mkdir', '-p', downloads]));
  run(asRoot(['rm', '-rf', '--one-file-system', system]));
  run(asRoot(['cp', '-a', tree.minimal, system]));
  const mounts = ['--ro-bind', deb, '/tmp/new.deb', '--bind', downloads, '/var/cache/apt/archives'];

  function step(name, script) {
    const [command, ...args] = asRoot([...insideAsRoot(system, ...mounts), 'sh', '-ec', script]);
    const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
    const detail = status === 0 ? '' : `${stdout.slice(-2000)}${stderr.slice(-2000)}`;
    report.add(title, [{ name, outcome: status === 0 ? 'passed' : 'failed', detail }]);
  }

  const apt = APT.join(' ');
  step(
    'installs with apt, and what it recommends can be had',
    `${apt} update || true
     ${apt} install --no-install-recommends /tmp/new.deb
     ${apt} install --simulate ${recommended.join(' ')}
     file-tree --version
     grep -q com.example.FileTree /usr/share/glib-2.0/schemas/gschemas.compiled`,
  );
  const check = join(ROOT, 'tests/package/menu.check.js');
  report.add(title, await runTestFile(check, { ...options, stage, prefix: stage }));
  step(
    'is removed without a trace',
    `${apt} remove file-tree
     test -z "$(find /usr /etc /var/lib -iname '*file*tree*' ! -path /etc/dpkg/'*' | tee /dev/stderr)"
     ! grep -rl com.example.FileTree /usr/share/applications /usr/share/glib-2.0 /usr/share/icons/hicolor`,
  );
}
report.finish();
