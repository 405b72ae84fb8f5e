/** The filters by mouse. It only writes into the field, and shows what the field says. */
import Gtk from 'gi://Gtk?version=4.0';

import { KINDS } from '../../files/kinds.js';
import { _, C_, format, formatNumber } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import type { Scope } from '../../platform/scope.js';
import {
  quoted,
  tokensOf,
  withFilter,
  type FilterKey,
  type Token,
} from '../../search/query/parse.js';
import { titleOfKind } from '../../files/kind-titles.js';
import { loadLayout } from '../layout.js';

const COLUMNS = 3;

type Choice = [label: string, filter: string];

function choices(): Record<'kinds' | 'sizes' | 'dates', [FilterKey[], Choice[]]> {
  const over = (count: number, unit: string) =>
    format(_('Over %s'), `${formatNumber(count)} ${unit}`);
  return {
    kinds: [
      ['type', 'is'],
      [
        ...KINDS.map((kind): Choice => [titleOfKind(kind), `type:${kind}`]),
        [_('Folders'), 'is:folder'],
        [_('Files'), 'is:file'],
        [_('Empty'), 'is:empty'],
        [_('Links'), 'is:link'],
        [_('Broken Links'), 'is:broken'],
        [_('Duplicates'), 'is:duplicate'],
        [C_('files', 'New'), 'is:new'],
      ],
    ],
    sizes: [
      ['size'],
      [
        [over(1, _('MB')), 'size:>1M'],
        [over(100, _('MB')), 'size:>100M'],
        [over(1, _('GB')), 'size:>1G'],
      ],
    ],
    dates: [
      ['modified'],
      [
        [_('Today'), 'modified:today'],
        [_('Yesterday'), 'modified:yesterday'],
        [_('Past Week'), 'modified:7d'],
        [_('Past Month'), 'modified:30d'],
        [_('Past Year'), 'modified:1y'],
        [_('Older'), 'modified:>1y'],
      ],
    ],
  };
}

export function newFilterPopover(field: Gtk.SearchEntry, scope: Scope): Gtk.Popover {
  const { popover, endings, text, save, ...grids } = loadLayout('find/filter-popover.ui', {
    popover: Gtk.Popover,
    endings: Gtk.Entry,
    text: Gtk.Entry,
    save: Gtk.Button,
    kinds: Gtk.Grid,
    sizes: Gtk.Grid,
    dates: Gtk.Grid,
  });
  const buttons = new Map<Gtk.ToggleButton, string>();
  let isShowing = false;

  function write(keys: FilterKey[], filter: string): void {
    if (isShowing) return;
    const next = withFilter(field.get_text(), keys, filter);
    // With a space at the end, what is typed next is a word of its own.
    field.set_text(next && `${next} `);
  }

  function show(withEntries: boolean): void {
    const tokens = tokensOf(field.get_text()).filter(({ isExcluded }) => !isExcluded);
    const written = ({ key, text }: Token) => `${key}:${text}`.toLowerCase();
    const valueOf = (key: FilterKey) => tokens.find((token) => token.key === key)?.text ?? '';
    isShowing = true;
    for (const [button, filter] of buttons)
      button.active = tokens.some((token) => written(token) === filter.toLowerCase());
    if (withEntries) {
      endings.text = valueOf('ext');
      text.text = valueOf('text');
    }
    isShowing = false;
  }

  for (const [name, [keys, list]] of Object.entries(choices())) {
    list.forEach(([label, filter], at) => {
      const button = new Gtk.ToggleButton({ label });
      buttons.set(button, filter);
      grids[name as keyof typeof grids].attach(
        button,
        at % COLUMNS,
        Math.floor(at / COLUMNS),
        1,
        1,
      );
      scope.connect(button, 'clicked', () => {
        write(keys, button.active ? filter : '');
        show(false);
      });
    });
  }
  scope.connect(endings, 'changed', () => {
    const list = endings
      .get_text()
      .split(/[\s,;]+/)
      .filter(Boolean)
      .join(',');
    write(['ext'], list && `ext:${list}`);
  });
  scope.connect(text, 'changed', () => {
    write(['text'], text.get_text().trim() && `text:${quoted(text.get_text())}`);
  });
  for (const entry of [endings, text]) scope.connect(entry, 'activate', () => popover.popdown());
  scope.connect(save, 'clicked', () => popover.popdown());
  scope.connect(popover, 'show', () => show(true));
  const backToField = () => {
    field.grab_focus();
    field.set_position(-1);
  };
  // GTK after 4.8 then gives the focus to the popover's button.
  const again = new Timer(() => field.get_focus_child() || backToField(), scope);
  scope.connect(popover, 'closed', () => {
    backToField();
    again.start(0);
  });
  return popover;
}
