import { isMatch, type Mirroring } from '../../compare/mirror/plan.js';
import { locationOf } from '../../files/location.js';
import { mirror } from '../../operations/mirror/mirror.js';
import { savedPairs, type SavedPair } from '../../places/pairs.js';
import { inBackground, orElse } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { pickFolder } from '../dialogs/folder-picker.js';
import type { Jobs } from '../operations/jobs.js';
import { changePairs } from '../places/pair-actions.js';
import type { Workspace } from '../workspace/workspace.js';
import { identityOf, orderFor, planOf } from './mirroring.js';
import { askAboutPlan } from './plan-dialog.js';

const isFit = (folder: Gio.File) => ['disk', 'server'].includes(locationOf(folder).kind);

/** Update and Mirror. Gives what shows the plan of a saved pair. */
export function addMirrorCommands(workspace: Workspace, jobs: Jobs): (pair: SavedPair) => void {
  const { tabs, commands } = workspace;
  /** A double click on a saved pair activates it twice. */
  let isAsking = false;

  /** The job's own word is not enough: the source may have changed since the plan was made. */
  async function noteIfMatching(mirroring: Mirroring, cancellable: Gio.Cancellable) {
    const pair = savedPairs.find(identityOf(mirroring));
    if (!pair) return;
    const matched = Math.floor(Date.now() / 1000);
    const again = { ...mirroring, isQuick: true, drives: pair.drives };
    const plan = await planOf(again, cancellable).catch(orElse(null));
    if (plan && isMatch(plan)) await changePairs(workspace, savedPairs.update(pair, { matched }));
  }

  async function run(source: Gio.File, target: Gio.File, removes: boolean): Promise<void> {
    await changePairs(workspace, savedPairs.load());
    const identity = identityOf({ source, target, removes });
    const isQuick = savedPairs.find(identity)?.isQuick ?? true;
    // Either way of using the two folders knows their drives.
    const drives = [true, false].flatMap(
      (each) => savedPairs.find({ ...identity, removes: each })?.drives ?? [],
    );
    const mirroring = { source, target, removes, isQuick, drives };
    if (isAsking) return;
    isAsking = true;
    const agreement = await askAboutPlan(workspace, mirroring).finally(() => (isAsking = false));
    if (!agreement) return;
    const { plan, items } = agreement;
    const order = orderFor(mirroring, plan, items);
    if (items.length === plan.items.length && plan.obstacles.length === 0)
      order.onDone = (cancellable) => noteIfMatching(mirroring, cancellable);
    await jobs.run((operations, decisions) => mirror(operations, order, decisions), { pane: null });
  }

  async function runFromPane(removes: boolean): Promise<void> {
    const source = tabs.current.folder;
    const wording = {
      heading: removes ? _('Mirror To') : _('Folder to Update'),
      verb: _('_Show Plan'),
    };
    const target =
      tabs.other?.folder ??
      (await pickFolder(workspace, wording, { remembers: false, except: [source] }));
    if (target) await run(source, target, removes);
  }

  const canWrite = () => !tabs.other || isFit(tabs.other.folder);
  const conditions = {
    menus: ['tools' as const],
    enabled: () => isFit(tabs.current.folder) && canWrite(),
    whyNot: () =>
      canWrite()
        ? _('This works only in folders on a drive or a server.')
        : _('Nothing can be put into the other pane’s folder.'),
  };
  commands.add('files', [
    {
      name: 'update-other',
      title: _('Update Another Folder…'),
      ...conditions,
      run: () => runFromPane(false),
    },
    {
      name: 'mirror',
      title: _('Mirror to Another Folder…'),
      ...conditions,
      run: () => runFromPane(true),
    },
  ]);
  return ({ source, target, removes }) =>
    inBackground(run(Gio.File.new_for_uri(source), Gio.File.new_for_uri(target), removes));
}
