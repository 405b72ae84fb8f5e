/** Whether a walk saw everything and, if not, what it missed and why. */
import { _, format, formatCount } from '../../platform/i18n.js';
import { printable, textOf, type NameId } from '../names.js';
import { depthOf } from '../paths.js';
import { MAX_DEPTH } from './policy.js';

export interface Gap {
  reason: 'unreadable' | 'not responding' | 'too deep';
  /** In the user's language. */
  cause: string;
}

export const unreadable = (cause: string): Gap => ({ reason: 'unreadable', cause });

export const notResponding = (): Gap => ({
  reason: 'not responding',
  cause: _('The drive is not responding'),
});

const tooDeep = (): Gap => ({
  reason: 'too deep',
  cause: formatCount(
    'It lies %d folder deep, which is the limit',
    'It lies %d folders deep, which is the limit',
    MAX_DEPTH,
  ),
});

export const stoppedAtDepth = (depth: number) =>
  formatCount('Stopped %d folder deep', 'Stopped %d folders deep', depth);

export class Coverage {
  /** The folders that were not read to their end, by path below the root. The root's is empty. */
  readonly gaps = new Map<NameId, Gap>();

  get isComplete(): boolean {
    return this.gaps.size === 0;
  }

  add(path: NameId, gap: Gap): void {
    if (!this.gaps.has(path)) this.gaps.set(path, gap);
  }

  /** False for a folder at the greatest depth, which is then a gap. */
  mayDescend(folder: NameId): boolean {
    const isDeep = folder.length >= MAX_DEPTH && depthOf(folder) >= MAX_DEPTH;
    if (isDeep) this.add(folder, tooDeep());
    return !isDeep;
  }

  /** Short phrases for a status line. There are none if it is complete. */
  describe(): string[] {
    const pathsWith = (reason: Gap['reason']) =>
      [...this.gaps].filter(([, gap]) => gap.reason === reason).map(([path]) => path);
    const phrases = pathsWith('not responding').map((path) =>
      format(_('“%s” is not responding'), printable(textOf(path))),
    );
    const { length } = pathsWith('unreadable');
    if (length > 0)
      phrases.push(formatCount('%d unreadable folder', '%d unreadable folders', length));
    if (pathsWith('too deep').length > 0) phrases.push(stoppedAtDepth(MAX_DEPTH));
    return phrases;
  }
}
