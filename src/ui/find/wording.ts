import { formatDay } from '../../files/format.js';
import { causeOf } from '../../platform/errors.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import { isOver, type Progress } from '../../platform/progress.js';
import { MATCH_LIMIT } from '../../search/matches.js';
import { BadQuery, tokensOf } from '../../search/query/parse.js';
import type { Span } from '../../search/query/span.js';
import type { Results } from '../../search/run.js';
import { sizeText } from '../direction.js';
import type { Page } from '../pane/root-page.js';
import type { Summary } from '../results/provider.js';

function sizeReading({ from, to }: Span): string {
  if (to === Infinity) return format(_('Size from %s'), sizeText(from));
  if (from === -Infinity) return format(_('Size below %s'), sizeText(to));
  if (to === from + 1) return format(_('Size %s'), sizeText(from));
  return format(_('Size from %1$s to %2$s'), sizeText(from), sizeText(to - 1));
}

function dateReading({ from, to }: Span): string {
  if (to === Infinity) return format(_('Modified since %s'), formatDay(from));
  if (from === -Infinity) return format(_('Modified before %s'), formatDay(to));
  const first = formatDay(from);
  const last = formatDay(to, true);
  if (first === last) return format(_('Modified on %s'), first);
  return format(_('Modified from %1$s to %2$s'), first, last);
}

/** How the sizes and dates in a query were understood, since some can be read in two ways. */
export function readingOf(text: string): string {
  const readings = tokensOf(text).flatMap(({ condition, isExcluded }) => {
    if (condition?.key !== 'size' && condition?.key !== 'modified') return [];
    const reading = (condition.key === 'size' ? sizeReading : dateReading)(condition.span);
    return isExcluded ? format(_('Not: %s'), reading) : reading;
  });
  return joinPhrases(readings);
}

function emptyPageFor({ progress, survey, plan }: Results): Page | null {
  const icon = 'edit-find-symbolic';
  if (progress.state === 'failed') {
    // The field says what is wrong with a query.
    if (progress.error instanceof BadQuery) return null;
    return { icon, title: _('Cannot Search'), text: causeOf(progress.error) };
  }
  if (!isOver(progress)) return null;
  const buttons: Page['buttons'] = [];
  if (survey?.exclusions.skipsIgnored)
    buttons.push([_('Search What Git Ignores'), 'win.skip-git-ignored']);
  if (plan?.contents?.readsDocuments === false)
    buttons.push([_('Search Inside Documents'), 'win.search-documents']);
  if (progress.state === 'incomplete')
    return {
      icon,
      title: _('No Matches Found'),
      text: _('Not everything could be searched.'),
      buttons,
    };
  const text = _('Try fewer letters, another way to match, or showing hidden files.');
  return { icon, title: _('No Matches'), text, buttons };
}

/** `hasAllRows` says that the search is done, and that all its rows are there. */
export function summaryOf(results: Results | null, hasAllRows: boolean): Summary {
  const searching: Progress = { state: 'running', text: _('Searching…') };
  if (!results) return { counts: [], progress: searching, emptyPage: null };
  const { matches, progress, size, hasFolders, survey } = results;
  const { weaker } = matches;
  const count = Math.min(matches.count, MATCH_LIMIT);
  const more = matches.count - count;
  const total = hasAllRows && size !== null && sizeText(size);
  const awaitsRows = !hasAllRows && isOver(progress) && progress.state !== 'failed';
  return {
    counts: [
      formatCount('%d match', '%d matches', count),
      total && (hasFolders ? format(_('%s without folders'), total) : total),
      more > 0 && formatCount('%d more not shown', '%d more not shown', more),
      weaker > 0 && formatCount('%d weaker one not shown', '%d weaker ones not shown', weaker),
    ],
    progress: awaitsRows ? searching : progress,
    remarks: [
      survey?.exclusions.skipsIgnored && _('Skipping what Git ignores (see Filters)'),
      survey?.exclusions.lacksGit &&
        _('Ignored files are included, because “git” is not installed'),
    ],
    emptyPage: emptyPageFor(results),
  };
}
