/** What a row shows, and says to a screen reader, when it holds a chain of folders. */
import { _, format, joinPhrases } from '../../platform/i18n.js';
import type { Scope } from '../../platform/scope.js';
import { announce } from '../../platform/versions.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { RowNote, RowState } from '../view/row-state.js';
import type { View, ViewHost } from '../view/view.js';

export interface Chain {
  parts: RowState[];
  /** Which of them has the cursor, or -1. */
  cursor: number;
}

export interface TreeRowState extends RowState {
  chain?: Chain;
}

/**
 * A chain's row is sorted by its first folder, whose size and marks take in the others, so the
 * columns are about that one. What tells of the rows below is about the last.
 */
export function stateOfRow(host: ViewHost, entries: Entry[], cursor: Entry | null): TreeRowState {
  if (entries.length === 1) return host.stateOf(entries[0]);
  const parts = entries.map((entry) => host.stateOf(entry));
  const first = parts[0];
  const last = parts[parts.length - 1];
  return {
    ...first,
    chain: { parts, cursor: cursor ? entries.indexOf(cursor) : -1 },
    expanded: last.expanded,
    busy: last.busy,
    incomplete: parts.some(({ incomplete }) => incomplete),
    selected: parts.some(({ selected }) => selected),
    notes: notesOf(parts),
    badges: parts.find(({ badges }) => badges.length > 0)?.badges ?? [],
    // Until folders are measured, this is a count of items.
    size: host.ordering.folderSize ? first.size : last.size,
    // Each part shows these for itself.
    dimmed: false,
    dropTarget: false,
  };
}

/** A note is taken to be about the last folder, so one that is not names its own. */
function notesOf(parts: RowState[]): RowNote[] {
  const notes = [...parts[parts.length - 1].notes];
  const said = new Set(['', ...notes.map(({ text }) => text)]);
  for (const part of parts) {
    for (const { text } of part.notes) {
      if (said.has(text)) continue;
      said.add(text);
      // Translators: a folder's name, and a note about it.
      notes.push({ text: format(_('“%s”: %s'), part.entry.name, text) });
    }
  }
  return notes;
}

/** The cursor's part comes first, so that each step along the row is heard at once. */
export function spokenName(parts: Entry[], cursor: number): string {
  const names = parts.map(({ name }) => name);
  const path = names.join('/');
  if (cursor < 0) return path;
  // Translators: as in “main, part 2 of src/main/java”, for a row that holds several folders.
  return format(_('%s, part %d of %s'), names[cursor], cursor + 1, path);
}

/** The focus stays on the row, and Orca ignores a new name that is much like the old one. */
export function announceSteps(view: View, tree: Tree, scope: Scope): void {
  let former = tree.cursor;
  scope.listen(tree.updated, () => {
    const { cursor } = tree;
    const parts = cursor && cursor !== former ? tree.folders.partsOf(cursor) : [];
    if (cursor && former && parts.includes(former) && view.holdsFocus)
      announce(view, spokenName(parts, parts.indexOf(cursor)));
    former = cursor;
  });
}

/** Empty if the name says it all. */
export function spokenSelection({ parts, cursor }: Chain): string {
  const selected = parts.filter((part) => part.selected);
  if (selected.every((part) => part === parts[cursor])) return '';
  return format(_('Selected: %s'), joinPhrases(selected.map(({ entry }) => entry.name)));
}
