/** What Compare says, of a row and of the whole. */
import type { Comparison } from '../../compare/comparison.js';
import type { Difference } from '../../compare/protocol.js';
import { _, C_, format, formatCount } from '../../platform/i18n.js';
import { endedWith } from '../../platform/progress.js';
import type { Page } from '../pane/root-page.js';
import type { Summary } from '../results/provider.js';

/** FAT keeps dates to two seconds. */
const DATE_SLACK = 2;

export interface Mark {
  /** For a view that has no room for the word. */
  sign: string;
  word: string;
  style: string;
  /** All of it, for a screen reader. */
  label: string;
  /** What the word leaves out. */
  note?: string;
}

const mark = (sign: string, style: string, word: string, label = word): Mark => ({
  sign,
  word,
  style,
  label,
});

export const onlyHere = () => mark('+', 'success', _('Only here'));
export const missing = () => mark('−', 'placeholder', C_('comparison', 'Missing'));

/** The second side's dates are `shift` seconds ahead. */
export function markFor(
  { sides, problem, isOneItem }: Difference,
  side: number,
  shift: number,
): Mark {
  const here = sides[side];
  const there = sides[1 - side];
  if (problem) return { ...mark('?', 'error', _('Not compared')), note: problem };
  if (isOneItem)
    return { ...mark('=', 'warning', _('Not a copy')), note: _('Both sides show the same item') };
  if (!here || !there) return here ? onlyHere() : missing();
  const differs = mark('≠', 'warning', _('Differs'));
  if (here.isFolder !== there.isFolder) {
    const note = there.isFolder ? _('A folder on the other side') : _('A file on the other side');
    return { ...differs, note };
  }
  const lead = here.modified - there.modified + (side === 0 ? shift : -shift);
  if (Math.abs(lead) <= DATE_SLACK) return differs;
  return lead > 0
    ? mark('≠', 'warning', C_('comparison', 'Newer'), _('Differs, newer here'))
    : mark('≠', 'warning', C_('comparison', 'Older'), _('Differs, older here'));
}

function shiftText({ trusted: { shift } }: Comparison): string | false {
  const minutes = Math.round(Math.abs(shift) / 60);
  if (minutes === 0) return false;
  return minutes % 60 === 0
    ? formatCount('dates %d hour apart', 'dates %d hours apart', minutes / 60)
    : formatCount('dates %d minute apart', 'dates %d minutes apart', minutes);
}

function verdictOf(comparison: Comparison): Page {
  const { trusted, mayBeSameFolder } = comparison;
  const shift = shiftText(comparison);
  const sentences = [
    trusted.files === 0
      ? _('Both sides hold the same files, byte for byte.')
      : formatCount(
          '%d file has the same size and date on both sides, and was not read.',
          '%d files have the same size and date on both sides, and were not read.',
          trusted.files,
        ),
    shift && format(_('A shifted time zone was allowed for: %s.'), shift),
    mayBeSameFolder &&
      _(
        'This kind of drive does not show whether they are copies, or the same files under two names.',
      ),
  ];
  const page = pageOf(_('No Differences'), sentences.filter(Boolean).join(' '));
  if (trusted.files > 0) page.buttons?.unshift([_('Read All'), 'win.quick-compare']);
  return page;
}

function pageOf(title: string, text: string): Page {
  const buttons: Page['buttons'] = [[_('Show All Files'), 'win.compare']];
  return { icon: 'view-dual-symbolic', title, text, buttons };
}

export function summaryOf(
  comparison: Comparison,
  differences: Difference[],
  side: number,
  isDone: boolean,
): Summary {
  const count = (test: (difference: Difference) => unknown) => differences.filter(test).length;
  const unread = count(({ problem }) => problem);
  const shared = count(({ isOneItem }) => isOneItem);
  const here = count(({ sides, problem }) => !problem && !sides[1 - side]);
  const there = count(({ sides, problem }) => !problem && !sides[side]);
  const differing = differences.length - here - there - unread - shared;
  const gap = unread > 0 ? formatCount('%d not compared', '%d not compared', unread) : '';
  const { files } = comparison.trusted;
  const isAllThere = there > 0 && there === differences.length && !comparison.mayBeSameFolder;
  const remarks = [
    isAllThere && _('nothing extra here'),
    files > 0 &&
      formatCount(
        '%d taken as equal by size and date',
        '%d taken as equal by size and date',
        files,
      ),
    shiftText(comparison),
  ];
  const isEqual = isDone && differences.length === 0;
  return {
    counts: [
      here > 0 && formatCount('%d only here', '%d only here', here),
      there > 0 && formatCount('%d only there', '%d only there', there),
      differing > 0 && formatCount('%d differs', '%d differ', differing),
      shared > 0 && formatCount('%d not a copy', '%d not copies', shared),
    ],
    progress: isDone ? endedWith([gap]) : { state: 'running', text: gap },
    remarks: isDone ? remarks : [],
    emptyPage: isEqual ? verdictOf(comparison) : pageOf(_('Comparing…'), ''),
  };
}
