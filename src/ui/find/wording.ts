import { formatDay, formatPercent } from '../../files/format.js';
import { _, format, ngettext } from '../../platform/i18n.js';
import { MATCH_LIMIT } from '../../search/matches.js';
import { tokensOf } from '../../search/query/parse.js';
import type { Span } from '../../search/query/span.js';
import type { Results } from '../../search/search.js';
import { sizeText } from '../direction.js';
import type { Page } from '../pane/root-page.js';
import { SEPARATOR } from '../status/summary.js';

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
  return readings.join(SEPARATOR);
}

function progressOf({ done, plan, index, compared }: Results): string {
  if (compared !== undefined && !done) return format(_('Comparing… %s'), formatPercent(compared));
  const entries = index?.size ?? 0;
  if (done || plan?.contents) return _('Searching…');
  return format(ngettext('Searching… %d item', 'Searching… %d items', entries), entries);
}

const unreadFilesOf = ({ unreadFiles = 0, plan }: Results) =>
  unreadFiles + (plan?.contents?.unreadFiles.size ?? 0);

/** What the search could not look at, or was told not to. */
function gapsOf(results: Results): (string | false | undefined)[] {
  const { index, plan } = results;
  const unreadFiles = unreadFilesOf(results);
  if (!index) return [];
  const { size, coverage } = index;
  const { unreadable: documents = 0, lacksPoppler } = plan?.contents?.problems ?? {};
  return [
    index.full &&
      format(
        ngettext('Incomplete: stopped after %d item', 'Incomplete: stopped after %d items', size),
        size,
      ),
    ...coverage.describe(),
    unreadFiles > 0 &&
      format(ngettext('%d unreadable file', '%d unreadable files', unreadFiles), unreadFiles),
    documents > 0 &&
      format(ngettext('%d unreadable document', '%d unreadable documents', documents), documents),
    lacksPoppler && _('PDF files are left out, because Poppler is not installed'),
    index.skipsIgnored && _('Skipping what Git ignores'),
    index.lacksGit && _('Ignored files are included, because “git” is not installed'),
  ];
}

/** The status line. `isComplete` says that the search is done, and that all its rows are there. */
export function summaryOf(results: Results, isComplete: boolean): string {
  const { matches, problem, size, hasFolders } = results;
  if (problem) return '';
  const { weaker } = matches;
  const count = Math.min(matches.count, MATCH_LIMIT);
  const more = matches.count - count;
  const total = isComplete && size !== null && sizeText(size);
  return [
    format(ngettext('%d match', '%d matches', count), count),
    total && (hasFolders ? format(_('%s without folders'), total) : total),
    more > 0 && format(ngettext('%d more not shown', '%d more not shown', more), more),
    weaker > 0 &&
      format(ngettext('%d weaker one not shown', '%d weaker ones not shown', weaker), weaker),
    !isComplete && progressOf(results),
    ...gapsOf(results),
  ]
    .filter(Boolean)
    .join(SEPARATOR);
}

export function emptyPageFor(results: Results): Page | null {
  const { done, problem, index, plan } = results;
  const icon = 'edit-find-symbolic';
  if (problem)
    return problem.isQueryToBlame ? null : { icon, title: _('Cannot Search'), text: problem.text };
  if (!done) return null;
  const buttons: Page['buttons'] = [];
  if (index?.skipsIgnored) buttons.push([_('Search What Git Ignores'), 'win.skip-git-ignored']);
  if (plan?.contents?.readsDocuments === false)
    buttons.push([_('Search Inside Documents'), 'win.search-documents']);
  if (unreadFilesOf(results) > 0 || index?.coverage.isComplete === false)
    return {
      icon,
      title: _('No Matches Found'),
      text: _('Not everything could be searched.'),
      buttons,
    };
  const text = _('Try fewer letters, another way to match, or showing hidden files.');
  return { icon, title: _('No Matches'), text, buttons };
}
