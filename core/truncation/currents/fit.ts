// Tikhonov regularisation, read as a Gaussian model: white currents of variance σ²/λ, and white noise of variance σ².
import type { ComplexMatrix } from '../../kernels/matrix.ts';
import { multiply } from '../../kernels/multiply.ts';
import { powerDb } from '../../units.ts';
import { type SphericalWaves, zeroWaves } from '../../waves/expansion.ts';
import { divideByOrder } from '../../waves/radial.ts';
import { addWaves, applyHalves, asComplex, type Basis, observed, rowPowers, scaleRows, stack } from '../helicity.ts';
import { observationsAt, type Scan } from '../scan.ts';
import { type Block, type Plan, splitByM } from './plan.ts';
import { chooseRidge, type RidgeRule, type Rung } from './ridge.ts';

/** The data's inner product with the field of each mode of a block: one row a mode, one column a class. */
export interface Projection {
  readonly block: Block;
  readonly along: ComplexMatrix;
  /** Summed over the classes. */
  readonly powers: Float64Array;
}

/** The currents that explain some orders m. Powers are those of the azimuthal spectrum. */
export interface Fit extends Rung {
  readonly plan: Plan;
  readonly projections: readonly Projection[];
  /** The orders m that were fitted. */
  readonly ms: readonly number[];
  readonly largestStrength: number;
  readonly ridge: number;
  /** Whether the ridge was raised to limit the strain. */
  readonly restrained: boolean;
  /** The power of measured minus fitted field in those orders. */
  residualAt(ridge: number): number;
}

/** The diagnosis and the method fit the same scan on the same plan. */
const projected = new WeakMap<Scan, WeakMap<Block, Projection>>();

function project(plan: Plan, block: Block, scan: Scan): Projection {
  const { ms, classes, fields, waves } = block;
  const data = ms.map((m) => observed(scan, m, classes));
  const padded = (): ComplexMatrix =>
    stack(ms.flatMap((m, i) => applyHalves(plan.bases.get(m) as Basis, data[i], 'adjoint')));
  const along = asComplex(multiply(fields ?? waves, fields ? data[0] : padded(), { a: 'adjoint' }));
  return { block, along, powers: rowPowers(along) };
}

/** Fits the orders `ms`, with the ridge of the largest marginal likelihood that the rule allows. */
export function fitCurrents(plan: Plan, scan: Scan, ms: readonly number[], rule: RidgeRule = {}): Fit {
  const blocks = plan.blocks.filter((block) => ms.includes(block.ms[0]));
  const known = projected.get(scan) ?? new WeakMap<Block, Projection>();
  const projections = blocks.map((block) => known.get(block) ?? project(plan, block, scan));
  for (const projection of projections) known.set(projection.block, projection);
  projected.set(scan, known);
  const total = ms.reduce((sum, m) => sum + scan.powerByM[m], 0);
  const count = ms.reduce((sum, m) => sum + observationsAt(scan, m), 0);
  const largestStrength = Math.max(...plan.blocks.map(({ strengths }) => strengths[0]));
  const radiated = blocks.reduce(
    (sum, { classes, strengths }) => sum + classes.length * strengths.reduce((a, b) => a + b),
    0,
  );
  // Both differences below lose all their digits near this.
  const rounding = 1e-15 * Math.max(total, scan.peak ** 2);
  const tryRidge = (ridgeDb: number): Rung => {
    const ridge = largestStrength * 10 ** (ridgeDb / 10);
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
    return { ridgeDb, noiseVariance, cost: count * Math.log(noiseVariance) + logDeterminant, strainDb };
  };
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
  const best = chooseRidge(tryRidge, plan.depthDb, rule);
  return {
    plan,
    projections,
    ms,
    largestStrength,
    ...best,
    ridge: largestStrength * 10 ** (best.ridgeDb / 10),
    residualAt,
  };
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
