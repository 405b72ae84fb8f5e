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
import type { RowState, TextRange } from '../view/row-state.js';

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

    const { line, page, excerpt, range, text, encoding } = found;
    const place = line ? format(_('Line %d:'), line) : page && format(_('Page %d:'), page);
    const before = place ? `${place} ` : '';
    const highlight: TextRange = [before.length + range[0], before.length + range[1]];
    state.notes.push({ text: before + excerpt, highlight });
    if (line) state.foundAt = { line, text, encoding };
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

/** After its search has ended, a file still opens at the line that matched, until the cursor leaves it. */
export function keepLine(pane: Pane, file: Gio.File, foundAt: RowState['foundAt']): void {
  const scope = new Scope(pane.scope);
  scope.listen(pane.decorating, (state) => {
    if (state.entry.file.equal(file)) state.foundAt ??= foundAt;
  });
  scope.listen(pane.updated, () => pane.tree.cursor?.file.equal(file) || scope.close());
}
