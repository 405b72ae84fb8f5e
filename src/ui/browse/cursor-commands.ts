import { _ } from '../../platform/i18n.js';
import type { Entry } from '../../tree/entry.js';
import type { Command } from '../commands/commands.js';
import { sideKeys } from '../direction.js';
import type { Workspace } from '../workspace/workspace.js';

/** Moving the cursor, alone or with Shift and Ctrl as in any list that selects several rows. */
export function addCursorCommands(workspace: Workspace): void {
  const tree = () => workspace.pane.tree;
  const line = () => workspace.pane.view.stepOf('line');
  const stepOf = (distance: 'line' | 'page', direction: 1 | -1) => () => {
    const { view } = workspace.pane;
    return view.stepAmongGroups?.(distance, direction) ?? direction * view.stepOf(distance);
  };

  function move(rows: number, arrive: (entry: Entry) => void): void {
    const { folders, cursor } = tree();
    const step = (from: Entry | null) =>
      rows > 0 ? folders.entryAfter(from) : folders.entryBefore(from);
    let entry = rows === Infinity ? folders.entryBefore(null) : folders.entryAfter(null);
    if (cursor && Number.isFinite(rows)) {
      entry = cursor;
      for (let left = Math.abs(rows); left > 0; left--) entry = step(entry) ?? entry;
    }
    // In a grid, Up from the first line and Down from the last would move sideways.
    const lineOf = ({ index }: Entry) => Math.floor(index / line());
    const isVertical = line() > 1 && Math.abs(rows) === line();
    if (entry && cursor && isVertical && lineOf(entry) === lineOf(cursor)) entry = cursor;
    if (entry) arrive(entry);
  }

  const { back, forward } = sideKeys();
  const motions: [name: string, key: string, rows: () => number, titles: string[]][] = [
    [
      'up',
      'Up',
      stepOf('line', -1),
      [_('Previous Row'), _('Select Upwards'), _('Move Up, Keeping the Selection')],
    ],
    [
      'down',
      'Down',
      stepOf('line', 1),
      [_('Next Row'), _('Select Downwards'), _('Move Down, Keeping the Selection')],
    ],
    [
      'previous',
      back,
      () => -1,
      [_('Previous Item'), _('Select Backwards'), _('Move Back, Keeping the Selection')],
    ],
    [
      'next',
      forward,
      () => 1,
      [_('Next Item'), _('Select Forwards'), _('Move On, Keeping the Selection')],
    ],
    ['page-up', 'Page_Up', stepOf('page', -1), [_('Page Up'), _('Select a Page Upwards')]],
    ['page-down', 'Page_Down', stepOf('page', 1), [_('Page Down'), _('Select a Page Downwards')]],
    ['first', 'Home', () => -Infinity, [_('First Row'), _('Select to the First Row')]],
    ['last', 'End', () => Infinity, [_('Last Row'), _('Select to the Last Row')]],
  ];
  for (const [name, key, rows, [plain, extending, passing]] of motions) {
    const command = (
      verb: string,
      title: string,
      modifiers: string[],
      arrive: (entry: Entry) => void,
    ): Command => ({
      name: `${verb}-${name}`,
      title,
      keys: modifiers.flatMap((modifier) => [modifier + key, `${modifier}KP_${key}`]),
      inTree: true,
      // In the tree, these keys open and close folders.
      enabled: () => workspace.pane.isGrid || (key !== back && key !== forward),
      whyNot: () => _('This works only in the grid.'),
      run: () => move(rows(), arrive),
    });
    const modifiers = /Home|End/.test(key) ? ['', '<Control>'] : [''];
    workspace.commands.add('tree', [
      command('cursor', plain, modifiers, (entry) => tree().selection.selectOnly(entry)),
    ]);
    workspace.commands.add('select', [
      command('select', extending, ['<Shift>'], (entry) => tree().selection.extendTo(entry)),
      ...(passing
        ? [command('pass', passing, ['<Control>'], (entry) => tree().selection.moveCursor(entry))]
        : []),
    ]);
  }

  workspace.commands.add('select', [
    {
      name: 'select-toggle',
      title: _('Select or Deselect the Row'),
      keys: ['<Control>space'],
      inTree: true,
      run: () =>
        move(0, (entry) => {
          const { selection } = tree();
          // The first press starts a selection of several rows with the one under the cursor.
          selection.setSelected(entry, selection.followsCursor || !selection.has(entry));
        }),
    },
    {
      name: 'select-all',
      title: _('Select All'),
      keys: ['<Control>a'],
      inTree: true,
      menus: ['select'],
      run: () => {
        tree().selection.selectAll();
        if (workspace.pane.results?.isUnfinished && !tree().selection.followsCursor)
          workspace.toast(_('These are the results so far. The disk is still being read.'));
      },
    },
    {
      name: 'select-invert',
      title: _('Invert Selection'),
      keys: ['<Control><Shift>i'],
      inTree: true,
      menus: ['select'],
      run: () => tree().selection.invert(),
    },
    {
      name: 'select-none',
      title: _('Select Only the Current Row'),
      keys: ['Escape', '<Control><Shift>a'],
      inTree: true,
      enabled: () => !tree().selection.followsCursor,
      run: () => tree().selection.set([]),
    },
  ]);
}
