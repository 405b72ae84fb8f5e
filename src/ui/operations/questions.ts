import Gtk from 'gi://Gtk?version=4.0';

import { formatFullDate } from '../../files/format.js';
import { parentOf } from '../../files/identity.js';
import { displayNameOf, displayPathOf } from '../../files/labels.js';
import { printable, textOf } from '../../files/names.js';
import type {
  Answer,
  Asker,
  Conflict,
  ConflictChoice,
  ConflictSide,
} from '../../operations/types.js';
import type {
  Decisions,
  Failure,
  UnsupportedName,
  Result,
  SpaceShortage,
} from '../../operations/types.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount, joinPhrases } from '../../platform/i18n.js';
import { Turns } from '../../platform/turns.js';
import { sizeText } from '../direction.js';
import { loadLayout } from '../layout.js';
import { caption, named } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';
import { ask, type Question } from '../dialogs/dialog.js';

const MAX_LISTED = 100;

/** Puts the jobs' questions to the user of one window, one at a time. */
export class Questions implements Decisions {
  #turns = new Turns();
  #seen = new WeakSet<Failure>();

  constructor(private readonly workspace: Workspace) {}

  conflict(conflict: Conflict, job: Asker): Promise<Answer<ConflictChoice>> {
    const { existing, incoming, choices, recoverable } = conflict;
    const offers: Question<ConflictChoice>['choices'] = [
      ['skip', _('_Skip')],
      ['keep-both', _('_Keep Both')],
      ['replace', _('_Replace'), recoverable ? undefined : 'destructive'],
      ['merge', _('_Merge'), 'suggested'],
    ];
    const folder = displayNameOf(parentOf(existing.file));
    const replacing = recoverable
      ? _('Replacing moves the existing item to the Trash.')
      : _('There is no Trash here. Replacing deletes the existing item for good.');
    return this.#askFor(job, _('_Apply to all conflicts of this kind'), {
      heading: format(_('“%1$s” Already Exists in “%2$s”'), displayNameOf(existing.file), folder),
      body: [
        choices.includes('merge') && _('Merging keeps what is in both folders.'),
        choices.includes('replace') && replacing,
      ]
        .filter(Boolean)
        .join(' '),
      counted:
        !recoverable && existing.kind === 'folder' && choices.includes('replace')
          ? [existing.file]
          : undefined,
      extra: conflictCard(existing, incoming),
      choices: offers.filter(([id]) => choices.includes(id)),
      usual: 'skip',
    });
  }

  failure(failure: Failure, job: Asker): Promise<Answer<'retry' | 'skip'>> {
    this.#seen.add(failure);
    return this.#askFor(job, _('Skip _all that fail'), {
      heading: failure.title,
      body: `${failure.cause}\n${displayPathOf(failure.file)}`,
      choices: [
        ['skip', _('_Skip')],
        ['retry', _('_Retry'), 'suggested'],
      ],
      usual: 'retry',
    });
  }

  unsupportedName(
    { file, name, cause }: UnsupportedName,
    job: Asker,
  ): Promise<Answer<'adapt' | 'skip'>> {
    return this.#askFor(job, _('_Apply to all such names'), {
      heading: format(_('Use the Name “%s”?'), printable(textOf(name))),
      body: `${cause}\n${displayPathOf(file)}`,
      choices: [
        ['skip', _('_Skip')],
        ['adapt', _('_Use This Name'), 'suggested'],
      ],
      usual: 'adapt',
    });
  }

  async shortage(
    { folder, needed, free }: SpaceShortage,
    job: Asker,
  ): Promise<Answer<'retry' | 'proceed'>> {
    const choice = await this.#enqueue<'retry' | 'proceed' | 'cancel'>({
      heading: format(_('Not Enough Space in “%s”'), displayNameOf(folder)),
      body: format(_('This needs %1$s, and %2$s are free.'), sizeText(needed), sizeText(free)),
      choices: [
        ['cancel', _('_Cancel')],
        ['proceed', _('_Try Anyway')],
        ['retry', _('_Retry'), 'suggested'],
      ],
      usual: 'retry',
      cancellable: job.cancellable,
    });
    return { choice };
  }

  async password(archive: Gio.File, wasWrong: boolean, job: Asker): Promise<string | null> {
    const field = named(new Gtk.PasswordEntry({ show_peek_icon: true }), _('Password'));
    const choice = await this.#enqueue({
      heading: format(_('“%s” Has a Password'), displayNameOf(archive)),
      body: wasWrong ? _('That password is wrong, or the archive is damaged.') : '',
      extra: field,
      field,
      choices: [
        ['skip', _('_Skip')],
        ['extract', _('_Extract'), 'suggested'],
      ],
      usual: 'extract',
      cancellable: job.cancellable,
    });
    return choice === 'extract' ? field.get_text() : null;
  }

  trashUnavailable(
    file: Gio.File,
    job: Asker,
    warning?: string,
  ): Promise<Answer<'delete' | 'skip'>> {
    const noTrash = _('This location has no Trash. If you delete the item, it cannot be restored.');
    return this.#askFor(job, _('_Apply to all items without a Trash'), {
      heading: format(_('“%s” Cannot Be Moved to the Trash'), displayNameOf(file)),
      body: warning ? `${warning}\n\n${noTrash}` : noTrash,
      counted: [file],
      choices: [
        ['skip', _('_Skip')],
        ['delete', _('_Delete'), 'destructive'],
      ],
      usual: 'skip',
    });
  }

  /** A single failure that the user has already answered is not shown again. */
  async listFailures({ failures }: Result): Promise<void> {
    const count = failures.length;
    if (count === 0 || (count === 1 && this.#seen.has(failures[0]))) return;
    const [{ title, cause }] = failures;
    const choices: [['close', string]] = [['close', _('_Close')]];
    if (count === 1) return void (await this.#enqueue({ heading: title, body: cause, choices }));
    await this.#enqueue({
      heading: formatCount('%d Item Failed', '%d Items Failed', count),
      extra: failureList(failures),
      choices,
    });
  }

  async #askFor<Choice extends string>(
    job: Asker,
    label: string,
    question: Question<Choice>,
  ): Promise<Answer<Choice>> {
    const forAll = { label, isActive: false };
    const choice = await this.#enqueue<Choice | 'cancel'>({
      ...question,
      forAll,
      choices: [['cancel', _('_Cancel')], ...question.choices],
      cancellable: job.cancellable,
    });
    return { choice, all: forAll.isActive };
  }

  #enqueue<Choice extends string>(question: Question<Choice>): Promise<Choice> {
    return this.#turns.take(() => ask(this.workspace, question));
  }
}

function conflictCard(existing: ConflictSide, incoming: ConflictSide): Gtk.Widget {
  const { card, ...labels } = loadLayout('operations/conflict.ui', {
    card: Gtk.Box,
    existingTitle: Gtk.Label,
    existingFacts: Gtk.Label,
    existingPlace: Gtk.Label,
    incomingTitle: Gtk.Label,
    incomingFacts: Gtk.Label,
    incomingPlace: Gtk.Label,
  });
  const kinds = { folder: _('Folder'), link: _('Link'), special: _('Special file') };
  for (const [id, { file, kind, size, modified }, other, title, newer] of [
    ['existing', existing, incoming, _('Existing'), _('Existing, newer')],
    ['incoming', incoming, existing, _('Incoming'), _('Incoming, newer')],
  ] as const) {
    const isNewer = Math.floor(modified ?? -Infinity) > Math.floor(other.modified ?? Infinity);
    const facts = [kind === 'file' ? sizeText(size) : kinds[kind]];
    if (modified !== null) facts.push(formatFullDate(modified));
    labels[`${id}Title`].set_label(isNewer ? newer : title);
    labels[`${id}Facts`].set_label(joinPhrases(facts));
    labels[`${id}Place`].set_label(displayPathOf(parentOf(file)));
  }
  return card;
}

function failureList(failures: Failure[]): Gtk.Widget {
  const { scroller, list } = loadLayout('operations/failure-list.ui', {
    scroller: Gtk.ScrolledWindow,
    list: Gtk.Box,
  });
  for (const failure of failures.slice(0, MAX_LISTED)) {
    const { row, title, cause, place } = loadLayout('operations/failure-row.ui', {
      row: Gtk.Box,
      title: Gtk.Label,
      cause: Gtk.Label,
      place: Gtk.Label,
    });
    title.set_label(failure.title);
    cause.set_label(failure.cause);
    place.set_label(displayPathOf(failure.file));
    list.append(row);
  }
  const more = failures.length - MAX_LISTED;
  if (more > 0) list.append(caption(formatCount('And %d more', 'And %d more', more)));
  return scroller;
}
