import { ORDER_LIMIT } from '../waves/angular.ts';
import { radialFactors } from '../waves/radial.ts';

/** j_n(x) for n from 0 to `order`, x > 0. */
export function sphericalBessel(order: number, x: number): Float64Array {
  const turn = Math.floor(x);
  const last = Math.max(order, turn) + 20 + Math.ceil(8 * Math.cbrt(x));
  const j = new Float64Array(last + 2);
  // Past n = x the function is positive and falls, so its ratios are stable downwards and cannot overflow.
  for (let n = last; n > turn; n--) j[n] = 1 / ((2 * n + 1) / x - j[n + 1]);
  j[turn] = 1;
  for (let n = turn + 1; n <= last; n++) j[n] *= j[n - 1];
  for (let n = turn; n > 0; n--) j[n - 1] = ((2 * n + 1) / x) * j[n] - j[n + 1];
  let sum = 0;
  for (let n = 0; n <= last; n++) sum += (2 * n + 1) * j[n] * j[n];
  for (let n = 0; n <= order; n++) j[n] /= Math.sqrt(sum);
  return j.subarray(0, order + 1);
}

/** Waves that are this far under the strongest carry no part of a pattern that a plot would show. */
export const SIGNIFICANT_DB = -30;

/**
 * The last order n in which a source at `reachM` from the centre is seen at `radiusM` above `depthDb`, from its
 * strongest order. Unlike kr + 10, this holds at low frequencies too, where the probes see evanescent waves.
 */
export function orderFor(k: number, reachM: number, radiusM: number, depthDb: number): number {
  const x = Math.max(1e-6, k * reachM);
  if (x > ORDER_LIMIT) return Math.ceil(x);
  const cap = Math.ceil(x) + 120;
  const inner = sphericalBessel(cap, x);
  const { te } = radialFactors(cap, k, radiusM);
  let strongest = 0;
  for (let n = 1; n <= cap; n++) {
    const outer = Math.hypot(te[2 * n], te[2 * n + 1]) * radiusM;
    // j_(n−1) stands for the magnetic and electric waves alike: a source at the centre has n = 1.
    const level = Math.abs(inner[n - 1]) * outer;
    strongest = Math.max(strongest, level);
    if (outer > 1e120 || (n > x + 1 && level < strongest * 10 ** (depthDb / 20))) return Math.max(1, n - 1);
  }
  return cap;
}
