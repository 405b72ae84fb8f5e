/** A dialog in which one of many things is chosen by typing a few letters of it. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';
import Pango from 'gi://Pango?version=1.0';

import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Scope } from '../../platform/scope.js';
import { announce } from '../../platform/versions.js';
import { rankedBy } from '../../search/ranking.js';
import { loadLayout } from '../layout.js';
import { confirm, type Question, widened } from './dialog.js';
import { column, line, named, onKey, paragraph } from '../widgets.js';
import type { Workspace } from '../workspace/workspace.js';

const MAX_ROWS = 200;

export interface Option<T> {
  value: T;
  title: string;
  /** With the title, it tells options apart. */
  detail: string;
  icon?: Gio.Icon;
  /** It is listed with this reason, and cannot be chosen. */
  whyNot?: string;
}

/** Rows are only ever added, so that none moves away as Enter is pressed. */
export type Offer<T> = (options: Option<T>[], isDone: boolean) => void;

export interface Picking<T> {
  heading: string;
  /** With a mnemonic. */
  verb: string;
  hint: string;
  checkBox?: Question<string>['forAll'];
  /** Is called for each text. Its offers count until `scope` ends. */
  search(text: string, offer: Offer<T>, scope: Scope): void;
}

export async function pick<T>(workspace: Workspace, picking: Picking<T>): Promise<T | null> {
  const { content, field, list, placeholder } = loadLayout('dialogs/picker.ui', {
    content: Gtk.Box,
    field: Gtk.Entry,
    list: Gtk.ListBox,
    placeholder: Gtk.Label,
  });
  named(field, picking.hint).set_placeholder_text(picking.hint);
  list.set_placeholder(placeholder);
  let options: Option<T>[] = [];
  let searching = new Scope();
  let isEnterPending = false;
  let current = 0;

  function select(at: number): void {
    const row = list.get_row_at_index(at);
    if (!row) return;
    list.select_row(row);
    const [, bounds] = row.compute_bounds(list);
    list.get_adjustment()?.clamp_page(bounds.get_y(), bounds.get_y() + bounds.get_height());
    // The keyboard stays in the field, so that must say which row it is.
    const { title, detail, whyNot = '' } = options[at];
    const text = [title, detail, whyNot].filter(Boolean).join(' ');
    field.update_property([Gtk.AccessibleProperty.DESCRIPTION], [text]);
    if (field.get_mapped()) announce(field, text);
  }

  function add(option: Option<T>): void {
    const isSame = ({ title, detail, whyNot }: Option<T>) =>
      title === option.title && detail === option.detail && whyNot === option.whyNot;
    if (options.length === MAX_ROWS || options.some(isSame)) return;
    const { END, START } = Pango.EllipsizeMode;
    const child = line(12, [
      new Gtk.Label({ label: option.title, ellipsize: END, xalign: 0 }),
      new Gtk.Label({
        label: option.detail,
        ellipsize: START,
        xalign: 1,
        hexpand: true,
        max_width_chars: 1,
        css_classes: ['dim-label', 'caption'],
      }),
    ]);
    const accessible_role = Gtk.AccessibleRole.PRESENTATION;
    if (option.icon)
      child.prepend(new Gtk.Image({ gicon: option.icon, pixel_size: 24, accessible_role }));
    const row = new Gtk.ListBoxRow();
    if (option.whyNot) {
      const reason = paragraph(option.whyNot, 'caption');
      reason.set_max_width_chars(1);
      child.get_first_child()?.add_css_class('dim-label');
      row.set_child(column(0, [child, reason]));
    } else {
      row.set_child(child);
    }
    list.append(named(row, option.title));
    if (options.push(option) === 1) select(0);
  }

  const isAccepted = await confirm(workspace, [picking.verb, 'suggested'], {
    heading: picking.heading,
    extra: widened(workspace, content),
    field,
    forAll: picking.checkBox,
    steer({ answer, setEnabled }, scope) {
      const canAccept = () => current < options.length && !options[current].whyNot;
      function accept(): void {
        if (canAccept()) answer('accept');
        else announce(field, options[current]?.whyNot ?? '');
      }
      function search(): void {
        const own = (searching = searching.renewed());
        options = [];
        isEnterPending = false;
        for (let row; (row = list.get_row_at_index(0));) list.remove(row);
        const offer: Offer<T> = (found, isDone) => {
          if (own.closed) return;
          found.forEach(add);
          placeholder.label = isDone ? _('No Matches') : _('Searching…');
          if (isDone && options.length === 0) announce(field, placeholder.label);
          setEnabled('accept', canAccept());
          if (isEnterPending) accept();
        };
        offer([], false);
        picking.search(field.get_text(), offer, own);
      }
      onKey(field, scope, (key) => {
        const step = key === Gdk.KEY_Down ? 1 : key === Gdk.KEY_Up ? -1 : 0;
        if (step !== 0) select(Math.max(0, current + step));
        return step !== 0;
      });
      scope.connect(list, 'row-selected', (_list, row) => {
        current = row?.get_index() ?? current;
        setEnabled('accept', canAccept());
      });
      scope.connect(list, 'row-activated', accept);
      scope.connect(field, 'changed', search);
      scope.connect(field, 'activate', () =>
        options.length > 0 ? accept() : (isEnterPending = true),
      );
      scope.defer(() => searching.close());
      search();
    },
  });
  return isAccepted ? (options[current]?.value ?? null) : null;
}

/** For options that are all known. Those that fit equally well keep their order. */
export function searchAmong<T>(options: Option<T>[], readsDetail = false): Picking<T>['search'] {
  const textsOf = ({ title, detail }: Option<T>) => (readsDetail ? [title, detail] : [title]);
  return (text, offer) => offer(rankedBy(text, options, textsOf), true);
}
