/** Chooses among the views of a regular file, and loads that one. */
import { decodeAs, withLineFeeds } from '../files/encoding.js';
import { formatSize } from '../files/format.js';
import { displayNameOf } from '../files/labels.js';
import { printable } from '../files/names.js';
import { detectText, formatIn, type TextFormat } from '../files/text-format.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { treeOf } from './archive.js';
import { other, type Preview, type Request, type StyledContent, type View } from './content.js';
import { decode } from './decode.js';
import { MAX_IMAGE_BYTES, type Decoder } from './decoders/types.js';
import { decoderFor, explain, isSpreadsheet } from './formats.js';
import { HEX_BYTES, hexDump } from './hex.js';
import { renderMarkdown, type Style } from './markdown.js';
import type { Read } from '../platform/reader.js';
import { loadText, TEXT_BYTES } from './text.js';

type Content = Preview['content'];

/** The longest side of the first picture. Zooming asks for more. */
const SIDES: Partial<Record<Decoder, number>> = { pdf: 1000, media: 640 };
const SIDE = 1600;

export interface Opened {
  file: Gio.File;
  type: string;
  head: Uint8Array;
  /** Gives what follows the head. */
  read: Read;
  cancellable: Gio.Cancellable;
}

/** GTK lays out each paragraph in one go, which for a huge one would be a long pause. */
const LONG_LINE = /[^\n]{1,5000}/gu;

const legible = (text: string) =>
  text
    .replace(/[^\t\n]+/g, printable)
    .replace(/[\ud800-\udfff]/gu, '\ufffd')
    .replace(LONG_LINE, (line) => (line.length < 5000 ? line : `${line}\n\n`));

function styled(text: string, more: boolean, ...styles: Style[]): StyledContent {
  return { kind: 'styled', runs: [{ text: legible(text), styles, depth: 0 }], more };
}

/** Sets the preview's views. Where one cannot be had, the next takes its place. */
export async function loadContent(
  opened: Opened,
  request: Request,
  preview: Preview,
): Promise<Content> {
  const { file, type, head } = opened;
  const { match, changes, encoding = match?.encoding } = request;
  const name = displayNameOf(file);
  const decoder = decoderFor(name, type);
  const mayBeText = decoder === null || decoder === 'image' || decoder === 'media';
  const text = encoding ? formatIn(head, encoding) : mayBeText ? await detectText(head) : null;
  const offered: Record<View, unknown> = {
    picture: decoder !== 'document' && !isSpreadsheet(name) && decoder,
    rendered: text && type === 'text/markdown',
    text: text || decoder === 'office' || decoder === 'document',
    details: !text,
    bytes: !text,
    changes: changes && text,
  };
  let views = (Object.keys(offered) as View[]).filter((view) => offered[view]);
  let note: string | null = null;
  const wanted = request.view ?? (text && (match || encoding) ? 'text' : null);
  for (;;) {
    const view = views.find((each) => each === wanted) ?? views[0];
    const content = await loadView(view, opened, { ...request, decoder, text }, preview);
    if (content.kind === 'other') note = content.note ?? note;
    if (content.kind === 'other' && view !== 'details') {
      views = views.filter((each) => each !== view);
      continue;
    }
    // Details and bytes are for files that have nothing better.
    const better: View[] = views.filter((each) => each !== 'details' && each !== 'bytes');
    preview.views = better.includes(view) ? better : views;
    preview.view = view;
    return content.kind === 'other' ? other(note) : content;
  }
}

interface Plan extends Request {
  decoder: Decoder | null;
  text: TextFormat | null;
}

export async function loadChanges({ changes }: Request, cancellable: Gio.Cancellable) {
  const nothingMore = async () => new Uint8Array(0);
  const diff = (await changes?.(cancellable))?.subarray(0, TEXT_BYTES);
  const diffFormat = diff?.length && (await detectText(diff));
  return diff && diffFormat
    ? loadText(diff, diffFormat, nothingMore)
    : styled(_('Git shows no changed lines in this file.'), false, 'quiet');
}

async function loadView(view: View, opened: Opened, plan: Plan, { size }: Preview) {
  const { head, read, cancellable } = opened;
  const { text, decoder } = plan;
  if (view === 'details') return other(null);
  if (view === 'bytes')
    return styled(hexDump(head.subarray(0, HEX_BYTES)), head.length > HEX_BYTES, 'bytes');
  if (view === 'changes') return loadChanges(plan, cancellable);
  if (view === 'rendered' && text) {
    const source = withLineFeeds(decodeAs(head.subarray(text.start), text.encoding));
    const runs = await renderMarkdown(legible(source), cancellable);
    return runs ? { kind: 'styled' as const, runs, more: head.length === TEXT_BYTES } : other(null);
  }
  if (view === 'text' && text) return loadText(head, text, read, plan.match);
  if (decoder === 'image' && (size ?? 0) > MAX_IMAGE_BYTES) {
    const limit = formatSize(MAX_IMAGE_BYTES);
    return other(format(_('Images larger than %s are not previewed.'), limit));
  }
  if (view !== 'text') return loadDecoded(opened, decoder as Decoder);
  return loadDecoded(opened, isSpreadsheet(displayNameOf(opened.file)) ? 'sheets' : 'document');
}

async function loadDecoded({ file, type, cancellable }: Opened, decoder: Decoder) {
  const job = { decoder, uri: file.get_uri(), contentType: type, side: SIDES[decoder] ?? SIDE };
  const { problem, ...decoded } = await decode(job, cancellable);
  const { entries, sheets, text, pixels, tags, more = false } = decoded;
  const note = problem ? explain(problem, type) : null;
  if (sheets) return { kind: 'sheets' as const, sheets, more };
  if (text) return styled(text, more);
  if (text === '') return other(_('No text was found in this document.'));
  if (entries && (entries.length > 0 || !problem)) {
    const top = await treeOf(entries, decoded.format ?? 'tar');
    const fileCount = entries.filter(({ kind }) => kind !== 'folder').length;
    return { kind: 'archive' as const, top, fileCount, more, note };
  }
  if (!pixels && !tags) return other(note);
  const render = async (page: number, side: number, until: Gio.Cancellable) =>
    (await decode({ ...job, page, side }, until)).pixels;
  return { ...decoded, kind: decoder === 'media' ? 'media' : 'picture', note, render } as const;
}
