import { displayPathOf } from '../../src/files/labels.js';
import { mirror } from '../../src/operations/mirror/mirror.js';
import { causeOf } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { orderFor, planOf } from '../../src/ui/mirror/mirroring.js';
import { engineIn, NEVER } from '../operations/support.js';
import { fileIn } from '../support/disk.js';
import { rejection } from '../support/harness.js';

/** Plans a Mirror between two folders. `start` carries out that plan, however stale it is by then. */
export async function planned({ ops, at }, source, target, options = {}) {
  const [from, to] = [source, target].map((each) => (typeof each === 'string' ? at(each) : each));
  const mirroring = { source: from, target: to, removes: true, isQuick: true, ...options };
  const plan = await planOf(mirroring, new Gio.Cancellable());
  const start = (user = NEVER, items = plan.items) =>
    mirror(ops, orderFor(mirroring, plan, items), user);
  const lines = [
    ...plan.items.map(({ action, paths, isNewer }) =>
      [action, paths[1], ...(isNewer ? ['(newer)'] : [])].join(' '),
    ),
    ...plan.obstacles.map(({ path, cause }) => `leave ${path}: ${cause}`),
  ].sort();
  return { plan, lines, start, ops };
}

export const planIn = (dir, source = 'a', target = 'b', options = {}) =>
  planned(engineIn(dir), source, target, options);

/** Why it is refused, with paths below `dir`. */
export async function refusalIn(dir, ...args) {
  return shortened(dir, causeOf(await rejection(planIn(dir, ...args))));
}

export const shortened = (dir, text) => text.replaceAll(`${displayPathOf(fileIn(dir))}/`, '');
