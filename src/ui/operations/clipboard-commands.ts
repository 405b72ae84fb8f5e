import type Gdk from 'gi://Gdk?version=4.0';

import { childOf, parentOf } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { idFromText } from '../../files/names.js';
import type { Contents } from '../../operations/tidying.js';
import { causeOf, isCancelled } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, ngettext } from '../../platform/i18n.js';
import { Pacer } from '../../platform/schedule.js';
import { realFiles, virtualFolderOf } from '../../platform/virtual-folders.js';
import type { Workspace } from '../workspace/workspace.js';
import { FileOffer, filesIn, GNOME_FILES, KDE_CUT, readLines, URI_LIST } from './file-lists.js';
import type { Jobs } from './jobs.js';
import { holdsContents, readContents } from './pasted-contents.js';
import { filesOf, mayActOn } from './selection.js';

/** Makes a file with these contents, and then offers to rename it. */
export type NewFileMaker = (file: Gio.File, contents: Contents) => Promise<void>;

/** What this program last cut. It is one for all windows, as the clipboard is. */
let lastCut: { content: Gdk.ContentProvider; uris: Set<string> } | null = null;

export function addClipboardCommands(
  workspace: Workspace,
  jobs: Jobs,
  makeFile: NewFileMaker,
): void {
  const { window, tabs, commands, scope } = workspace;
  const clipboard = window.get_clipboard();
  const holds = (type: string) => clipboard.get_formats().contain_mime_type(type);
  const holdsFiles = () => holds(GNOME_FILES) || holds(URI_LIST);
  let changes = 0;
  let offering = Promise.resolve();

  async function offer(verb: 'cut' | 'copy'): Promise<void> {
    const entries = workspace.pane.tree.selection.entries;
    if (!(await mayActOn(workspace, entries, verb === 'cut' ? _('Cu_t All') : _('C_opy All'))))
      return;
    const files = await filesOf(entries);
    const content = await put(verb, files);
    if (virtualFolderOf(files[0])) {
      // We can paste from an archive's listing, but other programs need files on disk.
      const copies = await realFiles(files, scope.cancellable).catch((error: unknown) => {
        if (isCancelled(error)) throw error;
        workspace.toast(causeOf(error));
      });
      if (!copies || clipboard.get_content() !== content) return;
      await put(verb, copies);
    }
    workspace.toast(offered(verb, files.length, files[0]));
  }

  async function put(verb: 'cut' | 'copy', files: Gio.File[]): Promise<Gdk.ContentProvider> {
    const offer = new FileOffer();
    await new Pacer(scope.cancellable).each(files.length, (at) => offer.add(files[at]));
    const content = offer.content(verb);
    if (verb === 'cut') lastCut = { content, uris: new Set(offer.uris) };
    clipboard.set_content(content);
    return content;
  }

  async function read(): Promise<{ files: Gio.File[]; isCut: boolean }> {
    const lines = (type: string) => readLines(clipboard, type, scope.cancellable);
    if (holds(GNOME_FILES)) {
      const [verb, ...uris] = await lines(GNOME_FILES);
      return { files: await filesIn(uris), isCut: verb === 'cut' };
    }
    const isCut = holds(KDE_CUT) && (await lines(KDE_CUT))[0] === '1';
    return { files: await filesIn(await lines(URI_LIST)), isCut };
  }

  async function paste(target: Gio.File): Promise<void> {
    const { pane } = workspace;
    await offering;
    const seen = changes;
    const report = (error: unknown) => {
      if (isCancelled(error)) throw error;
      workspace.toast(format(_('Could not read the clipboard: %s'), causeOf(error)));
    };
    const found = holdsFiles() ? await read().catch(report) : { files: [], isCut: false };
    if (!found) return;
    const { files, isCut } = found;
    if (files.length === 0 && holdsContents(clipboard)) {
      const contents = await readContents(clipboard, scope.cancellable).catch(report);
      return contents && makeFile(childOf(target, idFromText(contents.name)), contents);
    }
    if (files.length === 0) return workspace.toast(_('There are no files on the clipboard'));
    // Pasting onto the folder that was just copied makes a duplicate beside it.
    const folder = files.some((file) => file.equal(target)) ? parentOf(target) : target;
    const { moved, created, cancelled, failures } = await jobs.run(
      (operations, decisions) => operations[isCut ? 'move' : 'copy'](files, folder, decisions),
      { pane },
    );
    const isSpent = moved.length + created.length > 0 && !cancelled && failures.length === 0;
    if (isCut && isSpent && seen === changes) clipboard.set_content(null);
  }

  scope.connect(clipboard, 'changed', () => {
    changes++;
    if (lastCut?.content !== clipboard.get_content()) lastCut = null;
    for (const { view } of tabs.panes) view.repaint();
    commands.queueUpdate();
  });
  scope.listen(tabs.added, (pane) =>
    pane.scope.listen(pane.decorating, (state) => {
      if (!lastCut?.uris.has(state.entry.uri)) return;
      state.dimmed = true;
      state.notes.unshift({ text: _('Cut, ready to paste') });
    }),
  );

  const canPaste = () => holdsFiles() || holdsContents(clipboard);
  commands.addForRows([
    {
      name: 'cut',
      title: _('Cut'),
      keys: ['<Control>x'],
      menus: ['clipboard'],
      needs: ['selection', 'remove'],
      run: () => (offering = offer('cut')),
    },
    {
      name: 'copy',
      title: _('Copy'),
      keys: ['<Control>c', '<Control>Insert'],
      menus: ['clipboard'],
      needs: ['selection'],
      run: () => (offering = offer('copy')),
    },
    {
      name: 'paste',
      title: _('Paste'),
      keys: ['<Control>v', '<Shift>Insert'],
      menus: ['clipboard'],
      needs: ['write', 'folder'],
      enabled: canPaste,
      whyNot: () => _('The clipboard holds nothing to paste.'),
      run: () => paste(workspace.pane.targetFolder),
    },
    {
      name: 'paste-into',
      title: _('Paste Into Folder'),
      menus: ['clipboard'],
      needs: ['write', 'folder'],
      // In the tree, Paste does that.
      enabled: () =>
        canPaste() && !workspace.pane.targetFolder.equal(workspace.pane.folderAtCursor),
      whyNot: () => _('Copy something, and put the grid’s cursor on a folder.'),
      run: () => paste(workspace.pane.folderAtCursor),
    },
    {
      name: 'paste-beside',
      title: _('Paste Beside the Current Row'),
      keys: ['<Control><Shift>v'],
      needs: ['write', 'folder'],
      enabled: canPaste,
      whyNot: () => _('The clipboard holds nothing to paste.'),
      run: () => paste(workspace.pane.folderAround(workspace.pane.tree.cursor)),
    },
  ]);
}

function offered(verb: 'cut' | 'copy', count: number, first: Gio.File): string {
  if (count === 1) {
    const one = verb === 'cut' ? _('Paste to move “%s”') : _('Paste to copy “%s”');
    return format(one, displayNameOf(first));
  }
  const several =
    verb === 'cut'
      ? ngettext('Paste to move %d item', 'Paste to move %d items', count)
      : ngettext('Paste to copy %d item', 'Paste to copy %d items', count);
  return format(several, count);
}
