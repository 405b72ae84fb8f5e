import { fileOf } from '../../files/file-list.js';
import { parentUri, pathBelowUri } from '../../files/identity.js';
import { titleOfFolder } from '../../files/labels.js';
import { isFolderless } from '../../files/location.js';
import { commonFolder } from '../../operations/disk/disk.js';
import { putInOrder, type OrderVerb } from '../../operations/order/jobs.js';
import type { Subject } from '../../operations/order/plan.js';
import { Explanation } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import type { Entry } from '../../tree/entry.js';
import type { Command } from '../commands/commands.js';
import type { Jobs } from '../operations/jobs.js';
import { fileListOf, stillMatch } from '../operations/selection.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';
import { askForPlan, type Candidate } from './order-dialog.js';

/** `entries` are the rows that it stands for. */
type Rows = Candidate & { entries: Entry[] };

/** Without a root, that is the nearest folder that holds them all. */
async function subjectOf(entries: Entry[], given?: Gio.File): Promise<Subject> {
  const { uris } = await fileListOf(entries);
  const oneOfEachFolder = new Map(uris.map((uri) => [parentUri(uri), uri]));
  const root = given ?? commonFolder([...oneOfEachFolder.values()].map(fileOf));
  const top = root.get_uri();
  const items: string[] = [];
  await new Pacer().each(uris.length, (at) => {
    const path = pathBelowUri(top, uris[at]);
    if (!path) throw new Explanation(_('These items do not lie below one folder.'));
    items.push(path);
  });
  return { root, items };
}

function contentsOf(root: Gio.File): Rows {
  return {
    title: format(_('All in “%s”'), titleOfFolder(root)),
    entries: [],
    subject: () => Promise.resolve({ root, items: null }),
  };
}

/** The rows that Select All would take. */
function resultsOf({ tree, folder }: Pane): Rows {
  const rows: Rows = {
    title: _('All results'),
    entries: [],
    async subject(cancellable) {
      if ((await tree.folders.openBetween?.(null, null)) === false)
        throw new Explanation(_('The results have changed. Try again.'));
      const pacer = new Pacer(cancellable);
      const entries: Entry[] = [];
      for (const entry of tree.folders.entries()) {
        if (pacer.due) await pacer.rest();
        if (entry.isMatch) entries.push(entry);
      }
      rows.entries = entries;
      return subjectOf(entries, folder);
    },
  };
  return rows;
}

/** What the user most likely means comes first. */
function candidatesFor(verb: OrderVerb, pane: Pane, entries: Entry[]): Rows[] {
  const [first] = entries;
  const isFolder = entries.length === 1 && first.isFolder;
  const selection: Rows = {
    title:
      entries.length === 1
        ? format(isFolder ? _('“%s” and all in it') : _('Only “%s”'), first.name)
        : formatCount('%d selected item', '%d selected items', entries.length),
    isDeep: entries.every((entry) => entry.isFolder),
    entries,
    subject: () => subjectOf(entries),
  };
  const hasResults = pane.results !== null && !isFolderless(pane.folder);
  const whole = isFolderless(pane.folder) ? [] : [contentsOf(pane.folder)];
  if (hasResults) whole.unshift(resultsOf(pane));
  if (entries.length !== 1) return entries.length === 0 ? whole : [selection, ...whole];

  // One row is mostly just where the cursor happens to be.
  const isNested = !first.parentFile.equal(pane.folder);
  if (!isFolder && isNested && !hasResults) whole.unshift(contentsOf(first.parentFile));
  const own = isFolder && verb !== 'prune' ? [contentsOf(first.file), selection] : [selection];
  if (isFolder && !hasResults) return [...own, ...whole];
  return verb === 'prune' && !isFolder && whole.length > 0 ? whole : [...whole, ...own];
}

/** Sort into Folders, Flatten, and Remove Empty Folders. */
export function addOrderCommands(workspace: Workspace, jobs: Jobs): void {
  async function run(verb: OrderVerb): Promise<void> {
    const { pane } = workspace;
    const candidates = candidatesFor(verb, pane, await pane.tree.selection.awaitEntries());
    const agreed = await askForPlan(workspace, verb, candidates);
    if (!agreed || !(await stillMatch(workspace, agreed.candidate.entries, pane))) return;
    await jobs.run(
      (operations, decisions) => putInOrder(operations, verb, agreed.plan, decisions),
      {
        pane,
      },
    );
  }

  const command = (verb: OrderVerb, name: string, title: string): Command => ({
    name,
    title,
    menus: ['order'],
    needs: ['write'],
    enabled: () => !isFolderless(workspace.pane.folder) || workspace.pane.tree.selection.size > 0,
    whyNot: () => _('Select a file or a folder first.'),
    run: () => run(verb),
  });
  workspace.commands.addForRows([
    command('sort', 'sort-into-folders', _('Sort into Folders…')),
    command('flatten', 'flatten', _('Flatten…')),
    command('prune', 'remove-empty-folders', _('Remove Empty Folders…')),
  ]);
}
