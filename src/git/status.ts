/** What git can say of a file, and how to say it without relying on colour. */
import { C_, _ } from '../platform/i18n.js';

/** Weakest first. A folder shows the strongest change below it. */
const STATUSES = [
  'ignored',
  'untracked',
  'added',
  'renamed',
  'deleted',
  'modified',
  'conflicted',
] as const;

/** `deleted` belongs to files that are gone, which have rows only among the changed files. */
export type GitStatus = (typeof STATUSES)[number];

export function stronger(a: GitStatus | null, b: GitStatus | null): GitStatus | null {
  if (!a || !b) return a ?? b;
  return STATUSES.indexOf(a) >= STATUSES.indexOf(b) ? a : b;
}

export interface Badge {
  /** Empty for an ignored file, which is only dimmed. */
  letter: string;
  /** The accessible name and tooltip. */
  label: string;
  /** A libadwaita style class. */
  style: 'accent' | 'dim-label' | 'error' | 'success' | 'warning';
}

export function badgeFor(status: GitStatus): Badge {
  const badge = (letter: string, label: string, style: Badge['style']) => ({
    letter,
    label,
    style,
  });
  switch (status) {
    case 'ignored':
      return badge('', _('Git: ignored'), 'dim-label');
    case 'untracked':
      return badge(C_('git badge: untracked', 'U'), _('Git: untracked'), 'success');
    case 'added':
      return badge(C_('git badge: added', 'A'), _('Git: added'), 'success');
    case 'renamed':
      return badge(C_('git badge: renamed', 'R'), _('Git: renamed'), 'accent');
    case 'deleted':
      return badge(C_('git badge: deleted', 'D'), _('Git: deleted'), 'error');
    case 'modified':
      return badge(C_('git badge: modified', 'M'), _('Git: modified'), 'warning');
    case 'conflicted':
      return badge(C_('git badge: conflicted', 'C'), _('Git: conflicted'), 'error');
  }
}
