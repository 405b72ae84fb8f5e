import { isLocal } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { inFlatpak } from '../../platform/sandbox.js';
import { realFiles, requireOnDisk } from '../../platform/virtual-folders.js';
import { runFile } from '../../programs/run.js';
import { canOpenTerminal, openTerminal } from '../../programs/terminal.js';
import type { Entry } from '../../tree/entry.js';
import { addFolderAction } from '../location/folder-menu.js';
import { openFolders } from '../workspace/open-folders.js';
import type { Workspace } from '../workspace/workspace.js';
import { Opener, type Opening } from './opener.js';

/** Opening more than this at once is probably a mistake, and would flood the desktop. */
const MAX_OPENED = 20;

/** Says so if a program that the user started cannot start, or fails. */
export async function watchProgram(
  workspace: Workspace,
  name: string,
  start: () => Promise<number>,
): Promise<void> {
  try {
    const status = await start();
    if (status > 0) workspace.toast(format(_('“%1$s” failed with status %2$d'), name, status));
    else if (status < 0) workspace.toast(format(_('“%s” was ended by a signal'), name));
  } catch (error) {
    workspace.toast(format(_('Could not run “%s”: %s'), name, causeOf(error)));
  }
}

/** Handing the selected rows to other programs. */
export function addLaunchCommands(workspace: Workspace): void {
  const { tabs, commands, scope } = workspace;
  const opener = new Opener(workspace);
  const selection = () => workspace.pane.tree.selection;

  function openingOf(entry: Entry): Opening {
    return { file: entry.file, line: workspace.pane.stateOf(entry).foundAt?.line };
  }

  function areTooMany({ length }: Entry[]): boolean {
    const limit = MAX_OPENED;
    if (length > limit)
      workspace.toast(
        formatCount('At most %d item opens at once', 'At most %d items open at once', limit),
      );
    return length > limit;
  }

  async function open(entries: Entry[]): Promise<void> {
    if (areTooMany(entries)) return;
    await Promise.all([
      opener.open(entries.filter((entry) => !entry.isFolder).map(openingOf)),
      openFolders(
        workspace,
        entries.filter((entry) => entry.isFolder),
      ),
    ]);
  }

  async function openWith(): Promise<void> {
    const { entries } = selection();
    if (areTooMany(entries)) return;
    await opener.openWith(
      entries.length > 0 ? entries.map(openingOf) : [{ file: workspace.pane.folder }],
    );
  }

  function isProgram(): boolean {
    const entry = selection().size === 1 ? selection().entries[0] : null;
    if (inFlatpak || !entry || entry.isFolder || !isLocal(entry.file)) return false;
    return ((entry.details?.mode ?? 0) & 0o111) !== 0 && !entry.details?.isBrokenLink;
  }

  const suitsTerminal = (folder: Gio.File) => canOpenTerminal && folder.is_native();
  const terminalIn = (folder: Gio.File) =>
    opener.attempt(folder, async () => {
      await requireOnDisk(folder, scope.cancellable);
      await openTerminal(folder);
    });
  addFolderAction(workspace, {
    title: _('Open in Terminal'),
    suits: suitsTerminal,
    run: (folder) => inBackground(terminalIn(folder)),
  });

  scope.listen(tabs.added, (pane) =>
    pane.scope.listen(pane.activated, (entry) => {
      if (!pane.results?.activate?.(entry)) inBackground(open([entry]));
    }),
  );

  commands.addForRows([
    {
      name: 'open',
      title: _('Open'),
      keys: ['Return', 'KP_Enter'],
      menus: ['open'],
      enabled: () => workspace.pane.tree.cursor?.isPlaceholder === false,
      run: () => open(selection().entries),
    },
    {
      name: 'open-with',
      title: _('Open With…'),
      keys: ['<Shift>Return'],
      menus: ['open'],
      // The portal asks about one file at a time.
      enabled: () => !inFlatpak || selection().size <= 1,
      run: openWith,
    },
    {
      name: 'run-program',
      title: _('Run as a Program'),
      menus: ['open'],
      enabled: isProgram,
      whyNot: () =>
        inFlatpak
          ? _('A Flatpak cannot start the programs of this computer.')
          : _('Select one executable file on this computer.'),
      run() {
        const [{ file }] = selection().entries;
        return watchProgram(workspace, displayNameOf(file), async () =>
          runFile((await realFiles([file], scope.cancellable))[0]),
        );
      },
    },
    {
      name: 'open-terminal',
      title: _('Open in Terminal'),
      // As in GNOME Files, and in Dolphin.
      keys: ['<Control>period', '<Shift>F4'],
      inTree: false,
      menus: ['open'],
      enabled: () => suitsTerminal(workspace.pane.folderAtCursor),
      run: () => terminalIn(workspace.pane.folderAtCursor),
    },
  ]);
}
