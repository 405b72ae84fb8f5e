import { locationOf } from '../../files/location.js';
import { MAX_STARS, stars } from '../../places/stars.js';
import { causeOf, inBackground } from '../../platform/errors.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import type { Entry } from '../../tree/entry.js';
import type { Workspace } from '../workspace/workspace.js';
import { listIn } from './file-lists.js';

/** The stars on rows, and the commands that give and take them. */
export function addStarring(workspace: Workspace): void {
  const { tabs, commands, scope } = workspace;

  /** None if they are too many, or not on a disk. */
  function chosen(): Entry[] {
    const { selection, root } = workspace.pane.tree;
    if (selection.size > MAX_STARS || locationOf(root.uri).kind !== 'disk') return [];
    return selection.entries;
  }

  const chosenUris = () => chosen().map(({ uri }) => uri);

  const report = (error: unknown) =>
    workspace.toast(format(_('Could not change the stars: %s'), causeOf(error)));

  /** In Starred the rows go too, so there must be a way back. */
  async function unstar(uris: string[]): Promise<void> {
    const isListed = listIn(workspace.pane) !== null;
    await stars.remove(uris);
    if (!isListed) return;
    const run = () => stars.add(uris).catch(report);
    const text = formatCount('Removed %d star', 'Removed %d stars', uris.length);
    workspace.toast(text, { label: _('Undo'), run });
  }

  const isStarred = (uri: string) => stars.all.has(uri);
  const missing = () => listIn(workspace.pane)?.missing ?? [];

  inBackground(stars.load());
  scope.listen(stars.changed, () => {
    for (const { view } of tabs.panes) view.repaint();
    commands.queueUpdate();
  });
  scope.listen(tabs.added, (pane) =>
    pane.scope.listen(pane.decorating, ({ entry, badges }) => {
      if (stars.all.size > 0 && isStarred(entry.uri))
        badges.push({ letter: '★', style: 'warning', label: _('Starred') });
    }),
  );
  commands.addForRows([
    {
      name: 'star',
      title: _('Star'),
      menus: ['change'],
      enabled: () => chosen().some(({ uri }) => !isStarred(uri)),
      run: () => stars.add(chosenUris()).catch(report),
    },
    {
      name: 'unstar',
      title: _('Unstar'),
      menus: ['change'],
      enabled: () => stars.all.size > 0 && chosen().some(({ uri }) => isStarred(uri)),
      run: () => unstar(chosenUris().filter(isStarred)).catch(report),
    },
    {
      name: 'unstar-missing',
      title: _('Unstar What Is Not Available'),
      menus: ['change'],
      enabled: () => missing().length > 0,
      run: () => unstar(missing()).catch(report),
    },
  ]);
}
