import { rowsFor } from '../../src/git/changed-rows.js';
import { GitService } from '../../src/git/service.js';
import Gio from '../../src/platform/gio.js';
import { Pacer } from '../../src/platform/schedule.js';
import { MatchSet } from '../../src/tree/match-set.js';
import { exists, fileIn, makeFiles } from '../support/disk.js';
import { becomes, equal, test } from '../support/harness.js';
import { gitShell } from './repositories.js';

function changesIn({ dir, defer }, path) {
  const git = new GitService();
  defer(() => git.close());
  const root = fileIn(dir, path);
  git.watchBelow(root);
  const cancellable = new Gio.Cancellable();
  const rows = async () =>
    Object.values(await rowsFor(root, git.changedBelow(root), cancellable)).flat();
  const line = ({ path, isFolder, isGone }) =>
    path + (isFolder ? '/' : '') + (isGone ? ' gone' : '');
  return {
    rows,
    lines: async () => (await rows()).map(line).sort(),
    diff: async (path) =>
      new TextDecoder().decode(await git.changesOf(fileIn(dir, path).get_uri(), cancellable)),
  };
}

test('a file is gone only if the disk says so', async (context) => {
  await gitShell(
    context.dir,
    `repo . gone staged a/b/c kept now-folder now-file/f; git rm -q staged; rm -r gone a now-*
     git config status.showUntrackedFiles no; git rm -q --cached kept
     mkdir now-folder; touch now-folder/f now-file`,
  );
  const { lines, diff } = changesIn(context, '');
  await becomes(lines, ['a/ gone', 'a/b/ gone', 'a/b/c gone', 'gone gone', 'kept', 'staged gone']);
  equal(await diff('a/b/c'), '@@ -1 +0,0 @@\n-text of a/b/c\n');
  equal(await diff('staged'), '@@ -1 +0,0 @@\n-text of staged\n');
});

test('a submodule is a folder, and nothing of it is run for a deleted file', async (context) => {
  await gitShell(
    context.dir,
    `repo s f g; repo r f; cd r; git submodule -q add ../s moved; git submodule -q add ../s edited
     commit; (cd moved; echo >> f; commit); repo new f; rm edited/g; mark="touch $PWD/../ran; cat"
     echo '* filter=x diff=x' > .git/modules/edited/info/attributes
     for key in filter.x.clean filter.x.smudge diff.x.textconv diff.x.command diff.external; do
       git -C edited config $key "$mark"; done`,
  );
  const { lines, diff } = changesIn(context, 'r');
  await becomes(lines, ['edited/g gone', 'moved/', 'new/']);
  equal(await diff('r/edited/g'), '@@ -1 +0,0 @@\n-text of g\n');
  equal(exists(context.dir, 'ran'), false);
});

test('a folder of deleted files holds no more than is shown, until one comes back', async (context) => {
  await gitShell(context.dir, 'repo . emptied/f gone/f; rm -r emptied/f gone');
  const { lines, rows } = changesIn(context, '');
  await becomes(lines, ['emptied/f gone', 'gone/ gone', 'gone/f gone']);
  const set = new MatchSet(fileIn(context.dir, ''), false);
  await set.replace(await rows(), new Pacer());
  const omissions = () => Promise.all(['emptied', 'gone'].map((path) => set.omitsContents(path)));
  equal(await omissions(), [false, false]);
  makeFiles(context.dir, ['emptied/f', 'gone/other']);
  equal(await omissions(), [true, true]);
});
