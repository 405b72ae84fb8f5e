// needs: time
import { textOf } from '../../src/files/names.js';
import { GitService } from '../../src/git/service.js';
import { badgeFor } from '../../src/git/status.js';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';

import { exists, fileIn, makeFiles, readText, shell } from '../support/disk.js';
import { becomes, equal, eventually, sleep, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { gitShell } from './repositories.js';

/** A service with these folders open, and look-ups by a path below `dir`. */
function view({ dir, defer }, ...open) {
  const git = new GitService();
  defer(() => git.close());
  const uri = (path) => fileIn(dir, path).get_uri();
  const statuses = (paths) => paths.map((path) => [path, git.statusOf(uri(path))]);
  return {
    git,
    uri,
    releases: open.map((path) => git.watch(fileIn(dir, path))),
    shows: (expected) =>
      becomes(() => Object.fromEntries(statuses(Object.keys(expected))), expected),
    branch: (path = '') => git.branchOf(uri(path))?.name,
    changed: (path = '') =>
      git
        .changedBelow(fileIn(dir, path))
        .map((file) => `${textOf(file.path)} ${file.status}`)
        .sort(),
  };
}

/** Puts a git on the PATH that logs each call, and gives a reader of the log. */
async function logCalls({ dir, defer }) {
  const script = `#!/bin/sh\necho "$*" >> ${dir}/calls\nexec /usr/bin/git "$@"\n`;
  makeFiles(dir, { 'bin/git': script, calls: '' });
  await shell(dir, 'chmod +x bin/git');
  const before = GLib.getenv('PATH');
  GLib.setenv('PATH', `${dir}/bin:${before}`, true);
  defer(() => GLib.setenv('PATH', before, true));
  return () => readText(dir, 'calls').split('\n').length - 1;
}

const comesToRest = (calls) =>
  eventually(async () => {
    const before = calls();
    await sleep(1200);
    equal(calls(), before, 'git is still being called');
  }, 15_000);

test('every status shows, and rolls up to folders', async (context) => {
  await gitShell(
    context.dir,
    `repo . same m/deep/f r/old c/f d/gone d/kept; echo '*.o' > .git/info/exclude
     echo build/ >> .git/info/exclude
     git checkout -qb other; echo 1 > c/f; commit; git checkout -q main; echo 2 > c/f; commit
     git merge other || true
     mkdir -p a u/v build/x empty; echo > a/f; git add a; git mv r/old r/new; rm d/gone
     echo more >> m/deep/f; touch u/v/f u/f.o build/x/f m/new`,
  );
  const { shows, branch, changed } = view(context, '');
  await shows({
    '': 'conflicted',
    same: null,
    empty: null,
    '.git': null,
    m: 'modified',
    'm/deep/f': 'modified',
    'm/new': 'untracked',
    a: 'added',
    'a/f': 'added',
    r: 'renamed',
    'r/new': 'renamed',
    'c/f': 'conflicted',
    d: 'modified',
    'd/kept': null,
    u: 'untracked',
    'u/f.o': 'ignored',
    build: 'ignored',
    'build/x/f': 'ignored',
  });
  equal(branch('m/deep/f'), 'main');
  equal(changed('m'), ['deep/f modified', 'new untracked']);
  equal(changed('d'), ['gone deleted']);
  equal(badgeFor('modified'), { letter: 'M', label: 'Git: modified', style: 'warning' });
});

test('names of any bytes, also for the repository itself', async (context) => {
  const names = ['\\xff', 'a\nb', '-x', '%20 ;#?', 'é😀', '\\x5c', '? y'];
  const top = 'r\\xfe\n';
  await gitShell(context.dir, `repo $'r\\xfe\\n' '? z'; cd r*; git mv '? z' moved`);
  makeFiles(
    context.dir,
    names.map((name) => `${top}/${name}/${name}`),
  );
  const { shows } = view(context, `${top}/\\xff`, top);
  await shows({ [`${top}/moved`]: 'renamed', [`${top}/z`]: null });
  await shows(Object.fromEntries(names.map((name) => [`${top}/${name}/${name}`, 'untracked'])));
});

test('ignoring everything but one file', async (context) => {
  await gitShell(
    context.dir,
    `git init -q; mkdir d e; touch keep drop d/keep d/drop e/drop
     printf '*\\n!keep\\n!d/\\n' > .gitignore`,
  );
  const { shows, branch } = view(context, '');
  await shows({
    keep: 'untracked',
    drop: 'ignored',
    d: 'untracked',
    'd/drop': 'ignored',
    'e/drop': 'ignored',
  });
  equal(branch(), 'main');
  await gitShell(context.dir, `git add -f e/drop; touch e/other; echo '!/drop' >> .gitignore`);
  await shows({ drop: 'untracked', e: 'added', 'e/drop': 'added', 'e/other': 'ignored' });
  await gitShell(context.dir, `git commit -qm one; echo '!/d/drop' >> .gitignore`);
  await shows({ 'd/drop': 'untracked', e: null, 'e/drop': null, 'e/other': 'ignored' });
});

test('edits in closed folders, commits and checkouts are followed unasked', async (context) => {
  const run = (script) => gitShell(context.dir, script);
  await run('repo . a/b/c/f');
  const { shows, branch, git, uri } = view(context, '');
  let signals = 0;
  git.changed.connect(() => signals++);
  await becomes(branch, 'main');
  await sleep(1000);
  signals = 0;
  await run('echo edit >> a/b/c/f');
  await shows({ a: 'modified' });
  await becomes(() => signals, 1);
  await run('commit');
  await shows({ a: null });
  await run('git checkout -qb topic/x');
  await becomes(branch, 'topic/x');
  await sleep(600);
  await run('git update-ref refs/heads/topic/x HEAD~');
  await shows({ a: 'modified' });
  await run('git reset -q --hard; mkdir a/new');
  await shows({ a: null });
  await sleep(600);
  await run('touch a/new/f');
  await shows({ a: 'untracked' });
  const commit = await run('git checkout -q --detach; git rev-parse --short=7 HEAD');
  await becomes(() => git.branchOf(uri('')), {
    name: commit.trim(),
    detached: true,
    partial: false,
  });
});

test('a worktree, submodules and several repositories under one folder', async (context) => {
  const run = (script) => gitShell(context.dir, script);
  await run(
    `repo one f; repo two f; repo far/down/three f; echo > far/down/three/f; echo > two/f
     cd one; git submodule -q add ../two libs/sub; commit; git worktree add -q ../linked -b side
     echo > ../linked/f`,
  );
  const { git, uri, shows, branch, changed } = view(context, '');
  for (const row of ['one', 'two', 'linked', 'far']) git.watchRow(uri(row));
  await shows({ one: null, two: 'modified', linked: 'modified', far: null });
  await becomes(() => ['', 'one', 'linked'].map(branch), [undefined, 'main', 'side']);

  git.watch(fileIn(context.dir, 'one'));
  await run('echo > one/libs/sub/f; cd linked; commit');
  await shows({
    one: 'modified',
    'one/libs': 'modified',
    'one/libs/sub/f': 'modified',
    linked: null,
  });
  equal(await run('git -C one status --porcelain'), ' M libs/sub\n');

  git.watchBelow(fileIn(context.dir));
  await becomes(changed, [
    'far/down/three/f modified',
    'one/libs/sub/f modified',
    'two/f modified',
  ]);
});

test('a root inside a repository, through a link, or left without its parent', async (context) => {
  await gitShell(context.dir, 'repo r a/b/f; echo > r/a/b/f; mkdir o; ln -s ../r/a o/link');
  await view(context, 'o', 'o/link').shows({ 'o/link/b/f': 'modified' });

  const { shows, releases, git, uri } = view(context, 'r', 'r/a');
  await shows({ 'r/a/b/f': 'modified' });
  releases[0]();
  await shows({ r: null, 'r/a/b/f': 'modified' });
  releases[1]();
  await becomes(() => git.branchOf(uri('r/a')), null);
});

test('a repository made or removed while its folder is open', async (context) => {
  await gitShell(context.dir, 'repo . top; mkdir in; touch in/f');
  const { git, shows, branch } = view(context, '', 'in');
  await shows({ 'in/f': 'untracked' });
  await gitShell(context.dir, 'cd in; git init -qb inner; git add f');
  git.noteChange(fileIn(context.dir, 'in'));
  await shows({ 'in/f': 'added' });
  equal(branch('in/f'), 'inner');
  await shell(context.dir, 'rm -rf in/.git');
  // Untold, since word of the change may come before git has failed.
  await shows({ 'in/f': 'untracked', 'in/top': null });
  equal(branch('in/f'), 'main');
});

test('a rebase meets no lock, and git comes to rest after it', async (context) => {
  await gitShell(
    context.dir,
    `repo r f; cd r; git update-index --split-index; git checkout -qb topic
     for n in $(seq 25); do mkdir d$n; echo $n > d$n/f; commit; done
     git checkout -q main; echo > g; commit; git checkout -q topic`,
  );
  const calls = await logCalls(context);
  const { git, branch, changed } = view(context, 'r');
  await becomes(() => branch('r'), 'topic');
  await shell(
    `${context.dir}/r`,
    `/usr/bin/git -c user.name=T -c user.email=t@example.com rebase -q main -x 'sleep 0.03'
     touch -d 2001-01-01 f; cp .git/index ../index`,
  );
  for (let n = 0; n < 20_000; n++) git.noteChange(fileIn(context.dir, 'r'));
  await becomes(() => [branch('r'), changed('r')], ['topic', []]);
  await comesToRest(calls);
  equal([branch('r'), changed('r')], ['topic', []]);
  await shell(context.dir, 'cmp index r/.git/index');
});

test('ignored output and plain folders start no git', async (context) => {
  await gitShell(
    context.dir,
    `repo r f; mkdir r/out; printf 'out\\nlog\\n' > r/.gitignore; touch r/log r/out/f`,
  );
  makeFiles(
    context.dir,
    Array.from({ length: 50 }, (_, n) => `r/plain${n}/`),
  );
  const calls = await logCalls(context);
  const { git, shows, uri } = view(context, 'r', 'r/out');
  await shows({ 'r/log': 'ignored' });
  await comesToRest(calls);
  const before = calls();
  for (let n = 0; n < 50; n++) git.watchRow(uri(`r/plain${n}`));
  await shell(context.dir, 'echo >> r/log; touch r/out/g');
  for (const path of ['r', 'r/out']) git.noteChange(fileIn(context.dir, path));
  await sleep(1000);
  equal(calls(), before);
});

test('a repository that names programs, or itself as a submodule, is just shown', async (context) => {
  await gitShell(
    context.dir,
    `repo s f; repo r f; cd r; git submodule -q add ../s s; ln -s . self
     git config -f .gitmodules submodule.self.path self; git config -f .gitmodules submodule.up.path ../s
     commit; mark="touch $PWD/../ran; cat"; echo '* filter=x' > .git/info/attributes
     echo '* filter=y' > .git/modules/s/info/attributes; git config filter.x.clean "$mark"
     git -C s config filter.y.clean "$mark"; touch -d 2001-01-01 f; echo 'TEXT of f' > s/f`,
  );
  const { changed } = view(context, 'r');
  await becomes(() => changed('r'), ['s/f modified']);
  equal(exists(context.dir, 'ran'), false);
});

test('untracked files stay unlisted where the settings say so', async (context) => {
  await gitShell(context.dir, 'repo . f; git config status.showUntrackedFiles no; echo | tee f g');
  await view(context, '').shows({ f: 'modified', g: null });
});

test('a damaged repository, or one that hangs, leaves the others working', async (context) => {
  await gitShell(
    context.dir,
    `repo bad f; echo junk > bad/.git/index; repo good f; echo > good/f
     repo stuck f; rm stuck/.git/index; mkfifo stuck/.git/index`,
  );
  const { shows } = view(context, 'bad', 'stuck', 'good');
  await shows({ 'good/f': 'modified', 'bad/f': null, 'stuck/f': null });
});

test('after random work the changes are those that git lists', async (context) => {
  const random = new Random(6);
  const paths = ['f', 'a/f', 'a/g', 'a/b/f', 'c/f'];
  await gitShell(context.dir, `repo . ${paths.join(' ')}`);
  const { changed } = view(context, '');
  for (let round = 0; round < 12; round++) {
    const steps = Array.from({ length: 3 }, (_, step) => {
      const path = random.pick(paths);
      const write = `mkdir -p $(dirname ${path}); echo ${round}.${step} >> ${path}`;
      return random.pick([
        write,
        write,
        `${write}.new`,
        `rm ${path}`,
        `git add ${path}`,
        'rm -r a',
        'commit',
        'git stash -u',
      ]);
    });
    const listed = await gitShell(
      context.dir,
      `(set +e; ${steps.join('; ')}; true) >/dev/null; git --no-optional-locks status --porcelain -uall`,
    );
    const expected = new Set(listed.match(/\S+$/gm));
    await becomes(
      () => changed().map((line) => line.split(' ')[0]),
      [...expected].sort(),
      steps.join('; '),
    );
  }
});

test('LFS files have a badge only once they are edited', async (context) => {
  await gitShell(
    context.dir,
    `git init -q origin; cd origin; git lfs install --local >/dev/null; git lfs track '*.bin' >/dev/null
     for name in same longer other; do echo "$name data" > $name.bin; done; echo a > plain
     git add .; git commit -qm One; touch -d '1 hour' *.bin
     echo more >> longer.bin; echo 'OTHER DATA' > other.bin; echo b > plain`,
  );
  const { changed } = view(context, 'origin');
  const others = ['longer.bin modified', 'other.bin modified', 'plain modified'];
  await becomes(() => changed('origin'), others);
  makeFiles(context.dir, { 'origin/same.bin': 'SAME DATA\n' });
  await becomes(() => changed('origin'), [...others, 'same.bin modified']);
});

test('a diff has staged and unstaged lines, and runs none of the programs that are set for it', async (context) => {
  await gitShell(
    context.dir,
    `git init -q; printf 'one\\ntwo\\n' | tee '*' > other; git add .; git commit -qm One
     echo three >> '*'; git add .; echo four >> '*'; echo changed > other
     echo '* diff=x filter=x' > .git/info/attributes
     for key in diff.external diff.x.command diff.x.textconv filter.x.clean core.pager; do
       git config $key "touch $PWD/ran; cat"
     done`,
  );
  const { git, uri, shows } = view(context, '');
  await shows({ '*': 'modified' });
  const diff = new TextDecoder().decode(await git.changesOf(uri('*'), new Gio.Cancellable()));
  equal(
    [diff, exists(context.dir, 'ran')],
    ['@@ -1,2 +1,4 @@\n one\n two\n+three\n+four\n', false],
  );
});
