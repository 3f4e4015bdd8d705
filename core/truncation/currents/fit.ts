// Tikhonov regularisation, read as a Gaussian model: white currents of variance σ²/λ, and white noise of variance σ².
import type { ComplexMatrix } from '../../kernels/matrix.ts';
import { multiply } from '../../kernels/multiply.ts';
import { powerDb } from '../../units.ts';
import { type SphericalWaves, zeroWaves } from '../../waves/expansion.ts';
import { divideByOrder } from '../../waves/radial.ts';
import { addWaves, applyHalves, asComplex, type Basis, observed, rowPowers, scaleRows, stack } from '../helicity.ts';
import { observationsAt, type Scan } from '../scan.ts';
import { type Block, type Plan, splitByM } from './plan.ts';

/** The data's inner product with the field of each mode of a block: one row a mode, one column a class. */
export interface Projection {
  readonly block: Block;
  readonly along: ComplexMatrix;
  /** Summed over the classes. */
  readonly powers: Float64Array;
}

/** How well some ridge explains the data. Powers and variances are those of the azimuthal spectrum. */
export interface Fit {
  readonly plan: Plan;
  readonly projections: readonly Projection[];
  /** The orders m that were fitted. */
  readonly ms: readonly number[];
  readonly largestStrength: number;
  readonly ridge: number;
  readonly noiseVariance: number;
  /** Minus the log of the marginal likelihood. Fits of the same orders m of the same data can be ranked by it. */
  readonly cost: number;
  /**
   * How much stronger the fitted currents are than the field's power calls for. A hull can imitate sources outside
   * itself down to the noise, but only with large currents that nearly cancel. Sources inside it give 3 dB at most.
   */
  readonly strainDb: number;
  /** Whether the ridge was raised to limit the strain. */
  readonly restrained: boolean;
  /** The power of measured minus fitted field in those orders. */
  residualAt(ridge: number): number;
}

const RIDGE_STEP_DB = 2;

function project(plan: Plan, block: Block, scan: Scan): Projection {
  const { ms, classes, fields, waves } = block;
  const data = ms.map((m) => observed(scan, m, classes));
  const padded = (): ComplexMatrix =>
    stack(ms.flatMap((m, i) => applyHalves(plan.bases.get(m) as Basis, data[i], 'adjoint')));
  const along = asComplex(multiply(fields ?? waves, fields ? data[0] : padded(), { a: 'adjoint' }));
  return { block, along, powers: rowPowers(along) };
}

/** The ridges that are tried, in dB from the largest strength. */
export function ridgeLadder(plan: Plan): number[] {
  return Array.from({ length: (10 - plan.depthDb) / RIDGE_STEP_DB + 1 }, (_, i) => plan.depthDb + i * RIDGE_STEP_DB);
}

type Rung = Pick<Fit, 'ridge' | 'noiseVariance' | 'cost' | 'strainDb'>;

const likeliest = (rungs: readonly Rung[]): Rung => rungs.reduce((a, b) => (b.cost < a.cost ? b : a));

/** The likeliest ridge whose strain is within 2 dB of the least. A ridge that damps every mode does not count. */
function likeliestUnstrained(rungs: readonly Rung[], largestStrength: number): Rung {
  const usable = rungs.filter(({ ridge }) => ridge < 2e-3 * largestStrength);
  const least = Math.min(...usable.map(({ strainDb }) => strainDb));
  return likeliest(usable.filter(({ strainDb }) => strainDb <= least + 2));
}

export interface RidgeRule {
  /** This ridge, and no other. */
  readonly ridgeDb?: number;
  /** If the likeliest ridge strains the currents more than this, the ridge rises to where the strain sets in. */
  readonly mostStrainDb?: number;
}

/** Fits the orders `ms`, with the ridge of the largest marginal likelihood that the rule allows. */
export function fitCurrents(plan: Plan, scan: Scan, ms: readonly number[], rule: RidgeRule = {}): Fit {
  const { ridgeDb, mostStrainDb = Number.POSITIVE_INFINITY } = rule;
  const blocks = plan.blocks.filter((block) => ms.includes(block.ms[0]));
  const projections = blocks.map((block) => project(plan, block, scan));
  const total = ms.reduce((sum, m) => sum + scan.powerByM[m], 0);
  const count = ms.reduce((sum, m) => sum + observationsAt(scan, m), 0);
  const largestStrength = Math.max(...plan.blocks.map(({ strengths }) => strengths[0]));
  const radiated = blocks.reduce(
    (sum, { classes, strengths }) => sum + classes.length * strengths.reduce((a, b) => a + b),
    0,
  );
  // Both differences below lose all their digits near this.
  const rounding = 1e-15 * Math.max(total, scan.peak ** 2);
  const tryRidge = (levelDb: number): Rung => {
    const ridge = largestStrength * 10 ** (levelDb / 10);
    let unexplained = total;
    let logDeterminant = 0;
    let currents = 0;
    let resolved = 0;
    for (const { block, powers } of projections) {
      const { strengths, classes } = block;
      let product = 1;
      for (let mode = 0; mode < strengths.length; mode++) {
        const inverse = 1 / (strengths[mode] + ridge);
        unexplained -= powers[mode] * inverse;
        currents += powers[mode] * inverse * inverse;
        resolved += classes.length * strengths[mode] * inverse;
        product *= 1 + strengths[mode] / ridge;
        if (product < 1e200 && mode < strengths.length - 1) continue;
        logDeterminant += classes.length * Math.log(product);
        product = 1;
      }
    }
    const noiseVariance = Math.max(unexplained, rounding) / count;
    const strainDb = total > 1e3 * rounding ? powerDb(((currents / resolved) * radiated) / total) : 0;
    return { ridge, noiseVariance, cost: count * Math.log(noiseVariance) + logDeterminant, strainDb };
  };
  const tried = (ridgeDb === undefined ? ridgeLadder(plan) : [ridgeDb]).map(tryRidge);
  const residualAt = (ridge: number): number => {
    let left = total;
    for (const { block, powers } of projections) {
      for (let mode = 0; mode < powers.length; mode++) {
        const damped = block.strengths[mode] + ridge;
        left -= (powers[mode] * (damped + ridge)) / (damped * damped);
      }
    }
    return Math.max(left, rounding);
  };
  const restrained = ridgeDb === undefined && likeliest(tried).strainDb > mostStrainDb;
  const best = restrained ? likeliestUnstrained(tried, largestStrength) : likeliest(tried);
  return { plan, projections, ms, largestStrength, ...best, restrained, residualAt };
}

/** What the fitted currents radiate in free space. */
export function fittedWaves({ plan, projections, ridge }: Fit, frequencyHz: number): SphericalWaves {
  const read = zeroWaves(plan.order, frequencyHz);
  for (const { block, along } of projections) {
    const amounts = scaleRows(stack([along]), (mode) => 1 / (block.strengths[mode] + ridge));
    const parts = splitByM(asComplex(multiply(block.waves, amounts)), block.ms, plan.order);
    for (const [i, m] of block.ms.entries()) addWaves(read, m, block.classes, parts[i]);
  }
  return divideByOrder(read, plan.response);
}
