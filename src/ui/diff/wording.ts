/** What is said of two files. */
import type { FileDiff } from '../../diff/file-diff.js';
import { MAX_LINES, MAX_SECONDS, MAX_TEXT_BYTES, type TextForm } from '../../diff/protocol.js';
import { formatDimensions, formatFullDate, formatSize } from '../../files/format.js';
import { _, format, joinPhrases } from '../../platform/i18n.js';
import type { DecodedContent } from '../../preview/content.js';
import { alignable } from '../direction.js';

function encodingOf({ encoding, hasByteOrderMark }: TextForm): string {
  return hasByteOrderMark ? format(_('%s with a byte-order mark'), encoding) : encoding;
}

/** The line below a file's name. */
export function factsOf({ details, forms }: FileDiff, side: number, picture?: DecodedContent) {
  const { size, modified, linkTarget } = details[side];
  const form = forms?.[side];
  return joinPhrases([
    linkTarget && format(_('Link to %s'), linkTarget),
    !!picture?.width && formatDimensions([picture.width, picture.height ?? 0]),
    size !== null && alignable(formatSize(size)),
    modified !== null && formatFullDate(modified),
    form && encodingOf(form),
    form?.lineEnds.join(', '),
    form?.isUnterminated && _('No line ending after the last line'),
  ]);
}

function whyNoLines(limit: FileDiff['limit']): string {
  if (limit === 'bytes')
    return format(_('Lines are compared in files of up to %s.'), formatSize(MAX_TEXT_BYTES));
  if (limit === 'lines')
    return format(_('Lines are compared in files of up to %d lines.'), MAX_LINES);
  if (limit === 'time')
    return format(_('Too many lines differ to be matched within %d seconds.'), MAX_SECONDS);
  return '';
}

const encodingsDiffer = ([left, right]: TextForm[]) => encodingOf(left) !== encodingOf(right);

/** For files that have no changed lines to show. */
export function verdictOf(diff: FileDiff): { title: string; text: string } {
  const { areEqual, isOneFile, forms, lineEndsDiffer, limit, details } = diff;
  if (isOneFile) {
    const text = _('Both names lead to one file, so neither is a copy of the other.');
    return { title: _('The Same File'), text };
  }
  if (areEqual)
    return { title: _('No Differences'), text: _('The two files are equal, byte for byte.') };
  if (!forms) {
    const bytes =
      details[0].size === details[1].size
        ? _('They have the same size, but not the same bytes.')
        : _('They do not have the same number of bytes.');
    return { title: _('The Files Differ'), text: `${bytes} ${whyNoLines(limit)}`.trim() };
  }
  const title = _('The Same Text');
  if (encodingsDiffer(forms)) {
    const text = lineEndsDiffer
      ? _('The files differ only in their encoding and their line endings.')
      : _('The files differ only in their encoding.');
    return { title, text };
  }
  if (lineEndsDiffer) return { title, text: _('The files differ only in their line endings.') };
  const text = _('They read the same, but some bytes differ that do not show as text.');
  return { title: _('The Files Differ'), text };
}

/** What the changed lines do not show. */
export function remarksOn({ forms = [], hasShortenedLines, hasOtherForms }: FileDiff): string {
  const [left, right] = forms;
  const haveEnds = forms.every(({ lineEnds }) => lineEnds.length > 0);
  return [
    encodingsDiffer(forms) && _('The encodings differ too.'),
    haveEnds && left.lineEnds.join() !== right.lineEnds.join() && _('The line endings differ too.'),
    hasOtherForms && _('Some lines look alike, and differ in their Unicode form.'),
    hasShortenedLines && _('Long lines are shortened.'),
  ]
    .filter(Boolean)
    .join(' ');
}
