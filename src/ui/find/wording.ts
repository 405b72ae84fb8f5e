import { _, format, ngettext } from '../../platform/i18n.js';
import { ContentPattern } from '../../search/content-pattern.js';
import type { Results } from '../../search/search.js';
import type { Page } from '../pane/root-page.js';
import { SEPARATOR } from '../status/summary.js';

/** The status line for a search of which `shown` matches have rows. */
export function summaryOf(results: Results, shown: number): string {
  const { total, done, entries, unreadable, incomplete, skipsIgnored, problem, matcher } = results;
  if (problem) return '';
  const more = total - shown;
  return [
    format(ngettext('%d match', '%d matches', shown), shown),
    more > 0 && format(ngettext('%d weaker one not shown', '%d weaker ones not shown', more), more),
    !done && matcher instanceof ContentPattern
      ? _('Searching…')
      : !done && format(ngettext('Searching… %d item', 'Searching… %d items', entries), entries),
    incomplete &&
      format(
        ngettext(
          'Incomplete: stopped after %d item',
          'Incomplete: stopped after %d items',
          entries,
        ),
        entries,
      ),
    unreadable > 0 &&
      format(ngettext('%d unreadable folder', '%d unreadable folders', unreadable), unreadable),
    skipsIgnored && _('Skipping what Git ignores'),
    results.lacksGit && _('Ignored files are included, because “git” is not installed'),
  ]
    .filter(Boolean)
    .join(SEPARATOR);
}

export function emptyPageFor({ done, problem, skipsIgnored }: Results): Page | null {
  const icon = 'edit-find-symbolic';
  if (problem)
    return problem.badPattern ? null : { icon, title: _('Cannot Search'), text: problem.text };
  if (!done) return null;
  return {
    icon,
    title: _('No Matches'),
    text: _('Try fewer letters, another way to match, or showing hidden files.'),
    buttons: skipsIgnored ? [[_('Search What Git Ignores'), 'win.skip-git-ignored']] : [],
  };
}
