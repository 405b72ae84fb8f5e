import type Gdk from 'gi://Gdk?version=4.0';

import type { Extent } from '../../files/camera/extents.js';
import type { Details } from '../../files/details.js';
import type { Encoding } from '../../files/encoding.js';
import { notResponding } from '../../files/walk/coverage.js';
import { causeOf } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, C_, format, joinPhrases } from '../../platform/i18n.js';
import type { Found } from '../../search/lines.js';
import type { Entry } from '../../tree/entry.js';
import type { FolderModel } from '../../tree/folder/folder-model.js';
import type { Tree } from '../../tree/tree.js';

/** In UTF-16 units. */
export type TextRange = [start: number, end: number];

/** Quiet text after the name. */
export interface RowNote {
  text: string;
  highlight?: TextRange;
  /** In a narrow window the name yields to it. */
  keepsRoom?: boolean;
}

/** A mark at the end of the name's cell. `style` is a style class, and `label` says it in words. */
export interface RowBadge {
  letter: string;
  style: string;
  label: string;
}

/** All that one row shows. It is worked out when the row is on screen, and never stored. */
export interface RowState {
  entry: Entry;
  details: Details | null;
  /** Git remembers its file, which has been deleted. */
  isGone: boolean;
  expanded: boolean;
  busy: boolean;
  /** Something that it shows is still being read, and it will be painted again then. */
  incomplete: boolean;
  selected: boolean;
  /** Any part may add to these. */
  notes: RowNote[];
  badges: RowBadge[];
  /** Of its group, where the rows stand in groups. */
  heading?: string;
  /** Of the name. */
  highlights: TextRange[];
  dimmed: boolean;
  /** Text for the size column in place of the file's size, and its share of the parent's. */
  size: string | null;
  share: number | null;
  /** By how much it has grown or shrunk, in words. */
  change?: string;
  dropTarget: boolean;
  /** When a photo or video was taken, in seconds since 1970. */
  taken?: number | null;
  /** When it was last opened, likewise. */
  used?: number;
  /** Of a picture, a video or a sound. */
  extent?: Extent | null;
  thumbnail?: Gdk.Texture | null;
  /** Gives how the file differs from its last commit, if it does. */
  changes?: (cancellable: Gio.Cancellable) => Promise<Uint8Array | null>;
  /** Where a search of contents found its text. */
  foundAt?: { line: number; text: string; encoding?: Encoding };
  /** Gives all the lines that hold it, up to a limit. */
  matchingLines?: (limit: number, cancellable: Gio.Cancellable) => Promise<Found[]>;
}

export function rowStateOf(tree: Tree, entry: Entry): RowState {
  const isGone = entry.folder.source.matches?.get(entry.id)?.isGone ?? false;
  const folder = tree.folders.childrenOf(entry);
  return {
    entry,
    details: isGone ? null : entry.details,
    isGone,
    expanded: folder !== undefined,
    busy: folder?.isSlow ?? false,
    incomplete: entry.isLoadingDetails,
    selected: tree.selection.has(entry),
    notes: [
      { text: isGone ? C_('file', 'Deleted') : (folder && noteOn(folder)) || noteOnFile(entry) },
    ],
    badges: [],
    highlights: [],
    dimmed: entry.isContext,
    size: null,
    share: null,
    dropTarget: false,
  };
}

/** A row's notes as one line, without those that are empty or say the same. */
export function lineOf(notes: RowNote[]): { text: string; highlights: TextRange[] } {
  const texts: string[] = [];
  const highlights: TextRange[] = [];
  for (const { text, highlight } of notes) {
    if (!text || texts.includes(text)) continue;
    texts.push(text);
    const shift = joinPhrases(texts).length - text.length;
    if (highlight) highlights.push([highlight[0] + shift, highlight[1] + shift]);
  }
  return { text: joinPhrases(texts), highlights };
}

function noteOnFile({ details, isSilent }: Entry): string {
  if (isSilent) return notResponding().cause;
  if (details?.isBrokenLink) return _('Broken link');
  return details?.originalPath ?? details?.linkTarget ?? '';
}

function noteOn(folder: FolderModel): string {
  if (folder.error && !folder.file.is_native())
    return format(_('%s. Refresh to retry.'), causeOf(folder.error).replace(/\.$/, ''));
  if (folder.error) return causeOf(folder.error);
  if (!folder.source.access.searchable) return _('No permission to reach these files');
  if (folder.loading || folder.rowCount > 0) return '';
  return folder.totalCount > 0 ? _('Only hidden files') : _('Empty');
}
