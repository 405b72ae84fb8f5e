/** Fills the Date Taken column, for the rows on screen. */
import { readDatesTaken } from '../../files/camera/dates.js';
import type { Details } from '../../files/details.js';
import { mayHaveDateTaken } from '../../files/kinds.js';
import { can } from '../../files/location.js';
import { SerialTask } from '../../platform/schedule.js';
import type { Entry } from '../../tree/entry.js';
import type { Workspace } from '../workspace/workspace.js';

export function addMediaFacts({ tabs, scope }: Workspace): void {
  /** A file that changes gets new details, and so is read again. */
  const dates = new WeakMap<Details, number | null>();

  const isLacking = ({ details, uri, isFolder }: Entry) =>
    !!details && !isFolder && !dates.has(details) && mayHaveDateTaken(uri) && can('walk', uri);
  scope.listen(tabs.added, (pane) => {
    const isShown = () => pane.options.current.columns.includes('taken');
    pane.scope.listen(pane.options.changed, () => pane.view.repaint());

    async function read(): Promise<void> {
      const entries = pane.view.onScreen.filter(isLacking);
      const states = entries.map(({ details }) => details as Details);
      const found = await readDatesTaken(
        entries.map(({ uri }) => uri),
        pane.scope.cancellable,
      );
      states.forEach((details, at) => dates.set(details, found[at]));
      if (entries.length > 0) pane.view.repaint();
    }
    const task = new SerialTask(read, () => {}, pane.scope);
    pane.scope.listen(
      pane.laidOut,
      () => isShown() && pane.view.onScreen.some(isLacking) && task.request(),
    );
    pane.scope.listen(
      pane.decorating,
      (state) => (state.taken = state.details && dates.get(state.details)),
    );
  });
}
