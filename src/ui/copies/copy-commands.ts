/** Check for Copies, and the two steps that follow from its answer. */
import { FileList, fileOf } from '../../files/file-list.js';
import { childOf, childUri, idOf, pathBelow } from '../../files/identity.js';
import { displayNameOf, titleOfFolder } from '../../files/labels.js';
import { isFolderless, isTrash } from '../../files/location.js';
import type { NameId } from '../../files/names.js';
import type { CopyPair } from '../../operations/removal/proof.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { type Finding, type Findings, isCopied } from '../../search/copies/findings.js';
import { filterForMissing } from '../../search/copies/filter-text.js';
import { MATCH_LIMIT } from '../../search/matches.js';
import { confirm } from '../dialogs/dialog.js';
import { pickFolder } from '../dialogs/folder-picker.js';
import { sizeText } from '../direction.js';
import { placesText } from '../find/copies-wording.js';
import type { Finders } from '../find/find-commands.js';
import type { Jobs } from '../operations/jobs.js';
import { filesOf } from '../operations/selection.js';
import type { Workspace } from '../workspace/workspace.js';
import { askForPlaces } from './places-question.js';

/** One step takes as many files as can have rows. The next check then tells what is left. */
const takenFrom = ({ byPath }: Findings, haveCopies: boolean) =>
  [...byPath.values()].filter((each) => isCopied(each) === haveCopies).slice(0, MATCH_LIMIT);

const bytesIn = (all: Finding[]) => all.reduce((sum, { match }) => sum + (match.size ?? 0), 0);

export function addCopyCommands(workspace: Workspace, jobs: Jobs, finders: Finders): void {
  const findings = () => finders.current()?.copies?.findings ?? null;

  /** With `items`, only those are checked. */
  async function check(root: Gio.File, items?: Gio.File[]): Promise<void> {
    const { pane } = workspace;
    const name = items ? displayNameOf(items[0]) : titleOfFolder(root);
    const heading =
      items && items.length > 1
        ? formatCount('Check %d Item for Copies', 'Check %d Items for Copies', items.length)
        : format(_('Check “%s” for Copies'), name);
    const places = await askForPlaces(workspace, heading, items ?? [root]);
    if (!places || pane !== workspace.pane) return;
    if (!pane.folder.equal(root)) pane.navigate(root);
    const only = items?.flatMap((item): NameId | [] => pathBelow(root, item) ?? []);
    finders.open().checkCopies(filterForMissing(places), only);
  }

  async function checkSelection(): Promise<void> {
    const { folder, tree } = workspace.pane;
    const entries = await tree.selection.awaitEntries();
    if (entries.length === 1 && entries[0].isFolder) return check(entries[0].file);
    return check(folder, await filesOf(entries));
  }

  async function copyMissing(): Promise<void> {
    const { folder: root } = workspace.pane;
    const found = findings();
    if (!found) return;
    const missing = takenFrom(found, false);
    const heading = formatCount(
      'Copy %d Missing File To',
      'Copy %d Missing Files To',
      missing.length,
    );
    const except = found.extent === 'all' ? [root] : [];
    const target = await pickFolder(
      workspace,
      { heading, verb: _('C_opy') },
      { except, other: root },
    );
    if (!target) return;
    const files: Gio.File[] = [];
    await new Pacer().each(missing.length, (at) =>
      files.push(childOf(root, missing[at].match.path)),
    );
    const pathFor = (file: Gio.File) => pathBelow(root, file) ?? idOf(file);
    await jobs.run((operations, decisions) => operations.copy(files, target, decisions, pathFor), {
      pane: null,
    });
  }

  async function trashCopied(): Promise<void> {
    const { pane } = workspace;
    const root = pane.folder;
    const found = findings();
    if (!found) return;
    const copied = takenFrom(found, true);
    const isWanted = await confirm(workspace, [_('_Move to Trash'), 'destructive'], {
      heading: formatCount(
        'Move %d File to the Trash?',
        'Move %d Files to the Trash?',
        copied.length,
      ),
      body: format(
        _('That is %1$s. Each is first compared with its copy in %2$s, byte for byte.'),
        sizeText(bytesIn(copied)),
        placesText(found),
      ),
    });
    if (!isWanted) return;
    const top = root.get_uri();
    const files = new FileList();
    const pairs: CopyPair[] = [];
    await new Pacer().each(copied.length, (at) => {
      const { match, verdict } = copied[at];
      if (verdict.kind !== 'copied') return;
      const uri = childUri(top, match.path);
      files.uris.push(uri);
      pairs.push({ copy: fileOf(uri), kept: fileOf(verdict.copy) });
    });
    await jobs.run((operations, decisions) => operations.trash(files, decisions, pairs), { pane });
  }

  const canCheck = () => !isTrash(workspace.pane.folder) && !isFolderless(workspace.pane.folder);
  const whyNotCheck = () => _('Go to a folder first.');
  const checkFirst = () => _('Check for copies first, and let the check finish.');
  const countOf = (haveCopies: boolean) => {
    const { byPath, totals } = findings() ?? {};
    const copied = totals?.copied.files ?? 0;
    return haveCopies ? copied : (byPath?.size ?? 0) - copied;
  };
  workspace.commands.add('find', [
    {
      name: 'check-copies',
      title: _('Check for Copies…'),
      menus: ['tools'],
      enabled: canCheck,
      whyNot: whyNotCheck,
      run: () => check(workspace.pane.folder),
    },
    {
      name: 'check-selected-copies',
      title: _('Check for Copies…'),
      fullTitle: _('Check the Selection for Copies…'),
      menus: ['make'],
      needs: ['selection'],
      enabled: canCheck,
      whyNot: whyNotCheck,
      run: checkSelection,
    },
    {
      name: 'turn-copies',
      title: _('Switch Between Missing and Copied Files'),
      enabled: () => findings() !== null,
      whyNot: checkFirst,
      run: () => finders.current()?.turnCopies(),
    },
    {
      name: 'copy-missing',
      title: _('Copy the Missing Files…'),
      enabled: () => countOf(false) > 0,
      whyNot: () => (findings() ? _('No file is missing.') : checkFirst()),
      run: copyMissing,
    },
    {
      name: 'trash-copied',
      title: _('Trash the Files That Have a Copy…'),
      needs: ['write'],
      enabled: () => countOf(true) > 0,
      whyNot: () => (findings() ? _('No file has a copy.') : checkFirst()),
      run: trashCopied,
    },
  ]);
}
