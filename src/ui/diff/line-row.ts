import Gtk from 'gi://Gtk?version=4.0';

import type { Line, Row } from '../../diff/protocol.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import type { TextRange } from '../view/row-state.js';
import { highlighted, line, named } from '../widgets.js';
import { WrappedText } from './wrapped-text.js';

const SIGNS = ['−', '+'];
const STYLES = ['removed', 'added'];
const PLAIN = Gtk.AccessibleRole.PRESENTATION;

/** A change of nothing but spaces, or to another kind of space, could hardly be seen. */
function withVisibleSpaces(part: string): string {
  const text = part.replace(/(?![ \t])[\s\u200b]/g, '␣');
  return text.trim() ? text : text.replaceAll('\t', '→').replaceAll(' ', '·');
}

function markupOf({ parts }: Line): string {
  const changes: TextRange[] = [];
  let text = '';
  parts.forEach((part, at) => {
    if (at % 2) changes.push([text.length, text.length + part.length]);
    text += at % 2 ? withVisibleSpaces(part) : part;
  });
  return highlighted(text, changes);
}

function spoken({ lines: [left, right], isChanged }: Row): string {
  const [before, after] = [left, right].map((each) => each?.parts.join('') ?? '');
  if (!left) return format(_('Added line %1$d: %2$s'), right?.number ?? 0, after);
  if (!right) return format(_('Removed line %1$d: %2$s'), left.number, before);
  return isChanged
    ? format(_('Changed line %1$d from: %2$s, to: %3$s'), left.number, before, after)
    : format(_('Line %1$d: %2$s'), left.number, before);
}

class Half {
  readonly widget: Gtk.Box;
  #number: Gtk.Label;
  #text = new WrappedText();

  constructor(
    private readonly side: number,
    digits: number,
  ) {
    this.#number = new Gtk.Label({
      accessible_role: PLAIN,
      css_classes: ['number'],
      width_chars: digits + 2,
      xalign: 1,
      yalign: 0,
    });
    this.widget = line(6, [this.#number, this.#text]);
    // The number stays where the text's indentation begins.
    for (const widget of [this.widget, this.#number]) widget.set_direction(Gtk.TextDirection.LTR);
  }

  show(content: Line | null, isChanged: boolean): void {
    const style = content ? (isChanged ? STYLES[this.side] : 'equal') : 'absent';
    this.widget.set_css_classes([style]);
    this.#number.set_text(content ? `${content.number} ${isChanged ? SIGNS[this.side] : ' '}` : '');
    this.#text.setMarkup(content ? markupOf(content) : '');
  }
}

/** Two lines side by side, or a fold. One widget holds both, so they stay level as they wrap. */
export class LineRow {
  readonly widget = new Gtk.Box({ homogeneous: true });
  #halves: Half[];
  #fold = new Gtk.Label({ css_classes: ['fold'] });

  /** `digits` is the length of the highest line number. */
  constructor(digits: number) {
    this.#halves = [new Half(0, digits), new Half(1, digits)];
    for (const { widget } of this.#halves) this.widget.append(widget);
    this.widget.append(this.#fold);
  }

  showRow(row: Row): void {
    this.#halves.forEach((half, side) => half.show(row.lines[side], row.isChanged));
    this.#present(false, spoken(row));
  }

  showFold(count: number): void {
    this.#fold.set_text(formatCount('Show %d equal line', 'Show %d equal lines', count));
    this.#present(true, this.#fold.label);
  }

  #present(isFold: boolean, name: string): void {
    this.#fold.set_visible(isFold);
    for (const { widget } of this.#halves) widget.set_visible(!isFold);
    named(this.widget.get_parent() as Gtk.Widget, name);
  }
}
