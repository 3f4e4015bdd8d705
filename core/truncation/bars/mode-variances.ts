import type { Complex } from '../../complex.ts';
import type { Ground } from '../../grounds/ground.ts';
import { imageWeights } from '../../grounds/image.ts';
import { multiply } from '../../kernels/multiply.ts';
import type { Fit } from '../currents/fit.ts';
import { BIN_DB, BINS, modePatterns } from '../currents/mode-patterns.ts';

/** The variance of one component plus its image, from a sum over the rows of `ModePatterns`. */
function withImage(sums: Float64Array, at: number, { re, im }: Complex): number {
  const both = sums[at] + (re * re + im * im) * sums[at + 2] + 2 * (re * sums[at + 4] + im * sums[at + 6]);
  // Where the two errors cancel, as a metal floor's ambiguity does over metal, rounding is what is left.
  return Math.max(1e-14 * sums[at], both);
}

/** The mean |F|² at each θ, in free space or over a ground, if the modes are random with a variance for each strength. */
export function modeVariances(
  { plan, largestStrength }: Fit,
  varianceAt: (strength: number) => number,
  thetaDeg: readonly number[],
  over?: { readonly ground: Ground; readonly wheelsZ: number; readonly frequencyHz: number },
): Float64Array {
  const re = Float64Array.from({ length: BINS }, (_, bin) =>
    varianceAt(largestStrength * 10 ** ((-(bin + 0.5) * BIN_DB) / 10)),
  );
  const folded = thetaDeg.map((theta) => Math.round(1e9 * Math.min(theta, 180 - theta)) / 1e9);
  const upperDeg = [...new Set(folded)].sort((a, b) => a - b);
  const table = modePatterns(plan, largestStrength, upperDeg);
  const sums = multiply(table, { rows: BINS, cols: 1, re }, { a: 'adjoint' }).re;
  return Float64Array.from(thetaDeg, (theta, row) => {
    const at = 8 * upperDeg.indexOf(folded[row]);
    if (!over) return theta > 90 ? sums[at + 2] + sums[at + 3] : sums[at] + sums[at + 1];
    const weights = imageWeights(over.ground, over.frequencyHz, over.wheelsZ, theta);
    return withImage(sums, at, weights.theta) + withImage(sums, at + 1, weights.phi);
  });
}
