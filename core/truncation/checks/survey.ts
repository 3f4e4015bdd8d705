import { type Fit, fitCurrents } from '../currents/fit.ts';
import { planFor } from '../currents/plan.ts';
import type { Outline } from '../outline.ts';
import type { Scan } from '../scan.ts';

/** A few orders m, spread up to a little past `edge`. They judge a hull at a small part of the cost of them all. */
export function surveyOrders(scan: Scan, edge: number): number[] {
  const shares = edge > 100 ? [0.6, 0.9] : [0.3, 0.6, 0.85];
  const ms = [0, 1, ...shares.map((share) => share * edge), 1.05 * edge + 1, 1.25 * edge + 3];
  return [...new Set(ms.map((m) => Math.min(scan.maxM, Math.round(m))))].sort((a, b) => a - b);
}

/** Fits currents on a cylinder to those orders alone. */
export function survey(scan: Scan, outline: Outline, ms: readonly number[]): Fit {
  return fitCurrents(planFor('cylinder', outline, scan.range, ms), scan, ms);
}
