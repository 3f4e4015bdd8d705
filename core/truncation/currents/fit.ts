// Tikhonov regularisation, read as a Gaussian model: white currents of variance σ²/λ, and white noise of variance σ².
import { rowPowers, scaleRows } from '../../kernels/entries.ts';
import { type Arena, type Stored, withArena } from '../../kernels/linalg.ts';
import type { ComplexMatrix, Matrix } from '../../kernels/matrix.ts';
import { thinProduct } from '../../kernels/multiply.ts';
import { powerDb } from '../../units.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import { divideByOrder } from '../../waves/radial.ts';
import { addObserved, type Basis, collectWaves, halfOf, observed, splitByM } from '../helicity.ts';
import { observationsAt, type Scan } from '../scan.ts';
import type { Block } from './block.ts';
import type { Plan } from './plan.ts';
import { chooseRidge, type RidgeRule, type Rung } from './ridge.ts';

/** The data's inner product with the field of each mode of a block: one row a mode, one column a class. */
export interface Projection {
  readonly block: Block;
  readonly along: Matrix;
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

/** The inner products of the data with each wave of a block. */
function alongWaves(arena: Arena, plan: Plan, { ms, classes, waves }: Block, scan: Scan): Stored {
  const products = arena.matrix(waves.rows, classes.length, 'complex');
  const parts = splitByM(products, ms, plan.order);
  for (let i = 0; i < ms.length; i++) {
    const data = observed(arena, scan, ms[i], classes);
    const basis = plan.bases.get(ms[i]) as Basis<Matrix>;
    for (let half = 0; half < 2; half++) {
      thinProduct(arena, basis[half], halfOf(data, half), { a: 'adjoint' }, halfOf(parts[i], half));
    }
  }
  return products;
}

function project(plan: Plan, block: Block, scan: Scan): Projection {
  return withArena((arena) => {
    const { ms, classes, fields, waves } = block;
    const data = fields ? observed(arena, scan, ms[0], classes) : alongWaves(arena, plan, block, scan);
    const along = thinProduct(arena, fields ?? waves, data, { a: 'adjoint' });
    return { block, along: arena.fetch(along), powers: rowPowers(along) };
  });
}

/** Sums over the modes, for one ridge. */
interface Tally {
  explained: number;
  currents: number;
  resolved: number;
  logDeterminant: number;
}

function tally(sums: Tally, strengths: Float64Array, powers: Float64Array, classes: number, ridge: number): void {
  let explained = 0;
  let currents = 0;
  let resolved = 0;
  let product = 1;
  for (let mode = 0; mode < strengths.length; mode++) {
    const inverse = 1 / (strengths[mode] + ridge);
    explained += powers[mode] * inverse;
    currents += powers[mode] * inverse * inverse;
    resolved += strengths[mode] * inverse;
    product *= ridge * inverse;
    if (product > 1e-200 && mode < strengths.length - 1) continue;
    sums.logDeterminant -= classes * Math.log(product);
    product = 1;
  }
  sums.explained += explained;
  sums.currents += currents;
  sums.resolved += classes * resolved;
}

/** The power that the modes of one block take out of the residual. */
function fittedPower(strengths: Float64Array, powers: Float64Array, ridge: number): number {
  let fitted = 0;
  for (let mode = 0; mode < powers.length; mode++) {
    const damped = strengths[mode] + ridge;
    fitted += (powers[mode] * (damped + ridge)) / (damped * damped);
  }
  return fitted;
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
    const sums = { explained: 0, currents: 0, resolved: 0, logDeterminant: 0 };
    for (const { block, powers } of projections) tally(sums, block.strengths, powers, block.classes.length, ridge);
    const { explained, currents, resolved, logDeterminant } = sums;
    const noiseVariance = Math.max(total - explained, rounding) / count;
    const strainDb = total > 1e3 * rounding ? powerDb(((currents / resolved) * radiated) / total) : 0;
    return { ridgeDb, noiseVariance, cost: count * Math.log(noiseVariance) + logDeterminant, strainDb };
  };
  const residualAt = (ridge: number): number => {
    const left = projections.reduce(
      (sum, { block, powers }) => sum - fittedPower(block.strengths, powers, ridge),
      total,
    );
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

/** The fit of other data on the same rows, with the same plan, orders and ridge. What it gives is linear in them. */
export function refit({ plan, ms, ridgeDb }: Fit, scan: Scan): Fit {
  return fitCurrents(plan, scan, ms, { ridgeDb });
}

function amountsOf(arena: Arena, { block, along }: Projection, ridge: number): Stored {
  return scaleRows(
    arena.store(along),
    block.strengths.map((strength) => 1 / (strength + ridge)),
  );
}

/** What the fitted currents radiate in free space. */
export function fittedWaves({ plan, projections, ridge }: Fit, frequencyHz: number): SphericalWaves {
  const read = collectWaves(plan.order, frequencyHz, (arena, add) => {
    for (const projection of projections) {
      const { ms, classes, waves } = projection.block;
      withArena(() => {
        const parts = splitByM(thinProduct(arena, waves, amountsOf(arena, projection, ridge)), ms, plan.order);
        for (let i = 0; i < ms.length; i++) add(ms[i], classes, parts[i]);
      });
    }
  });
  return divideByOrder(read, plan.response);
}

/** What the probes would read of the fitted currents, laid out as the scan's spectrum. Other orders m are zero. */
export function fittedSpectrum({ plan, projections, ridge }: Fit, scan: Scan): Float64Array {
  const spectrum = new Float64Array(scan.spectrum.length);
  for (const projection of projections) {
    const { ms, classes, waves, fields } = projection.block;
    withArena((arena) => {
      const sum = thinProduct(arena, fields ?? waves, amountsOf(arena, projection, ridge));
      if (fields) return addObserved(spectrum, scan.maxM, ms[0], classes, arena.fetch(sum) as ComplexMatrix);
      for (const [i, part] of splitByM(sum, ms, plan.order).entries()) {
        const basis = plan.bases.get(ms[i]) as Basis<Matrix>;
        const read = arena.matrix(2 * basis[0].rows, classes.length, 'complex');
        for (let half = 0; half < 2; half++)
          thinProduct(arena, basis[half], halfOf(part, half), {}, halfOf(read, half));
        addObserved(spectrum, scan.maxM, ms[i], classes, arena.fetch(read) as ComplexMatrix);
      }
    });
  }
  return spectrum;
}
