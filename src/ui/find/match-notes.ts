import { type NameId, printable, textOf } from '../../files/names.js';
import { parentPath } from '../../files/paths.js';
import { inBackground } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import type { ContentSearch } from '../../search/contents.js';
import type { Found } from '../../search/lines.js';
import type { Plan } from '../../search/scan.js';
import type { Pane } from '../pane/pane.js';
import type { RowNote, RowState, TextRange } from '../view/row-state.js';

/** In pixels. Below this width a line begins shortly before its match. */
const NARROW = 560;
const SHORT_LEAD = 6;

export const isNarrow = (pane: Pane) => pane.get_width() < NARROW;

/** The end of what comes before a match, without the rest of a word that the cut went through. */
function shortened(lead: string): string {
  const letters = [...lead];
  if (letters.length <= SHORT_LEAD + 1) return lead;
  return `…${letters
    .slice(-SHORT_LEAD)
    .join('')
    .replace(/^\S*\s/, '')}`;
}

export function noteFor(
  { line, page, excerpt, range }: Found,
  isShort = false,
): Required<Omit<RowNote, 'keepsRoom'>> {
  const place = line ? format(_('Line %d:'), line) : page && format(_('Page %d:'), page);
  const lead = excerpt.slice(0, range[0]);
  const before = (place ? `${place} ` : '') + (isShort ? shortened(lead) : lead);
  const highlight: TextRange = [before.length, before.length + range[1] - range[0]];
  return { text: before + excerpt.slice(range[0]), highlight };
}

/** What a match's row says: why it matches, and in a flat list where it is. */
export class MatchNotes {
  /** Null while it is being read, or if it cannot be. */
  #found = new Map<string, Found | null>();
  #reading = new Scope();

  constructor(private readonly pane: Pane) {}

  forget(): void {
    this.#reading = this.#reading.renewed();
    this.#found.clear();
  }

  decorate(state: RowState, path: NameId, plan: Plan | null): void {
    const { entry } = state;
    if (!entry.isMatch) return;
    state.notes.unshift({ text: printable(textOf(parentPath(entry.id))) });
    state.highlights = plan?.matcher.rangesIn(entry.name) ?? [];
    if (plan?.contents && !this.#found.has(path)) inBackground(this.#read(path, plan.contents));
    const found = this.#found.get(path);
    if (!found) return;

    const { line, text, encoding } = found;
    state.notes.unshift({ ...noteFor(found, isNarrow(this.pane)), keepsRoom: true });
    if (!line) return;
    state.foundAt = { line, text, encoding };
    state.matchingLines = async (...args) => (await plan?.contents?.linesIn(path, ...args)) ?? [];
  }

  async #read(path: NameId, contents: ContentSearch): Promise<void> {
    const reading = this.#reading;
    this.#found.set(path, null);
    const found = await contents.locate(path, reading.cancellable);
    if (reading.closed) return;
    this.#found.set(path, found);
    this.pane.tree.updated.emit();
  }
}

/** A file opens at this line until the cursor leaves it, even after its search has ended. */
export function keepLine(
  pane: Pane,
  file: Gio.File,
  foundAt: RowState['foundAt'],
  owner = pane.scope,
): void {
  const scope = new Scope(pane.scope, owner);
  scope.listen(pane.decorating, (state) => {
    if (state.entry.file.equal(file)) state.foundAt = foundAt;
  });
  scope.listen(pane.updated, () => pane.tree.cursor?.file.equal(file) || scope.close());
}
