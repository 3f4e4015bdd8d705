// A mode of strength s whose true amount is x comes out with the error (√s·noise − λ·x)/(s + λ). The noise's variance
// is known from the fit. That of x is not σ²/λ, as the Gaussian model has it: on nearly clean data the ridge stops at
// its floor, and real currents are not white. So it is measured, on the modes that the data still show.
import { imageWeights } from '../../grounds/image.ts';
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

/** `error95` of a fit of the orders m from 0 up. It is one figure for each θ. */
export function errorBarsOf(fit: Fit, scan: Scan): NonNullable<Estimate['errorBars']> {
  return (thetaDeg, over) => {
    const coverage = scan.range.floor ? OVER_FLOOR : TRUNCATED;
    const variances = binVariances(fit, coverage);
    const unfitted = coverage.noise ** 2 * (unfittedPower(fit, scan) + roundingPower(fit, scan));
    const folded = thetaDeg.map((theta) => Number(Math.min(theta, 180 - theta).toFixed(9)));
    const upperDeg = [...new Set(folded)].sort((a, b) => a - b);
    const table = modePatterns(fit.plan, fit.largestStrength, upperDeg);
    return Float64Array.from(thetaDeg, (theta, row) => {
      const sums = new Float64Array(8);
      const first = 8 * BINS * upperDeg.indexOf(folded[row]);
      for (let part = 0; part < 8; part++) {
        let sum = 0;
        for (let bin = 0; bin < BINS; bin++) sum += variances[bin] * table[first + 8 * bin + part];
        sums[part] = sum;
      }
      if (!over) return Math.sqrt(unfitted + (theta > 90 ? sums[1] + sums[5] : sums[0] + sums[4]));
      const weights = imageWeights(over.ground, scan.range.frequencyHz, over.wheelsZ, theta);
      let variance = 2 * unfitted;
      for (const [i, { re, im }] of [weights.theta, weights.phi].entries()) {
        const [up, down, crossRe, crossIm] = sums.subarray(4 * i);
        // Where the two errors cancel, as a metal floor's ambiguity does over metal, rounding is what is left.
        variance += Math.max(1e-14 * up, up + (re * re + im * im) * down + 2 * (re * crossRe + im * crossIm));
      }
      return Math.sqrt(variance);
    });
  };
}
