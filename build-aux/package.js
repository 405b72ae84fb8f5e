// `npm run package`: writes dist/file-tree_VERSION_ARCHITECTURE.deb, and prints its path.
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, renameSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { ROOT } from './project.js';
import { install, installNodePackages, installSystemPackages } from './setup.js';
import { outputOf, run } from './steps.js';

installSystemPackages('run');
installNodePackages();
process.umask(0o022);

const work = mkdtempSync(join(tmpdir(), 'file-tree-package-'));
process.on('exit', () => rmSync(work, { recursive: true }));
const [build, root] = [join(work, 'build'), join(work, 'root')];
install(build, '/usr', root);

// Where Debian expects a licence and a manual.
const share = join(root, 'usr/share');
const copyright = join(share, 'doc/file-tree/copyright');
mkdirSync(join(share, 'doc/file-tree'), { recursive: true });
renameSync(join(share, 'licenses/com.example.FileTree/LICENSE'), copyright);
chmodSync(copyright, 0o644);
rmSync(join(share, 'licenses'), { recursive: true });
run(['gzip', '-9n', join(share, 'man/man1/file-tree.1')]);

const values = {
  VERSION: JSON.parse(outputOf(['meson', 'introspect', '--projectinfo', build])).version,
  // The typelib holds the sizes of this machine's C types.
  ARCHITECTURE: outputOf(['dpkg', '--print-architecture']),
  SIZE: parseInt(outputOf(['du', '-sk', root])),
};
const sums = outputOf(['find', 'usr', '-type', 'f', '-exec', 'md5sum', '{}', '+'], { cwd: root });
const control = readFileSync(join(ROOT, 'build-aux/debian-control.in'), 'utf8');
mkdirSync(join(root, 'DEBIAN'));
writeFileSync(join(root, 'DEBIAN/md5sums'), `${sums}\n`);
writeFileSync(
  join(root, 'DEBIAN/control'),
  control.replace(/@(\w+)@/g, (_found, name) => values[name]),
);

const path = join(ROOT, `dist/file-tree_${values.VERSION}_${values.ARCHITECTURE}.deb`);
mkdirSync(join(ROOT, 'dist'), { recursive: true });
run(['dpkg-deb', '--root-owner-group', '-Zxz', '--build', root, path]);
console.log(path);
