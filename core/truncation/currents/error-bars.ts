// A mode of strength s whose true amount is x comes out with the error (√s·noise − λ·x)/(s + λ). The noise's variance
// is known from the fit; that of x is measured in bars/amounts.ts. The factors below were set on random dipoles.
import { abs, complex } from '../../complex.ts';
import { addInterpolated, COARSE_COLUMNS, COARSE_GRID, meanOver, powersOf, rowMeans } from '../../fields/coarse.ts';
import { applyGround } from '../../grounds/image.ts';
import { reflection } from '../../grounds/reflection.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import { type LocalAmounts, localAmounts, overallAmount } from '../bars/amounts.ts';
import { modeVariances } from '../bars/mode-variances.ts';
import type { ErrorBars, Sources } from '../bounds.ts';
import { type Floor, noiseLevelDb, observationsAt, type Range, type Scan, wavenumberOf } from '../scan.ts';
import type { Fit } from './fit.ts';

/** From the variance of some modes' error to the square of a bound that holds in 95 % of directions. */
interface Coverage {
  readonly factor: number;
  /** The further factor for sources at the very bottom of the hull. */
  readonly atBottom: number;
  /** The exponents with which their amount follows the local one: from row to row, and round a row. */
  readonly alongTheta: number;
  readonly alongPhi: number;
}

/** Gaussian noise needs this much. */
const NOISE_FACTOR = 1.75 ** 2;
/** Modes near the ridge are much like the last ones that the data show. */
const MARGINAL: Coverage = { factor: 3.3, atBottom: 1, alongTheta: 1, alongPhi: 0.65 };
/** Modes far under it are not. Their error comes from the few lowest sources and gathers in lobes. */
const HIDDEN: Coverage = { factor: 5.7, atBottom: 6, alongTheta: 0.25, alongPhi: 0.3 };
/** What a floor hides is hidden wholly, and every source has its share in it. */
const UNDER_FLOOR: Coverage = { factor: 4, atBottom: 3, alongTheta: 0, alongPhi: 0.1 };
/** Over this many decades of strength under the ridge, a mode passes from marginal to hidden. */
const DECADES = 3;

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

/**
 * A floor cancels most of the field of a level current close above it, so that current may be far stronger than the
 * data suggest. Under about a third of a wavelength they do not show its height, and it may lie at the hull's bottom.
 * What is left of its field goes straight up, which tells how much of the pattern can be its.
 */
function cancellation(range: Range, floor: Floor, { outline, centre, values }: Sources): number {
  const { frequencyHz } = range;
  const k = wavenumberOf(range);
  const lowest = Math.max(outline.bottom - floor.z, 0.04 * outline.radius);
  const mirrored = abs(reflection(floor.ground, frequencyHz, complex(Math.SQRT1_2)).phi);
  const left = (1 - mirrored) ** 2 + 2 * mirrored * (k * lowest) ** 2;
  const low = Math.min(1, Math.max(0, 3 - k * (centre[2] - floor.z)));
  const free = { kind: 'far-field', frequencyHz, grid: COARSE_GRID, values } as const;
  const powers = powersOf(applyGround(free, floor.ground, floor.z).values);
  const skyward = Math.min(1, meanOver(powers, 0, 30) / meanOver(powers, 0, 90) / 2.8);
  return 1 + low * skyward ** 2 * Math.max(0, 3.3 / left - 1);
}

/** Sources in the open have a lean of about 1. Well under that a body shields the ground, and less is hidden. */
const downwards = (lean: number): number => Math.sqrt(Math.max(1, lean)) * Math.min(1, lean / 0.88) ** 1.6;

/** The amount of some modes in each direction of a map of local amounts. */
function amountMap(local: Float64Array, overall: number, { alongTheta, alongPhi }: Coverage): Float64Array {
  const means = rowMeans(local);
  return local.map((amount, at) => {
    const mean = means[Math.floor(at / COARSE_COLUMNS)];
    return mean > 0 ? overall * (mean / overall) ** alongTheta * (amount / mean) ** alongPhi : overall;
  });
}

/** The modes of one depth under the ridge. */
interface Part {
  varianceAt(strength: number): number;
  amounts(kind: keyof LocalAmounts): Float64Array;
}

function dampedParts(fit: Fit, { range }: Scan, sources: Sources, damped: SphericalWaves): Part[] {
  const { outline, centre, lean, values } = sources;
  const { ridge } = fit;
  const [overall, local] = [overallAmount(fit), localAmounts(fit, values, damped)];
  const [, , centreZ] = centre;
  const raised = Math.max(0, centreZ - outline.bottom) / Math.max(1e-9, outline.top - outline.bottom);
  const lowness = Math.exp(-(range.floor ? 5 : 12) * raised);
  // With the ridge on its floor, rounding leaves too few decades for any mode to count as wholly hidden. That matters
  // the more, the more wavelengths long the vehicle is.
  const shortfall = fit.ridgeDb <= fit.plan.depthDb ? Math.max(1, fit.plan.order / 55) ** 0.8 : 1;
  const depthOf = (strength: number): number => Math.min(1, Math.max(0, Math.log10(ridge / strength) / DECADES));
  const part = (coverage: Coverage, shareAt: (strength: number) => number, more: number): Part => {
    const factor = more * coverage.factor * coverage.atBottom ** lowness;
    const maps: Partial<Record<keyof LocalAmounts, Float64Array>> = {};
    return {
      varianceAt: (strength) => factor * shareAt(strength) * (ridge / (strength + ridge)) ** 2,
      amounts: (kind) => (maps[kind] ??= amountMap(local[kind], overall, coverage)),
    };
  };
  return [
    part(MARGINAL, (strength) => 1 - depthOf(strength), 1),
    range.floor
      ? part(UNDER_FLOOR, depthOf, shortfall * cancellation(range, range.floor, sources))
      : part(HIDDEN, depthOf, shortfall * downwards(lean)),
  ];
}

function takeRoots(squares: Float64Array): Float64Array {
  for (let sample = 0; sample < squares.length; sample++) squares[sample] = Math.sqrt(squares[sample]);
  return squares;
}

/** `error95` of a fit of the orders m from 0 up. `damped` is as for `localAmounts`. Nothing is computed until asked. */
export function errorBarsOf(fit: Fit, scan: Scan, damped: SphericalWaves): ErrorBars {
  let parts: Part[] | undefined;
  return (sources, grid, ground) => {
    parts ??= dampedParts(fit, scan, sources, damped);
    const over = ground && { ...ground, frequencyHz: scan.range.frequencyHz };
    const byRow = (varianceAt: Part['varianceAt']): Float64Array => modeVariances(fit, varianceAt, grid.thetaDeg, over);
    const noise = byRow((strength) => (strength * fit.noiseVariance) / (strength + fit.ridge) ** 2);
    const unfitted = (over ? 2 : 1) * (unfittedPower(fit, scan) + roundingPower(fit, scan));
    const columns = grid.phiDeg.length;
    const bars = new Float64Array(noise.length * columns);
    for (const [row, variance] of noise.entries()) {
      bars.fill(NOISE_FACTOR * (variance + unfitted), row * columns, (row + 1) * columns);
    }
    for (const { varianceAt, amounts } of parts) {
      addInterpolated(amounts(over ? 'folded' : 'free'), grid, byRow(varianceAt), bars);
    }
    return takeRoots(bars);
  };
}
