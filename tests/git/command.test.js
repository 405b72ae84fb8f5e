import GLib from 'gi://GLib';

import { hasGit, runGit } from '../../src/platform/git-command.js';
import { exists, fileIn } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { gitShell } from './repositories.js';

const filter = (name, key = 'clean') =>
  `echo "* filter="${name} > .git/info/attributes; git config filter.${name}.${key} "$mark"`;

/** Each makes a plain `git status` in the repository `r` run $mark. */
const SETTINGS = {
  'an fsmonitor': 'git config core.fsmonitor "$mark"',
  'a hook': 'cp "$mark" .git/hooks/post-index-change',
  'a hooks folder': 'mkdir h; cp "$mark" h/post-index-change; git config core.hooksPath h',
  'a clean filter': filter('x'),
  'a required filter': `${filter('x')}; git config filter.x.required true`,
  'a process filter': filter('x', 'process'),
  'a filter with = and dots in its name': filter('A=b.c'),
  'a filter with an empty name': filter(''),
  'a filter whose name is not UTF-8': filter("$'\\xff'"),
  'a filter in an included file': `echo '* filter=x' > .gitattributes
    git config -f more filter.x.clean "$mark"; git config includeIf.onbranch:main.path ../more`,
  'a filter in the worktree settings': `echo '* filter=x' > .gitattributes
    git config extensions.worktreeConfig true; git config --worktree filter.x.clean "$mark"`,
  "a submodule's filter": `repo ../s f; git submodule -q add ../s s; commit
    git config submodule.s.ignore none; cd s; echo '* filter=y' > .gitattributes
    git config filter.y.clean "$mark"; touch -d 2001-01-01 f`,
  "a partial clone's fetch command": `git config core.repositoryFormatVersion 1
    git config extensions.partialClone origin; git config remote.origin.promisor true
    git config remote.origin.url "$PWD/../none"; git config remote.origin.uploadpack "$mark"
    tree=$(git rev-parse HEAD^{tree}); echo more > g; git add g
    rm -f .git/objects/\${tree:0:2}/\${tree:2}`,
};

const MARK = `mark=$PWD/mark; printf '#!/bin/sh\\n: > %s/ran\\n' "$PWD" > mark; chmod +x mark`;

for (const [name, script] of Object.entries(SETTINGS)) {
  test(`${name} is not run`, async ({ dir }) => {
    await gitShell(dir, `${MARK}; repo r f; cd r; ${script}; touch -d 2001-01-01 f`);
    const folder = fileIn(dir, 'r');
    await runGit(['status', '--porcelain=v2'], { folder });
    await runGit(['ls-files', '-mco', '--exclude-standard'], { folder });
    await runGit(['check-ignore', 'f'], { folder });
    await runGit(['ls-tree', '-rd', 'HEAD'], { folder });
    ok(!exists(dir, 'ran'), 'it ran');

    await gitShell(dir, 'git -C r status || true');
    ok(exists(dir, 'ran'), 'plain git does not run it either, so this shows nothing');
  });
}

test('a repository with a required filter still has a status', async ({ dir }) => {
  const script = `repo . f g; ${SETTINGS['a required filter']}; touch -d 2001-01-01 f; echo > g`;
  await gitShell(dir, `mark=false; ${script}`);
  equal((await runGit(['status', '--porcelain'], { folder: fileIn(dir) })).output, ' M g\n');
});

function setVariable(defer, name, value) {
  const before = GLib.getenv(name);
  defer(() => (before === null ? GLib.unsetenv(name) : GLib.setenv(name, before, true)));
  GLib.setenv(name, value, true);
}

test('relative search paths and GIT_ variables have no effect', async ({ dir, defer }) => {
  await gitShell(dir, `${MARK}; repo r f; cd r; cp ../mark git; echo broken > libz.so.1`);
  setVariable(defer, 'PATH', `.::${GLib.getenv('PATH')}`);
  setVariable(defer, 'LD_LIBRARY_PATH', '/nowhere:');
  setVariable(defer, 'GIT_DIR', '/nowhere');
  const { output } = await runGit(['status', '--porcelain'], { folder: fileIn(dir, 'r') });
  equal([output, exists(dir, 'ran')], ['?? git\n?? libz.so.1\n', false]);
});

test('without git a call fails quietly', async ({ dir, defer }) => {
  setVariable(defer, 'PATH', dir);
  equal([hasGit(), (await runGit(['status'], { folder: fileIn(dir) })).status], [false, 128]);
});
