import Gtk from 'gi://Gtk?version=4.0';

import { FileList, type Files } from '../../files/file-list.js';
import { trashFolder } from '../../files/identity.js';
import { displayNameOf, displayPathOf } from '../../files/labels.js';
import { isTrash } from '../../files/location.js';
import type { CopyPair } from '../../operations/removal/proof.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane } from '../pane/pane.js';
import { caption, column, line } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { confirm, type Question } from '../dialogs/dialog.js';
import type { Jobs, JobStarter } from './jobs.js';
import {
  fileListOf,
  filesOf,
  mayActOn,
  partlyShown,
  partlyShownText,
  stillMatch,
} from './selection.js';

const MAX_NAMED = 6;
const MAX_KEPT_SELECTED = 200;

type Removing = 'trash' | 'delete' | 'restore';

/** Duplicating, and the ways into the Trash and out of it. */
export function addChangeCommands(workspace: Workspace, jobs: Jobs): void {
  const { commands, tabs, scope } = workspace;

  async function duplicate(): Promise<void> {
    const entries = workspace.pane.tree.selection.entries;
    if (!(await mayActOn(workspace, entries, _('_Duplicate All')))) return;
    const files = await filesOf(entries);
    await jobs.run((operations, decisions) => operations.duplicate(files, decisions));
  }

  async function remove(verb: Removing): Promise<void> {
    const { pane } = workspace;
    const { tree } = pane;
    const removal = { isOver: false };
    try {
      const start = await prepareRemoval(verb, pane, removal);
      if (!start) return;
      await jobs.run(start, { pane });
      await tree.settled();
    } finally {
      removal.isOver = true;
    }
  }

  /** Asks what must be asked. It is apart from the job, so that rows that have gone can be freed. */
  async function prepareRemoval(verb: Removing, pane: Pane, removal: Entry['removal']) {
    const { selection } = pane.tree;
    const entries = await selection.awaitEntries();
    // A repeated key must not start the same job again.
    if (entries.every((entry) => entry.removal?.isOver === false)) return null;
    for (const entry of entries) entry.removal = removal;
    const files = await fileListOf(entries);
    const label = verb === 'trash' ? _('_Move All to Trash') : _('_Restore All');
    const duplicates = await confirmDuplicates(workspace, pane, files);
    if (!duplicates) return null;
    const isAllowed =
      verb === 'delete'
        ? (await mayDelete(entries, files)) && (await stillMatch(workspace, entries, pane))
        : await mayActOn(workspace, entries, label, pane);
    if (!isAllowed) return null;
    // Adding them up again for the status line, as each one goes, would halve the job's speed.
    if (entries.length > MAX_KEPT_SELECTED) selection.set([]);
    const start: JobStarter = (operations, decisions) =>
      operations[verb](files, decisions, duplicates);
    return start;
  }

  /** It names several items, since their rows may be out of sight. */
  async function mayDelete(entries: Entry[], counted: FileList): Promise<boolean> {
    const folders = await partlyShown(entries);
    const body = folders.length > 0 ? partlyShownText(folders) : undefined;
    const count = counted.length;
    const named = [...new FileList(counted.uris.slice(0, MAX_NAMED))];
    if (count === 1) {
      const heading = format(_('Permanently Delete “%s”?'), displayNameOf(named[0]));
      return confirmForGood(workspace, _('_Delete'), { heading, body, counted: named });
    }
    const names = named.map((file) => caption(displayPathOf(file)));
    const more = count - names.length;
    if (more > 0) names.push(caption(formatCount('And %d more', 'And %d more', more)));
    return confirmForGood(workspace, _('_Delete'), {
      heading: formatCount('Permanently Delete %d Item?', 'Permanently Delete %d Items?', count),
      body,
      counted,
      extra: column(3, names),
    });
  }

  scope.listen(tabs.added, addTrashBar);

  const inTrash = () => isTrash(workspace.pane.folder);
  const whyNot = () => (inTrash() ? _('The Trash is empty.') : _('Go to the Trash first.'));
  const deleteKeys = ['Delete', 'KP_Delete'];
  commands.addForRows([
    {
      name: 'duplicate',
      title: _('Duplicate'),
      keys: ['<Control>u'],
      menus: ['make'],
      needs: ['selection', 'write'],
      run: duplicate,
    },
    {
      name: 'trash',
      title: _('Move to Trash'),
      keys: deleteKeys,
      menus: ['change'],
      needs: ['selection', 'write'],
      run: () => remove('trash'),
    },
    {
      name: 'restore',
      title: _('Restore from Trash'),
      keys: ['<Control><Shift>r'],
      menus: ['change'],
      needs: ['selection'],
      enabled: inTrash,
      whyNot,
      run: () => remove('restore'),
    },
    {
      name: 'delete-from-trash',
      title: _('Delete from Trash…'),
      keys: deleteKeys,
      menus: ['change'],
      needs: ['selection'],
      enabled: inTrash,
      whyNot,
      run: () => remove('delete'),
    },
    {
      name: 'delete',
      title: _('Delete Permanently…'),
      keys: deleteKeys.map((key) => `<Shift>${key}`),
      menus: ['destroy'],
      hides: false,
      needs: ['selection', 'remove'],
      run: () => remove('delete'),
    },
    {
      name: 'empty-trash',
      title: _('Empty Trash…'),
      menus: ['change'],
      enabled: () => inTrash() && workspace.pane.wholeTree.root.totalCount > 0,
      whyNot,
      run: () => emptyTrash(workspace, jobs),
    },
  ]);
}

export async function emptyTrash(workspace: Workspace, jobs: Jobs): Promise<void> {
  const heading = _('Permanently Delete All Items in the Trash?');
  if (await confirmForGood(workspace, _('_Empty Trash'), { heading, counted: [trashFolder()] }))
    await jobs.run((operations, decisions) => operations.emptyTrash(decisions));
}

/**
 * Gives the duplicates among files that are to leave a pane, each with the copy that stays. It asks
 * if no copy of some would stay, and gives null if the user says no.
 */
export async function confirmDuplicates(
  workspace: Workspace,
  pane: Pane,
  files: Files,
): Promise<CopyPair[] | null> {
  const { pairs = [], warning } = (await pane.results?.checkRemoval(files)) ?? {};
  const question = { heading: _('Remove Every Copy?'), body: warning };
  const mayGoOn =
    !warning || (await confirm(workspace, [_('_Remove All'), 'destructive'], question));
  return mayGoOn ? pairs : null;
}

function confirmForGood(
  workspace: Workspace,
  label: string,
  question: Omit<Question<never>, 'choices'>,
) {
  const body = [question.body, _('This cannot be undone.')].filter(Boolean).join('\n');
  return confirm(workspace, [label, 'destructive'], { ...question, body });
}

function addTrashBar(pane: Pane): void {
  let bar: Gtk.Widget | undefined;
  const button = (label: string, action_name: string) =>
    new Gtk.Button({ label, action_name, focus_on_click: false, valign: Gtk.Align.CENTER });
  function update(): void {
    const isWanted = isTrash(pane.folder);
    if (isWanted && !bar) {
      bar = line(6, [
        new Gtk.Box({ hexpand: true }),
        button(_('Restore'), 'win.restore'),
        button(_('Empty Trash…'), 'win.empty-trash'),
      ]);
      bar.add_css_class('action-strip');
      pane.insert_child_after(bar, pane.heading);
    }
    bar?.set_visible(isWanted);
  }
  pane.scope.listen(pane.rootChanged, update);
  update();
}
