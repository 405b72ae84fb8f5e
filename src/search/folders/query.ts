/** What a query asks of duplicate folders. */
import { _, format } from '../../platform/i18n.js';
import { BadQuery, type Token, tokensOf } from '../query/parse.js';

/** These say nothing of a folder. */
const isAboutFiles = ({ condition }: Token) =>
  !!condition && !['is', 'size', 'modified'].includes(condition.key);

const isOnly = ({ condition, isExcluded }: Token, state: string) =>
  !isExcluded && condition?.key === 'is' && condition.states.join() === state;

export const asksForFolders = (field: string) =>
  tokensOf(field).some((token) => isOnly(token, 'folder'));

export interface FolderQuery {
  /** What an ordinary search can answer. */
  text: string;
  /** Of the bytes that a folder holds. */
  allowsSize: (bytes: number) => boolean;
}

/** Throws a `BadQuery` for a filter that no folder can pass. */
export function folderQueryOf(field: string): FolderQuery {
  const tokens = tokensOf(field);
  const textOf = ({ start, end }: Token) => field.slice(start, end);
  const misfit = tokens.find(isAboutFiles);
  if (misfit)
    throw new BadQuery(
      format(
        _('“%s” is for files. Duplicate folders can be chosen by name, size and date.'),
        `${misfit.key}:`,
      ),
    );
  const isOurs = (token: Token) => token.condition?.key === 'size' || isOnly(token, 'duplicate');
  const sizes = tokens.flatMap(({ condition, isExcluded }) =>
    condition?.key === 'size' ? { ...condition.span, isExcluded } : [],
  );
  return {
    text: tokens
      .filter((token) => !isOurs(token))
      .map(textOf)
      .join(' '),
    allowsSize: (bytes) =>
      sizes.every(({ from, to, isExcluded }) => (bytes >= from && bytes < to) !== isExcluded),
  };
}
