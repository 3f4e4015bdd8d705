// A mode of strength s whose true amount is x comes out with the error (√s·noise − λ·x)/(s + λ). The noise's variance
// is known from the fit. That of x is not σ²/λ, as the Gaussian model has it: on nearly clean data the ridge stops at
// its floor, and real currents are not white. So it is measured, on the modes that the data still show.
import type { Complex } from '../../complex.ts';
import { imageWeights } from '../../grounds/image.ts';
import { multiply } from '../../kernels/multiply.ts';
import type { Estimate } from '../method.ts';
import { noiseLevelDb, observationsAt, type Scan } from '../scan.ts';
import type { Fit } from './fit.ts';
import { BIN_DB, BINS, modePatterns } from './mode-patterns.ts';

/** From rms error to a bound that holds in 95 % of directions, for each part of the error. Set on random dipoles. */
interface Coverage {
  /** Gaussian noise needs this much. */
  readonly noise: number;
  /** Modes near the ridge. */
  readonly marginal: number;
  /** Modes far under it. Their error comes from the few lowest sources and gathers in lobes. */
  readonly hidden: number;
  /** Over this many decades of strength under the ridge, a mode passes from marginal to hidden. */
  readonly decades: number;
}

const TRUNCATED: Coverage = { noise: 1.8, marginal: 2.2, hidden: 4.6, decades: 6 };
/** What a floor hides is hidden wholly, and every source has its share in it. */
const OVER_FLOOR: Coverage = { noise: 1.7, marginal: 1.8, hidden: 2.4, decades: 2.5 };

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

function binVariances(fit: Fit, coverage: Coverage): Float64Array {
  const { ridge, noiseVariance, largestStrength } = fit;
  const marginal = meanAmount(fit, 0.3, 30, 0.5);
  const all = Math.max(marginal, meanAmount(fit, 0.3, Number.POSITIVE_INFINITY, 1));
  // With the ridge on its floor, rounding leaves too few decades for any mode to count as wholly hidden. That matters
  // the more, the more wavelengths long the vehicle is.
  const onFloor = fit.ridgeDb <= fit.plan.depthDb;
  const shortfall = onFloor ? Math.max(1, fit.plan.order / 55) ** 0.8 : 1;
  return Float64Array.from({ length: BINS }, (_, bin) => {
    const strength = largestStrength * 10 ** ((-(bin + 0.5) * BIN_DB) / 10);
    const depth = Math.min(1, Math.max(0, Math.log10(ridge / strength) / coverage.decades));
    const amount = shortfall * marginal ** (1 - depth) * all ** depth;
    const bias = ridge ** 2 * amount * (coverage.marginal ** 2 * (1 - depth) + coverage.hidden ** 2 * depth);
    return (coverage.noise ** 2 * strength * noiseVariance + bias) / (strength + ridge) ** 2;
  });
}

/** The mean far-field power of what was measured in orders m that the hull cannot radiate, less the noise there. */
function unfittedPower({ ms, noiseVariance }: Fit, scan: Scan): number {
  let excess = 0;
  for (let m = ms.length; m <= scan.maxM; m++) excess += scan.powerByM[m] - noiseVariance * observationsAt(scan, m);
  return (Math.max(0, excess) * scan.range.radiusM ** 2) / scan.range.thetaDeg.length;
}

/** Misfits under this level are the rounding of a table or a solver. That is not white, so no fit averages it away. */
const ROUNDING_DB = -90;

function roundingPower({ noiseVariance }: Fit, scan: Scan): number {
  const levelDb = noiseLevelDb(scan, noiseVariance);
  return (scan.peak * scan.range.radiusM) ** 2 * 10 ** (Math.min(ROUNDING_DB, levelDb) / 10);
}

/** The variance of one component plus its image, from a sum over the rows of `ModePatterns`. */
function withImage(sums: Float64Array, at: number, { re, im }: Complex): number {
  const both = sums[at] + (re * re + im * im) * sums[at + 2] + 2 * (re * sums[at + 4] + im * sums[at + 6]);
  // Where the two errors cancel, as a metal floor's ambiguity does over metal, rounding is what is left.
  return Math.max(1e-14 * sums[at], both);
}

/** `error95` of a fit of the orders m from 0 up. It is one figure for each θ. */
export function errorBarsOf(fit: Fit, scan: Scan): NonNullable<Estimate['errorBars']> {
  return (thetaDeg, over) => {
    const coverage = scan.range.floor ? OVER_FLOOR : TRUNCATED;
    const variances = binVariances(fit, coverage);
    const unfitted = coverage.noise ** 2 * (unfittedPower(fit, scan) + roundingPower(fit, scan));
    const folded = thetaDeg.map((theta) => Number(Math.min(theta, 180 - theta).toFixed(9)));
    const upperDeg = [...new Set(folded)].sort((a, b) => a - b);
    const table = modePatterns(fit.plan, fit.largestStrength, upperDeg);
    const sums = multiply(table, { rows: BINS, cols: 1, re: variances }, { a: 'adjoint' }).re;
    return Float64Array.from(thetaDeg, (theta, row) => {
      const at = 8 * upperDeg.indexOf(folded[row]);
      if (!over) return Math.sqrt(unfitted + (theta > 90 ? sums[at + 2] + sums[at + 3] : sums[at] + sums[at + 1]));
      const weights = imageWeights(over.ground, scan.range.frequencyHz, over.wheelsZ, theta);
      return Math.sqrt(2 * unfitted + withImage(sums, at, weights.theta) + withImage(sums, at + 1, weights.phi));
    });
  };
}
