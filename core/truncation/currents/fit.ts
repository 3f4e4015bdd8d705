// Tikhonov regularisation, read as a Gaussian model: white currents of variance σ²/λ, and white noise of variance σ².
import { rowPowers } from '../../kernels/entries.ts';
import { alongVectors, combineVectors } from '../../kernels/factored-eigen.ts';
import { type Arena, type Stored, withArena } from '../../kernels/linalg.ts';
import type { ComplexMatrix, Matrix } from '../../kernels/matrix.ts';
import { thinProduct } from '../../kernels/multiply.ts';
import { powerDb } from '../../units.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import { divideByOrder } from '../../waves/radial.ts';
import { addObserved, collectWaves, halfOf, helicityBasis, observed, splitByM } from '../helicity.ts';
import { observationsAt, type Scan } from '../scan.ts';
import type { Block } from './block.ts';
import { alongModes, wavesOfModes } from './modes.ts';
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
function alongWaves(arena: Arena, plan: Plan, { ms, classes, currents }: Block, scan: Scan): Stored {
  const products = arena.matrix(currents.rows, classes.length, 'complex');
  const angles = arena.store(plan.angles);
  for (const [i, part] of splitByM(products, ms, plan.order).entries()) {
    withArena(() => {
      const data = observed(arena, scan, ms[i], classes);
      for (const [half, basis] of helicityBasis(arena, ms[i], plan.order, angles).entries()) {
        thinProduct(arena, basis, halfOf(data, half), { a: 'adjoint' }, halfOf(part, half));
      }
    });
  }
  return products;
}

function project(plan: Plan, block: Block, scan: Scan): Projection {
  return withArena((arena) => {
    const { ms, classes, fields, vectors } = block;
    const along = fields
      ? alongVectors(
          arena,
          vectors,
          thinProduct(arena, fields, observed(arena, scan, ms[0], classes), { a: 'adjoint' }),
        )
      : alongModes(arena, plan, block, alongWaves(arena, plan, block, scan));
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

/** One row a mode; the classes side by side for each ridge in turn. */
function amountsOf(arena: Arena, { block: { strengths }, along }: Projection, ridges: readonly number[]): Stored {
  const { rows, cols, re, im } = along as ComplexMatrix;
  const amounts = arena.matrix(rows, cols * ridges.length, 'complex');
  const { doubles } = arena;
  const toIm = (amounts.im - amounts.re) / 8;
  for (let mode = 0, to = amounts.re / 8; mode < rows; mode++) {
    for (let i = 0; i < ridges.length; i++) {
      const factor = 1 / (strengths[mode] + ridges[i]);
      for (let at = mode * cols; at < (mode + 1) * cols; at++, to++) {
        doubles[to] = factor * re[at];
        doubles[to + toIm] = factor * im[at];
      }
    }
  }
  return amounts;
}

/** What the fitted currents radiate in free space, at each ridge. One pass over the plan serves them all. */
export function fittedWaves(fit: Fit, frequencyHz: number, ridges: readonly number[] = [fit.ridge]): SphericalWaves[] {
  const { plan, projections } = fit;
  const read = collectWaves(plan.order, frequencyHz, ridges.length, (arena, add) => {
    for (const projection of projections) {
      const { ms, classes } = projection.block;
      withArena(() => {
        const waves = wavesOfModes(arena, plan, projection.block, amountsOf(arena, projection, ridges));
        for (const [i, part] of splitByM(waves, ms, plan.order).entries()) add(ms[i], classes, part);
      });
    }
  });
  return read.map((waves) => divideByOrder(waves, plan.response));
}

/** What the probes would read of the fitted currents, laid out as the scan's spectrum. Other orders m are zero. */
export function fittedSpectrum({ plan, projections, ridge }: Fit, scan: Scan): Float64Array {
  const spectrum = new Float64Array(scan.spectrum.length);
  for (const projection of projections) {
    const { block } = projection;
    const { ms, classes, fields } = block;
    withArena((arena) => {
      const add = (m: number, read: Stored): void =>
        addObserved(spectrum, scan.maxM, m, classes, arena.fetch(read) as ComplexMatrix);
      const amounts = amountsOf(arena, projection, [ridge]);
      if (fields) return add(ms[0], thinProduct(arena, fields, combineVectors(arena, block.vectors, amounts)));
      const angles = arena.store(plan.angles);
      for (const [i, part] of splitByM(wavesOfModes(arena, plan, block, amounts), ms, plan.order).entries()) {
        const read = arena.matrix(2 * angles.rows, classes.length, 'complex');
        for (const [half, basis] of helicityBasis(arena, ms[i], plan.order, angles).entries()) {
          thinProduct(arena, basis, halfOf(part, half), {}, halfOf(read, half));
        }
        add(ms[i], read);
      }
    });
  }
  return spectrum;
}
