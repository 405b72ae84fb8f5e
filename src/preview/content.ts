/** All that a preview can be. */
import type { Encoding } from '../files/encoding.js';
import type Gio from '../platform/gio.js';
import type { ArchiveNode } from './archive.js';
import type { Decoded, Pixels } from './decode.js';
import type { Table } from './decoders/types.js';
import type { FolderContent } from './folder.js';
import type { Run } from './markdown.js';
import type { Match, TextContent } from './text.js';

/** The ways to show one file. */
export type View = 'picture' | 'rendered' | 'text' | 'details' | 'bytes' | 'changes';

export interface Request {
  match?: Match;
  /** It is read as text in this one. */
  encoding?: Encoding;
  /** If the file does not offer it, it gets its first. */
  view?: View;
  /** Gives its differences from the last commit. */
  changes?: (cancellable: Gio.Cancellable) => Promise<Uint8Array | null>;
}

/** An image, the pages of a document, or sound or video with a still. */
export interface DecodedContent extends Omit<Decoded, 'problem'> {
  kind: 'picture' | 'media';
  note: string | null;
  /** Draws a page, or the image, with this longest side. */
  render(page: number, side: number, cancellable: Gio.Cancellable): Promise<Pixels | undefined>;
}

/** Text that we made, and that has no line numbers or encoding of the file's. */
export interface StyledContent {
  kind: 'styled';
  runs: Run[];
  more: boolean;
}

export interface SheetsContent {
  kind: 'sheets';
  sheets: Table[];
  more: boolean;
}

export interface ArchiveContent {
  kind: 'archive';
  top: ArchiveNode;
  fileCount: number;
  more: boolean;
  note: string | null;
}

export interface OtherContent {
  kind: 'other';
  /** Why there is no better preview, where that needs saying. */
  note: string | null;
}

export interface Preview {
  /** What was read. For a file in an archive, that is a copy. */
  file: Gio.File;
  contentType: string | null;
  /** Of a regular file only. */
  size: number | null;
  /** Seconds since 1970. */
  modified: number | null;
  created: number | null;
  /** Fit for a label. */
  linkTarget: string | null;
  /** None if the file was not read. */
  views: View[];
  view: View | null;
  content:
    | (TextContent | StyledContent | SheetsContent | DecodedContent)
    | (ArchiveContent | FolderContent | OtherContent);
}

export const other = (note: string | null): OtherContent => ({ kind: 'other', note });
