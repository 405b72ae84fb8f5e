/** What the decoding helper is asked, and what it answers. */
import type { ArchiveEntry, Fault, Format } from '../../files/archive/types.js';
import type { Row } from '../../files/documents/spreadsheet.js';

export const MAX_PIXELS = 150_000_000;
export const MAX_IMAGE_BYTES = 100_000_000;

/** `office` gives the picture that a document keeps of itself, and `document` its text. */
export type Decoder =
  'image' | 'raw' | 'pdf' | 'media' | 'office' | 'document' | 'sheets' | 'archive';

/** The first rows of a sheet. */
export interface Table {
  name: string;
  rows: Row[];
}

export interface Job {
  decoder: Decoder;
  uri: string;
  contentType: string;
  /** The longest side of the picture. */
  side: number;
  /** From 0. */
  page?: number;
}

export type Problem =
  | { reason: 'damaged' | 'password' | 'no decoder' }
  | { reason: 'missing' | 'no codec' | 'unreadable'; detail: string }
  | { reason: 'archive'; fault: Fault }
  | { reason: 'too large'; width: number; height: number };

export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.reason);
  }
}

export interface Tags {
  camera?: string;
  /** Seconds since 1970. */
  taken?: number;
  title?: string;
  artist?: string;
  album?: string;
}

/** RGB or RGBA, a byte each, not premultiplied. */
export interface Layout {
  width: number;
  height: number;
  stride: number;
  alpha: boolean;
}

/** A line of JSON. The pixels follow it. */
export interface Answer {
  /** Others may be there all the same, as far as they could be read. */
  problem?: Problem;
  layout?: Layout;
  /** Of the image or video in the file, turned upright; of a page, in points. */
  width?: number;
  height?: number;
  /** It can be drawn at any size. */
  isScalable?: boolean;
  pageCount?: number;
  seconds?: number;
  hasVideo?: boolean;
  tags?: Tags;
  text?: string;
  sheets?: Table[];
  entries?: ArchiveEntry[];
  format?: Format;
  /** The text or the entries go on. */
  more?: boolean;
}
