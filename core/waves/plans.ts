import { PlanCache } from '../plan-cache.ts';

/** These plans grow only as fast as an axis of the grid, so this holds those of dozens of grids. */
const plans = new PlanCache<object>(2 ** 22);

/** A plan whose bulk is in typed arrays among its own properties. The key starts with the name of its kind. */
export function cachedPlan<T extends object>(key: string, build: () => T): T {
  const bytesOf = (plan: object): number =>
    Object.values(plan).reduce((sum, part) => sum + (ArrayBuffer.isView(part) ? part.byteLength : 0), key.length);
  return plans.get(key, build, bytesOf) as T;
}
