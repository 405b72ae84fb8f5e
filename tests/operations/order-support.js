import { planFlattening, planPruning } from '../../src/operations/order/flatten.js';
import { putInOrder } from '../../src/operations/order/jobs.js';
import { SORT_KEYS, Sorter } from '../../src/operations/order/sort.js';
import { Survey } from '../../src/operations/order/survey.js';
import Gio from '../../src/platform/gio.js';

/** The ways to put a folder in order. */
export const WAYS = [...SORT_KEYS, 'flatten', 'prune'];

export function planFor(way, root, { items = null, isDeep = false } = {}) {
  const cancellable = new Gio.Cancellable();
  const survey = new Survey(root, cancellable, way === 'prune');
  if (way === 'flatten') return planFlattening(survey, items);
  if (way === 'prune') return planPruning(survey, items);
  return new Sorter(survey, items, isDeep).plan(way, cancellable);
}

export const carryOut = (ops, way, plan, user) =>
  putInOrder(ops, SORT_KEYS.includes(way) ? 'sort' : way, plan, user);
