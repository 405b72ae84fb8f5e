import { isBelow } from '../../files/identity.js';
import { formatCount } from '../../platform/i18n.js';
import { Timer } from '../../platform/schedule.js';
import { sortAttributeOf } from '../../tree/sort-and-filter.js';
import { readingBegan, type ValueReading } from '../../tree/value-reading.js';
import type { Activity } from '../workspace/status-line.js';
import type { Workspace } from '../workspace/workspace.js';

/** In milliseconds. A small folder is sorted before anything is said. */
const INTERVAL = 400;

/** Says in the status line that files are being read for the order. Stop goes back to Name. */
export function addSortProgress(workspace: Workspace): void {
  const { status, scope } = workspace;
  let readings: ValueReading[] = [];
  let activity: Activity | null = null;

  function update(): void {
    const { folder, sortAndFilter } = workspace.pane;
    const root = folder.get_uri();
    const own = readings.filter(
      (each) =>
        each.attribute === sortAttributeOf(sortAndFilter) &&
        (each.folder === root || isBelow(each.folder, root)),
    );
    if (own.every(({ isOver }) => isOver)) {
      activity?.end();
      activity = null;
    } else {
      const count = own.reduce((sum, each) => sum + each.count, 0);
      const text = formatCount('Sorting… %d file read', 'Sorting… %d files read', count);
      activity ??= status.begin(text, () => workspace.pane.ordering.sortBy('name'));
      activity.update(text);
    }
    if (readings.every(({ isOver }) => isOver)) readings = [];
    else timer.start(INTERVAL);
  }

  const timer = new Timer(update, scope);
  scope.defer(() => activity?.end());
  scope.listen(readingBegan, (reading) => {
    readings.push(reading);
    timer.start(INTERVAL);
  });
}
