/** What the pane says about a preview. */
import { printable } from '../../files/names.js';
import {
  describeType,
  formatDimensions,
  formatDuration,
  formatFullDate,
  formatSize,
} from '../../files/format.js';
import {
  _,
  format,
  formatCount,
  formatNumber,
  joinPhrases,
  ngettext,
} from '../../platform/i18n.js';
import type { Preview } from '../../preview/content.js';
import type { FolderContent } from '../../preview/folder.js';
import type { TextContent } from '../../preview/text.js';
import { alignable } from '../direction.js';

const MAX_TAG = 120;

export type Fact = [title: string, value: string];

/** The line under the name. A language beats the system's type, which takes `.ts` for a catalogue. */
export function summaryOf({ contentType, size, content }: Preview, language?: string): string {
  const parts = [
    language ?? (contentType && describeType(contentType)),
    ...measuresOf(content),
    size !== null && alignable(formatSize(size)),
  ];
  return joinPhrases(parts);
}

function measuresOf(content: Preview['content']): (string | false)[] {
  if (content.kind === 'archive') {
    const { fileCount: count, more } = content;
    return [!more && formatCount('%d file', '%d files', count)];
  }
  if (!('render' in content)) return [];
  const { width, height, pageCount, seconds, tags } = content;
  // A picture that a document keeps of itself has no tags.
  return [
    !!width && !pageCount && !!tags && formatDimensions([width, height ?? 0]),
    seconds !== undefined && formatDuration(seconds),
  ];
}

/** What a camera or a record says of itself. */
export function tagsOf(content: Preview['content']): Fact[] {
  const { camera, taken, title, artist, album } = ('tags' in content && content.tags) || {};
  const facts: [string, string | undefined][] = [
    [_('Camera'), camera],
    [_('Taken'), taken === undefined ? undefined : formatFullDate(taken)],
    [_('Title'), title],
    [_('Artist'), artist],
    [_('Album'), album],
  ];
  const shortened = (text: string) => [...printable(text)].slice(0, MAX_TAG).join('');
  return facts.flatMap(([name, value]) => (value ? [[name, shortened(value)] as Fact] : []));
}

/** The rows for a file that has no better preview. */
export function factsOf({ content, size, linkTarget, modified, created }: Preview): Fact[] {
  const facts = content.kind === 'folder' ? folderFacts(content) : [];
  const addDate = (title: string, seconds: number | null) => {
    const date = seconds !== null && formatFullDate(seconds);
    if (date) facts.push([title, date]);
  };
  if (size) {
    facts.push([_('Size'), format(ngettext('%d byte', '%d bytes', Math.min(size, 1e9)), size)]);
  }
  if (linkTarget !== null) facts.push([_('Link to'), linkTarget]);
  addDate(_('Modified'), modified);
  addDate(_('Created'), created);
  return facts;
}

function folderFacts({ folders, files, hidden, bytes, more }: FolderContent): Fact[] {
  const bound = (value: string) => (more ? format(_('At least %s'), value) : value);
  const facts: Fact[] = [
    [_('Folders'), bound(formatNumber(folders))],
    [_('Files'), bound(formatNumber(files))],
  ];
  if (hidden > 0) facts.push([_('Hidden among them'), bound(formatNumber(hidden))]);
  if (files > 0) facts.push([_('Size of these files'), bound(formatSize(bytes))]);
  return facts;
}

/** What was left out; empty if nothing was. */
export function limitsOf(content: Preview['content']): string {
  if (content.kind === 'text') return limitsOfText(content);
  if (content.kind === 'folder' || content.kind === 'other') return '';
  const note = 'note' in content && content.note;
  return note || (content.more ? _('Only the beginning of this file is shown.') : '');
}

function limitsOfText(content: TextContent): string {
  const { firstLine, lineCount } = content;
  const sentences = [];
  if (content.matchOutOfReach) sentences.push(_('The match is not in the part shown.'));
  if (firstLine > 1) {
    sentences.push(format(_('Showing lines %1$d to %2$d.'), firstLine, firstLine + lineCount - 1));
  } else if (content.more) {
    sentences.push(_('Only the beginning of this file is shown.'));
  }
  if (content.shortened) sentences.push(_('Long lines are shortened.'));
  return sentences.join(' ');
}
