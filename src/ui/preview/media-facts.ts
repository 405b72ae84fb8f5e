/** Fills the columns Date Taken, Dimensions and Duration, for the rows on screen. */
import type { OnAnswer } from '../../files/camera/ask.js';
import { readDatesTaken } from '../../files/camera/dates.js';
import { readExtents } from '../../files/camera/extents.js';
import type { Details } from '../../files/details.js';
import { mayHaveDateTaken, mayHaveDimensions, mayHaveDuration } from '../../files/kinds.js';
import { can } from '../../files/location.js';
import type Gio from '../../platform/gio.js';
import { SerialTask } from '../../platform/schedule.js';
import type { Entry } from '../../tree/entry.js';
import type { Pane } from '../pane/pane.js';
import type { Workspace } from '../workspace/workspace.js';
import { addSortProgress } from './sort-progress.js';

/**
 * Reads one kind of fact while a column needs it. `columns` says which files can fill each.
 * A file that changes gets new details, and so is read again.
 */
function readOnScreen<Fact>(
  pane: Pane,
  columns: Record<string, (name: string) => boolean>,
  read: (uris: string[], until: Gio.Cancellable, onAnswer: OnAnswer<Fact>) => Promise<unknown>,
): WeakMap<Details, Fact | null> {
  const { scope } = pane;
  const facts = new WeakMap<Details, Fact | null>();
  function lacking(): Entry[] {
    const tests = Object.entries(columns)
      .filter(([id]) => !pane.isGrid && pane.options.current.columns.includes(id))
      .map(([, test]) => test);
    const isLacking = ({ details, uri, isFolder }: Entry) =>
      !!details &&
      !isFolder &&
      !facts.has(details) &&
      can('walk', uri) &&
      tests.some((test) => test(uri));
    return tests.length > 0 ? pane.view.onScreen.filter(isLacking) : [];
  }

  async function readLacking(): Promise<void> {
    const entries = lacking();
    const states = entries.map(({ details }) => details as Details);
    const uris = entries.map(({ uri }) => uri);
    await read(uris, scope.cancellable, (fact, at) => {
      facts.set(states[at], fact);
      pane.view.repaint();
    });
  }

  const task = new SerialTask(readLacking, () => {}, scope);
  scope.listen(pane.laidOut, () => lacking().length > 0 && task.request());
  return facts;
}

export function addMediaFacts(workspace: Workspace): void {
  addSortProgress(workspace);
  workspace.scope.listen(workspace.tabs.added, (pane) => {
    const dates = readOnScreen(pane, { taken: mayHaveDateTaken }, readDatesTaken);
    const extents = readOnScreen(
      pane,
      { dimensions: mayHaveDimensions, duration: mayHaveDuration },
      readExtents,
    );
    pane.scope.listen(pane.options.changed, () => pane.view.repaint());
    pane.scope.listen(pane.decorating, (state) => {
      state.taken = state.details && dates.get(state.details);
      state.extent = state.details && extents.get(state.details);
    });
  });
}
