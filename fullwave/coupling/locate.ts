// Finds where the vehicle radiates from. A fit of least norm spreads its currents evenly; fitting again, with each
// dipole's variance taken from the currents around it, draws them together at the antennas.
import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { vectorPowers } from './columns.ts';
import type { Points } from './elements.ts';
import { CurrentPrior } from './prior.ts';

const PASSES = 3;
/** Under 1, so that weak regions fade instead of vanishing. */
const SHARPENING = 0.7;
const LEAST_NOISE = 3e-5;

interface Search {
  readonly sites: Points;
  /** The variance that each site starts with. */
  readonly start: Float64Array;
  readonly seen: ComplexMatrix;
  readonly field: ComplexMatrix;
  /** Of a neighbourhood. */
  readonly radiusM: number;
}

/** Points that fill a box, at most `stepM` apart. */
export function lattice(box: Box, stepM: number, most: number): Vector3[] {
  const sides = [0, 2, 4].map((at) => box[at + 1] - box[at]);
  for (let step = stepM; ; step *= 1.05) {
    const counts = sides.map((side) => Math.max(1, Math.ceil(side / step)) + 1);
    if (counts[0] * counts[1] * counts[2] > most) continue;
    const [xs, ys, zs] = counts.map((length, axis) =>
      Array.from({ length }, (_, i) => box[2 * axis] + (sides[axis] * i) / (length - 1)),
    );
    return xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vector3 => [x, y, z])));
  }
}

export const squareGap = (points: Points, i: number, to: Vector3): number =>
  (points[3 * i] - to[0]) ** 2 + (points[3 * i + 1] - to[1]) ** 2 + (points[3 * i + 2] - to[2]) ** 2;

/** The candidates in their order, without those that come within `gapM` of one that was taken. */
export function thinned(candidates: readonly Vector3[], gapM: number): Vector3[] {
  const taken = new Float64Array(3 * candidates.length);
  let count = 0;
  return candidates.filter((point) => {
    for (let i = count - 1; i >= 0; i--) if (squareGap(taken, i, point) < gapM * gapM) return false;
    taken.set(point, 3 * count++);
    return true;
  });
}

/** At each site, the sum of `values` at `points`, with a weight that falls to nothing at `radiusM`; and that of 1. */
export function gathered(
  sites: Points,
  points: Points,
  values: Float64Array,
  radiusM: number,
): [Float64Array, Float64Array] {
  const [sums, totals] = [new Float64Array(sites.length / 3), new Float64Array(sites.length / 3)];
  for (let i = 0; i < sums.length; i++) {
    const site: Vector3 = [sites[3 * i], sites[3 * i + 1], sites[3 * i + 2]];
    for (let j = 0; j < values.length; j++) {
      const weight = 1 - squareGap(points, j, site) / (radiusM * radiusM);
      if (weight <= 0) continue;
      sums[i] += weight * values[j];
      totals[i] += weight;
    }
  }
  return [sums, totals];
}

/** The mean of `values` about each site, as a share of the largest. */
export function smoothed(sites: Points, values: Float64Array, radiusM: number): Float64Array {
  const [sums, totals] = gathered(sites, sites, values, radiusM);
  const means = sums.map((total, i) => total / totals[i]);
  const peak = means.reduce((most, mean) => Math.max(most, mean), Number.MIN_VALUE);
  return means.map((mean) => mean / peak);
}

/**
 * For each site, how strongly its neighbourhood radiates, from nearly 0 up to 1; and moments that give the field back.
 * `seen` has three columns a site.
 */
export async function locate(
  { sites, start, seen, field, radiusM }: Search,
  noise: number,
  pause: () => Promise<void>,
): Promise<{ heat: Float64Array; moments: ComplexMatrix }> {
  let heat: Float64Array = start.map(() => 1);
  for (let pass = 1; ; pass++) {
    await pause();
    const variances = heat.map((share, i) => share * start[i]);
    const moments = new CurrentPrior(seen, variances, Math.max(noise, LEAST_NOISE)).moments(field);
    const found = vectorPowers(moments).map((power, i) => power / start[i]);
    heat = smoothed(sites, found, radiusM).map((share) => (share + 1e-6) ** SHARPENING);
    if (pass === PASSES) return { heat, moments };
  }
}
