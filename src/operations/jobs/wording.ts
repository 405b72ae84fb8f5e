/** Titles and summaries in plain words. All are plain text, never markup. */
import type { Files } from '../../files/file-list.js';
import { displayNameOf } from '../../files/labels.js';
import { _, format, ngettext } from '../../platform/i18n.js';

export type Verb =
  | 'create'
  | 'rename'
  | 'duplicate'
  | 'copy'
  | 'move'
  | 'trash'
  | 'delete'
  | 'restore'
  | 'permissions'
  | 'empty'
  | 'extract'
  | 'compress'
  | 'link'
  | 'sort'
  | 'flatten'
  | 'prune'
  | 'mirror'
  | 'update'
  | 'undo'
  | 'redo';

/** A sentence for one item, by name, and for several, by count. */
type Sentences = Partial<Record<Verb, () => string>>;

function sentenceFor(sentences: Sentences, verb: Verb, files: Files, other: string): string {
  const [first] = files;
  const subject = files.length === 1 ? displayNameOf(first) : files.length;
  return format(sentences[verb]?.() ?? '', subject, other);
}

/** `other` is the target folder's name, the new name, or the title of a step. */
export function jobTitle(verb: Verb, files: Files, other = ''): string {
  const n = files.length;
  const one = n === 1;
  const sentences: Sentences = {
    create: () => _('Creating “%s”'),
    rename: () =>
      one ? _('Renaming “%1$s” to “%2$s”') : ngettext('Renaming %d item', 'Renaming %d items', n),
    extract: () =>
      one ? _('Extracting “%s”') : ngettext('Extracting %d archive', 'Extracting %d archives', n),
    compress: () =>
      one
        ? _('Compressing “%1$s” into “%2$s”')
        : ngettext('Compressing %1$d item into “%2$s”', 'Compressing %1$d items into “%2$s”', n),
    link: () => _('Creating links'),
    duplicate: () =>
      one ? _('Duplicating “%s”') : ngettext('Duplicating %d item', 'Duplicating %d items', n),
    copy: () =>
      one
        ? _('Copying “%1$s” to “%2$s”')
        : ngettext('Copying %1$d item to “%2$s”', 'Copying %1$d items to “%2$s”', n),
    move: () =>
      one
        ? _('Moving “%1$s” to “%2$s”')
        : ngettext('Moving %1$d item to “%2$s”', 'Moving %1$d items to “%2$s”', n),
    trash: () =>
      one
        ? _('Moving “%s” to the Trash')
        : ngettext('Moving %d item to the Trash', 'Moving %d items to the Trash', n),
    delete: () => (one ? _('Deleting “%s”') : ngettext('Deleting %d item', 'Deleting %d items', n)),
    restore: () =>
      one ? _('Restoring “%s”') : ngettext('Restoring %d item', 'Restoring %d items', n),
    permissions: () => _('Changing permissions'),
    empty: () => _('Emptying the Trash'),
    sort: () => _('Sorting into folders'),
    flatten: () => _('Moving files out of their folders'),
    prune: () => _('Removing empty folders'),
    mirror: () => _('Mirroring “%1$s” to “%2$s”'),
    update: () => _('Updating “%2$s” from “%1$s”'),
  };
  if (verb === 'undo') return format(_('Undoing: %s'), other);
  return verb === 'redo'
    ? format(_('Redoing: %s'), other)
    : sentenceFor(sentences, verb, files, other);
}

/** What was done to `files`: a toast's text and a step's title. */
export function doneTitle(verb: Verb, files: Files, other = ''): string {
  const n = files.length;
  const one = n === 1;
  const sentences: Sentences = {
    create: () => _('Created “%s”'),
    rename: () =>
      one && other
        ? _('Renamed “%1$s” to “%2$s”')
        : one
          ? _('Renamed “%s”')
          : ngettext('Renamed %d item', 'Renamed %d items', n),
    extract: () =>
      one ? _('Extracted “%s”') : ngettext('Extracted %d archive', 'Extracted %d archives', n),
    compress: () =>
      one
        ? _('Compressed “%1$s” into “%2$s”')
        : ngettext('Compressed %1$d item into “%2$s”', 'Compressed %1$d items into “%2$s”', n),
    link: () =>
      one ? _('Created a link to “%s”') : ngettext('Created %d link', 'Created %d links', n),
    duplicate: () =>
      one ? _('Duplicated “%s”') : ngettext('Duplicated %d item', 'Duplicated %d items', n),
    copy: () =>
      one
        ? _('Copied “%1$s” to “%2$s”')
        : ngettext('Copied %1$d item to “%2$s”', 'Copied %1$d items to “%2$s”', n),
    move: () =>
      one
        ? _('Moved “%1$s” to “%2$s”')
        : ngettext('Moved %1$d item to “%2$s”', 'Moved %1$d items to “%2$s”', n),
    trash: () =>
      one
        ? _('Moved “%s” to the Trash')
        : ngettext('Moved %d item to the Trash', 'Moved %d items to the Trash', n),
    delete: () =>
      one
        ? _('Permanently deleted “%s”')
        : ngettext('Permanently deleted %d item', 'Permanently deleted %d items', n),
    restore: () =>
      one ? _('Restored “%s”') : ngettext('Restored %d item', 'Restored %d items', n),
    permissions: () =>
      one
        ? _('Changed the permissions of “%s”')
        : ngettext('Changed the permissions of %d item', 'Changed the permissions of %d items', n),
    empty: () => _('Emptied the Trash'),
    sort: () =>
      one
        ? _('Sorted “%s” into a folder')
        : ngettext('Sorted %d item into folders', 'Sorted %d items into folders', n),
    flatten: () =>
      one
        ? _('Moved “%s” out of its folder')
        : ngettext('Moved %d item out of its folder', 'Moved %d items out of their folders', n),
    prune: () =>
      one
        ? _('Removed the empty folder “%s”')
        : ngettext('Removed %d empty folder', 'Removed %d empty folders', n),
    mirror: () =>
      one
        ? _('Mirrored the change of “%1$s” to “%2$s”')
        : ngettext('Mirrored %1$d change to “%2$s”', 'Mirrored %1$d changes to “%2$s”', n),
    update: () =>
      one
        ? _('Updated “%1$s” in “%2$s”')
        : ngettext('Updated %1$d item in “%2$s”', 'Updated %1$d items in “%2$s”', n),
  };
  if (verb === 'undo') return format(_('Undone: %s'), other);
  return verb === 'redo'
    ? format(_('Redone: %s'), other)
    : sentenceFor(sentences, verb, files, other);
}

export function failureTitle(verb: Verb, name: string): string {
  const sentences: Record<Verb, () => string> = {
    create: () => _('Could not create “%s”'),
    rename: () => _('Could not rename “%s”'),
    duplicate: () => _('Could not duplicate “%s”'),
    copy: () => _('Could not copy “%s”'),
    move: () => _('Could not move “%s”'),
    trash: () => _('Could not move “%s” to the Trash'),
    delete: () => _('Could not delete “%s”'),
    restore: () => _('Could not restore “%s”'),
    permissions: () => _('Could not change the permissions of “%s”'),
    empty: () => _('Could not delete “%s”'),
    extract: () => _('Could not extract “%s”'),
    compress: () => _('Could not compress “%s”'),
    link: () => _('Could not create a link to “%s”'),
    sort: () => _('Could not move “%s”'),
    flatten: () => _('Could not move “%s”'),
    prune: () => _('Could not delete “%s”'),
    mirror: () => _('Could not mirror “%s”'),
    update: () => _('Could not update “%s”'),
    undo: () => _('Could not undo the change to “%s”'),
    redo: () => _('Could not redo the change to “%s”'),
  };
  return format(sentences[verb](), name);
}
