import { onFolderChange } from '../../files/disk-change.js';
import { GitService } from '../../git/service.js';
import { badgeFor } from '../../git/status.js';
import { inBackground } from '../../platform/errors.js';
import { hasGit } from '../../platform/git-command.js';
import { _, format } from '../../platform/i18n.js';
import { idle } from '../../platform/schedule.js';
import { Scope } from '../../platform/scope.js';
import { notInstalled } from '../../platform/subprocess.js';
import { eachFolderOnScreen, eachOpenFolder } from '../pane/observe.js';
import type { Pane } from '../pane/pane.js';
import { ResultsController } from '../results/controller.js';
import type { RowState } from '../view/row-state.js';
import type { Workspace } from '../workspace/workspace.js';
import { ChangedFiles } from './changed-files.js';

function decorate(git: GitService, state: RowState): void {
  const known = git.statusOf(state.entry.uri);
  const status = state.isGone && known !== 'conflicted' ? 'deleted' : known;
  if (!status) return;
  state.badges.unshift(badgeFor(status));
  state.dimmed ||= status === 'ignored';
  if (['modified', 'conflicted', 'deleted'].includes(status) && !state.entry.isFolder)
    state.changes = (cancellable) => git.changesOf(state.entry.uri, cancellable);
}

function branchText(git: GitService, { tree, folder }: Pane): string {
  const branch = git.branchOf(tree.cursor?.uri ?? folder.get_uri());
  if (!branch) return '';
  const text = format(branch.detached ? _('Commit %s') : _('Branch %s'), branch.name);
  return branch.partial ? format(_('%s (too many changes to show all)'), text) : text;
}

/** Badges on rows, the branch in the status line, and Changed Files Only. */
export function addGit(workspace: Workspace): void {
  const { window, tabs, settings, commands, status } = workspace;
  const setNote = status.addNote();
  const filters = new Map<Pane, Scope>();
  let running: { git: GitService; scope: Scope } | null = null;

  async function attach(pane: Pane, git: GitService, whileOn: Scope): Promise<void> {
    const scope = new Scope(pane.scope, whileOn);
    // Git starts only after the rows are on screen.
    await pane.wholeTree.root.settled;
    await idle();
    if (scope.closed) return;
    eachOpenFolder(pane, scope, (folder) => git.watch(folder));
    eachFolderOnScreen(pane, scope, (uri) => git.watchRow(uri));
    scope.listen(pane.refreshed, () => git.refresh());
    scope.listen(git.changed, () => pane.tree.updated.emit());
    scope.defer(() => pane.view.repaint());
    scope.listen(pane.decorating, (state) => decorate(git, state));
  }

  function follow(): void {
    running?.scope.close();
    running = null;
    setNote('');
    if (!settings.get_boolean('show-git-status') || !hasGit()) return;
    const git = new GitService();
    const scope = new Scope();
    running = { git, scope };
    scope.defer(() => git.close());
    onFolderChange(scope, (folder) => git.noteChange(folder));
    for (const pane of tabs.panes) inBackground(attach(pane, git, scope));
    scope.listen(tabs.added, (pane) => inBackground(attach(pane, git, scope)));
    scope.listen(tabs.updated, () => setNote(branchText(git, workspace.pane)));
    // Collapsed folders are not watched, and another program may have changed them.
    scope.connect(window, 'notify::is-active', () => window.is_active && git.refresh());
  }

  function toggleFilter(): void {
    const { pane } = workspace;
    if (!hasGit()) return workspace.toast(notInstalled('git'));
    if (filters.has(pane) || !running) return filters.get(pane)?.close();
    const filter = new ResultsController(pane, new ChangedFiles(running.git), running.scope).scope;
    filters.set(pane, filter);
    filter.defer(() => filters.delete(pane));
  }

  follow();
  workspace.scope.connect(settings, 'changed::show-git-status', follow);
  workspace.scope.defer(() => running?.scope.close());
  const filtering = () => filters.has(workspace.pane);
  commands.add('find', [
    {
      name: 'changed-only',
      title: _('Changed Files Only'),
      keys: ['<Control><Shift>g'],
      menus: ['view'],
      hides: true,
      needs: ['walk'],
      enabled: () => settings.get_boolean('show-git-status'),
      checked: filtering,
      whyNot: () => _('Turn on Show Git Status in Preferences.'),
      run: toggleFilter,
    },
    {
      name: 'show-all-files',
      title: _('Show All Files'),
      keys: ['Escape'],
      inTree: true,
      enabled: filtering,
      run: toggleFilter,
    },
  ]);
}
