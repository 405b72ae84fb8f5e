import { childOf, idOf, parentOf } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { textOf } from '../../files/names.js';
import { commonFolder } from '../../operations/disk/disk.js';
import { typedName } from '../../files/naming.js';
import { checkName, freeName } from '../../operations/single.js';
import { gather, newFileWith, renameMany } from '../../operations/tidying.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, joinPhrases } from '../../platform/i18n.js';
import type { NewFileMaker } from '../operations/clipboard-commands.js';
import type { Pane } from '../pane/pane.js';
import { askForRenamings } from './rename-dialog.js';
import { pickTemplate } from './templates.js';
import type { Workspace } from '../workspace/workspace.js';
import { NameEditor, type NameRequest } from '../operations/name-editor.js';
import type { Jobs, JobStarter } from '../operations/jobs.js';
import { filesOf, mayActOn, stillMatch } from '../operations/selection.js';

/** New Folder, New File and Rename. Nothing happens on disk until a name is accepted. */
export function addNameCommands(workspace: Workspace, jobs: Jobs): NewFileMaker {
  let editor: NameEditor | undefined;

  function edit(pane: Pane, request: NameRequest): void {
    editor?.scope.close();
    // The field must not lie over another row than its own.
    pane.view.bringIntoView(pane.tree.folders.entryFor(request.file));
    editor = new NameEditor(pane, request);
  }

  /** The field shows a refusal, unless it was closed meanwhile. */
  async function attempt(order: JobStarter, field: Gio.Cancellable): Promise<string | null> {
    const { failures, summary } = await jobs.run(order, { quiet: true });
    if (failures.length > 0 && field.is_cancelled()) workspace.toast(summary);
    return failures.at(0)?.cause ?? null;
  }

  async function renameSeveral(): Promise<void> {
    const { pane } = workspace;
    const entries = pane.tree.selection.entriesInOrder;
    const renamings = await askForRenamings(workspace, entries);
    if (renamings && (await stillMatch(workspace, entries, pane)))
      await jobs.run((operations, decisions) => renameMany(operations, renamings, decisions), {
        pane,
      });
  }

  const makeFile: NewFileMaker = async (file, contents) => {
    const { pane } = workspace;
    const { created } = await jobs.run((operations, decisions) =>
      newFileWith(operations, file, contents, decisions),
    );
    const { selection } = pane.tree;
    const isThere =
      created.length > 0 && selection.size === 1 && selection.entries[0].uri === created.uris[0];
    if (isThere && pane === workspace.pane && pane.view.holdsFocus) rename();
  };

  async function gatherSelection(): Promise<void> {
    const { pane } = workspace;
    const entries = pane.tree.selection.entriesInOrder;
    if (!(await mayActOn(workspace, entries, _('_Move All')))) return;
    const files = await filesOf(entries);
    const folder = commonFolder(files);
    const usual = _('New Folder');
    const nameFor = async (text: string) => (text === usual ? freeName(folder, text, true) : text);
    const check = async (text: string) => checkName(folder, await nameFor(text));
    edit(pane, {
      title: _('Folder Name'),
      verb: _('Create'),
      text: usual,
      isFolder: true,
      file: files[0],
      hint: format(_('New folder in “%s”'), displayNameOf(folder)),
      check,
      accept: async (text) => {
        const problem = await check(text);
        const name = typedName(await nameFor(text));
        if (!problem)
          inBackground(
            jobs.run((operations, decisions) =>
              gather(operations, files, childOf(folder, name), decisions),
            ),
          );
        return problem;
      },
    });
  }

  async function newFromTemplate(): Promise<void> {
    const folder = workspace.pane.targetFolder;
    const template = await pickTemplate(workspace);
    if (template) await makeFile(childOf(folder, template.name), template);
  }

  function rename(): void {
    const { pane } = workspace;
    const [{ file, isFolder }] = pane.tree.selection.entries;
    const current = textOf(idOf(file));
    edit(pane, {
      title: _('New Name'),
      verb: _('Rename'),
      text: current,
      isFolder,
      file,
      check: (text, cancellable) => checkName(parentOf(file), text, file, cancellable),
      accept: async (text, field) =>
        text === current
          ? null
          : attempt((operations, decisions) => operations.rename(file, text, decisions), field),
    });
  }

  function create(isFolder: boolean, folder: Gio.File, typed?: string): void {
    const { pane } = workspace;
    const usual = isFolder ? _('New Folder') : _('New File');
    const place = isFolder ? _('New folder in “%s”') : _('New file in “%s”');
    const isRoot = folder.equal(pane.folder);
    const hint = [format(place, displayNameOf(folder)), !isRoot && _('Alt+Up: one level higher')];
    // The usual name gets a number if it is taken. Looking that up first would lose early keys.
    const nameFor = async (text: string) =>
      text === usual ? freeName(folder, text, isFolder) : text;
    edit(pane, {
      title: isFolder ? _('Folder Name') : _('File Name'),
      verb: _('Create'),
      text: typed ?? usual,
      isFolder,
      file: folder,
      hint: joinPhrases(hint),
      goUp: isRoot ? undefined : (text) => create(isFolder, parentOf(folder), text),
      check: async (text, cancellable) => checkName(folder, await nameFor(text), null, cancellable),
      accept: async (text, field) => {
        const [verb, name] = [isFolder ? 'newFolder' : 'newFile', await nameFor(text)] as const;
        return attempt((operations, decisions) => operations[verb](folder, name, decisions), field);
      },
    });
  }

  workspace.commands.addForRows([
    {
      name: 'new-folder',
      title: _('New Folder…'),
      keys: ['<Control><Shift>n'],
      menus: ['create'],
      hides: false,
      needs: ['write', 'folder'],
      run: () => create(true, workspace.pane.targetFolder),
    },
    {
      name: 'new-file',
      title: _('New File…'),
      keys: ['<Control><Alt>n'],
      menus: ['create'],
      hides: false,
      needs: ['write', 'folder'],
      run: () => create(false, workspace.pane.targetFolder),
    },
    {
      name: 'new-from-template',
      title: _('New from Template…'),
      menus: ['create'],
      hides: false,
      needs: ['write', 'folder'],
      run: newFromTemplate,
    },
    {
      name: 'new-folder-with-selection',
      title: _('New Folder with Selection…'),
      keys: ['<Control><Alt>g'],
      menus: ['create'],
      needs: ['selection', 'write'],
      run: gatherSelection,
    },
    {
      name: 'rename',
      title: _('Rename…'),
      keys: ['F2'],
      menus: ['change'],
      needs: ['selection', 'write'],
      run: () => (workspace.pane.tree.selection.size === 1 ? rename() : renameSeveral()),
    },
  ]);
  return makeFile;
}
