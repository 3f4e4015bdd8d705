// How large the modes that the ridge damps truly are. The Gaussian model's σ²/λ will not do: on nearly clean data the
// ridge stops at its floor, and real currents are not white. So it is measured, on the modes that the data still show.
import {
  COARSE_COLUMNS,
  COARSE_GRID,
  COARSE_ROWS,
  powersOf,
  smoothedInPhi,
  smoothedInTheta,
} from '../../fields/coarse.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import { synthesize } from '../../waves/synthesis.ts';
import type { Fit } from '../currents/fit.ts';
import { modeVariances } from './mode-variances.ts';

/** The mean |x|² of the modes with s/λ in a span, plus its standard error. Larger modes count for more. */
function meanAmount(fit: Fit, from: number, to: number, exponent: number): number {
  let [sum, spread, weights] = [0, 0, 0];
  for (const { block, powers } of fit.projections) {
    const classes = block.classes.length;
    for (let mode = 0; mode < powers.length; mode++) {
      const strength = block.strengths[mode];
      if (strength < from * fit.ridge || strength > to * fit.ridge) continue;
      const weight = block.sizes[mode] ** exponent;
      const seen = powers[mode] / strength / strength;
      sum += weight * (seen - (classes * fit.noiseVariance) / strength);
      spread += (weight * seen) ** 2 / (classes + 1);
      weights += weight * classes;
    }
  }
  return weights > 0 ? (Math.max(0, sum) + Math.sqrt(spread)) / weights : fit.noiseVariance / fit.ridge;
}

/** The mean |x|² of all modes that the data show, or of those near the ridge if that is more. */
export function overallAmount(fit: Fit): number {
  return Math.max(meanAmount(fit, 0.3, 30, 0.5), meanAmount(fit, 0.3, Number.POSITIVE_INFINITY, 1));
}

/** The modes from the ridge up to this many times it are the last that the data show. */
export const SPAN = 100;
const THETA_BLUR_DEG = 8;
const PHI_BLUR_DEG = 20;

/** The mean |x|² of the last modes that the data show, by the direction in which they radiate, on the coarse grid. */
export interface LocalAmounts {
  readonly free: Float64Array;
  /** Down to θ = 90°, each direction together with its mirror image. */
  readonly folded: Float64Array;
}

/**
 * `dampedWaves` are the fit's at `SPAN` times its ridge. What that takes from the pattern's `values` is the field of
 * those modes, and is set against that of unit amounts.
 */
export function localAmounts(fit: Fit, values: Float64Array, dampedWaves: SphericalWaves): LocalAmounts {
  const { ridge } = fit;
  const damped = synthesize(dampedWaves, COARSE_GRID);
  const taken = powersOf(values.map((value, at) => value - damped[at]));
  const seen = smoothedInTheta(smoothedInPhi(taken, PHI_BLUR_DEG), THETA_BLUR_DEG);
  const share = (strength: number): number => strength / (strength + ridge) - strength / (strength + SPAN * ridge);
  const unit = smoothedInTheta(
    modeVariances(fit, (strength) => share(strength) ** 2, COARSE_GRID.thetaDeg),
    THETA_BLUR_DEG,
  );
  const rowOf = (at: number): number => Math.floor(at / COARSE_COLUMNS);
  const ratio = (power: number, expected: number): number => (expected > 0 ? power / expected : 0);
  return {
    free: seen.map((power, at) => ratio(power, unit[rowOf(at)])),
    folded: seen.subarray(0, ((COARSE_ROWS + 1) / 2) * COARSE_COLUMNS).map((power, at) => {
      const [row, mirror] = [rowOf(at), COARSE_ROWS - 1 - rowOf(at)];
      return ratio(power + seen[at + (mirror - row) * COARSE_COLUMNS], unit[row] + unit[mirror]);
    }),
  };
}
