/** What a check for copies says: of the whole, of a folder, and of a file. */
import { fileOf } from '../../files/file-list.js';
import { isBelow } from '../../files/identity.js';
import { displayPathOf, titleOfFolder } from '../../files/labels.js';
import { _, format, formatCount, joinPhrases, ngettext } from '../../platform/i18n.js';
import type { Findings, Share, Verdict } from '../../search/copies/findings.js';
import { sizeText } from '../direction.js';
import type { Page } from '../pane/root-page.js';

export const placesText = ({ places }: Findings) =>
  // Translators: joins the names of two folders.
  places.map(titleOfFolder).reduce((a, b) => format(_('%1$s or %2$s'), a, b));

export function sentenceOf(findings: Findings): string {
  const { copied, only, linked, unknown } = findings.totals;
  const total = findings.byPath.size;
  const places = placesText(findings);
  const folders = findings.unchecked.size;
  if (total + folders === 0) return _('There are no files to check');
  if (findings.isSafe && total === 1) return format(_('The file is in %s'), places);
  if (findings.isSafe)
    return format(
      ngettext('All %1$d file is in %2$s', 'All %1$d files are in %2$s', total),
      total,
      places,
    );
  const clauses = [
    total > 0 &&
      format(
        ngettext('%1$d of %2$d file is in %3$s', '%1$d of %2$d files are in %3$s', total),
        copied.files,
        total,
        places,
      ),
    only.files > 0 &&
      format(
        ngettext('%1$d (%2$s) is only here', '%1$d (%2$s) are only here', only.files),
        only.files,
        sizeText(only.bytes),
      ),
    linked.files > 0 &&
      formatCount(
        '%d only has a second name there',
        '%d only have second names there',
        linked.files,
      ),
    unknown.files > 0 &&
      formatCount('%d could not be checked', '%d could not be checked', unknown.files),
    folders > 0 && formatCount('%d folder was not checked', '%d folders were not checked', folders),
  ].filter((clause) => clause !== false);
  // Translators: joins two parts of a sentence.
  return clauses.reduce((a, b) => format(_('%1$s; %2$s'), a, b));
}

/** What the sentence leaves out. */
export function remarksOn(findings: Findings): string {
  const { extent, others, gaps, isInDoubt, unchecked, places, copiesFolder } = findings;
  // It may be another old folder that is about to be deleted.
  const isInOneFolder = copiesFolder && places.some((top) => isBelow(copiesFolder, top.get_uri()));
  return joinPhrases([
    isInOneFolder && format(_('The copies are all in %s'), displayPathOf(fileOf(copiesFolder))),
    extent === 'selected' && _('Only the selected items were checked'),
    extent === 'matching' && _('Only the files that match were checked'),
    unchecked.get(''),
    others > 0 &&
      formatCount(
        '%d link or special file is not counted',
        '%d links or special files are not counted',
        others,
      ),
    findings.trashed > 0 &&
      formatCount(
        '%d file in the Trash is not counted',
        '%d files in the Trash are not counted',
        findings.trashed,
      ),
    ...gaps,
    isInDoubt &&
      _(
        'This kind of drive does not show whether they are copies, or the same files under two names.',
      ),
  ]);
}

export function noteOnFile(verdict: Verdict): string {
  switch (verdict.kind) {
    case 'copied':
      return format(_('Copy: %s'), displayPathOf(fileOf(verdict.copy)));
    case 'linked':
      return format(_('One file under two names: %s'), displayPathOf(fileOf(verdict.name)));
    case 'unknown':
      return format(_('Not known: %s'), verdict.cause);
    case 'only':
      return _('Only here');
  }
}

export function noteOnFolder({ files, copied, isPartial }: Share): string {
  const share = ngettext('%1$d of %2$d file has a copy', '%1$d of %2$d files have a copy', files);
  return joinPhrases([
    files > 0 && format(share, copied, files),
    isPartial && _('Not all of it was checked'),
  ]);
}

export function emptyPageOf(findings: Findings, showsCopied: boolean): Page {
  const page = (icon: string, title: string, text = '') => ({ icon, title, text });
  if (findings.byPath.size === 0) return page('edit-find-symbolic', _('No Files to Check'));
  if (showsCopied) return page('edit-find-symbolic', _('No Copies Found'));
  if (!findings.isSafe || findings.isInDoubt)
    return page('dialog-warning-symbolic', _('Not Certain'), remarksOn(findings));
  const text = format(_('Each file that was checked is also in %s.'), placesText(findings));
  return page('object-select-symbolic', _('Nothing Is Only Here'), text);
}
