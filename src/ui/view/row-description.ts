import { formatPercent } from '../../files/format.js';
import { _, format } from '../../platform/i18n.js';
import { lineOf, type RowState } from './row-state.js';

/** What a screen reader says after a row's name. It begins with `leads`. */
export function descriptionOf(state: RowState, leads: (string | null | undefined)[]): string {
  const { entry, details, busy, badges, share } = state;
  const note = lineOf(state.notes).text;
  return [
    ...leads,
    details?.linkTarget && _('Link'),
    details?.isUnreadable && _('Unreadable'),
    entry.isContext && _('Leads to a match'),
    busy && _('Loading…'),
    note,
    ...badges.map(({ label }) => !note.includes(label) && label),
    share !== null && format(_('%s of its folder'), formatPercent(Math.min(share, 1))),
    state.change,
  ]
    .filter(Boolean)
    .join(', ');
}
