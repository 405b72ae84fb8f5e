import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';
import { DiffWindow } from './diff-window.js';

/** None unless exactly so many rows are selected, and all are files. */
function selectedFiles({ tree: { selection } }: Pane, count: number): Entry[] {
  const entries = selection.size === count ? selection.entriesInOrder : [];
  return entries.some(({ isFolder }) => isFolder) ? [] : entries;
}

export function addDiffCommands(workspace: Workspace): void {
  const { tabs, commands } = workspace;

  /** The upper one, or that of the first pane, comes first. */
  function chosenFiles(): Gio.File[] | null {
    const { current, other, sides } = tabs;
    const both = selectedFiles(current, 2);
    if (both.length > 0) return both.map(({ file }) => file);
    const entry = selectedFiles(current, 1).at(0);
    if (!entry || !other) return null;
    const compared = current.results?.counterpartOf?.(entry);
    const there = compared === undefined ? selectedFiles(other, 1).at(0)?.file : compared;
    if (!there || there.equal(entry.file)) return null;
    return current === sides[0] ? [entry.file, there] : [there, entry.file];
  }

  commands.addForRows([
    {
      name: 'show-differences',
      title: _('Show Differences'),
      menus: ['open'],
      enabled: () => chosenFiles() !== null,
      whyNot: () => _('Select two files, or one in each pane.'),
      run() {
        const files = chosenFiles();
        return files && new DiffWindow(workspace, files).fill();
      },
    },
  ]);
}
