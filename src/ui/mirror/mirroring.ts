/** Hands a plan from the comparison that makes it to the job that carries it out. */
import type { Item } from '../../compare/mirror/differ.js';
import { planMirror, type Mirroring, type Plan } from '../../compare/mirror/plan.js';
import type { PlanOptions } from '../../compare/mirror/plan.js';
import { requireInPlace } from '../../compare/mirror/sides.js';
import { childOf } from '../../files/identity.js';
import type { MirrorOrder } from '../../operations/mirror/order.js';
import { homeTrash, isInTemporaryPlace } from '../../files/temporary-places.js';
import { Explanation } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';

export async function planOf(
  mirroring: Mirroring,
  cancellable: Gio.Cancellable,
  onProgress?: PlanOptions['onProgress'],
): Promise<Plan> {
  const plan = await planMirror(mirroring, cancellable, { spared: [homeTrash()], onProgress });
  if (isInTemporaryPlace(childOf(plan.sides[1].root, 'item')))
    throw new Explanation(_('The target is in the Trash or in a temporary folder.'));
  return plan;
}

/** `items` are those of the plan that were not left out. */
export function orderFor({ removes }: Mirroring, { sides }: Plan, items: Item[]): MirrorOrder {
  return {
    verb: removes ? 'mirror' : 'update',
    source: sides[0].root,
    target: sides[1].root,
    items,
    requireInPlace: (cancellable) => requireInPlace(sides, cancellable),
  };
}

/** By which the pair is found among the saved ones. */
export function identityOf({ source, target, removes }: Omit<Mirroring, 'isQuick'>) {
  return { source: source.get_uri(), target: target.get_uri(), removes };
}
