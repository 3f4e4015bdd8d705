// The singular system of the map from the hull's currents to the probes. The currents themselves are never formed:
// a pivoted Cholesky factor of their waves' covariance has the same span and norm, and far fewer columns.
import { InputError } from '../../errors.ts';
import { sumOfSquares } from '../../fields/field.ts';
import { pivotedCholesky } from '../../kernels/cholesky.ts';
import { hermitianEigen } from '../../kernels/eigen.ts';
import { type ComplexMatrix, type Matrix, realMatrix } from '../../kernels/matrix.ts';
import { gram, multiply } from '../../kernels/multiply.ts';
import { PlanCache } from '../../plan-cache.ts';
import { formatFrequency, rounded } from '../../units.ts';
import type { RadialFactors } from '../../waves/radial.ts';
import { reflectedFields } from '../floor/reflected-field.ts';
import {
  applyHalves,
  type Basis,
  BOTH_CLASSES,
  columnPowers,
  helicityBasis,
  type MirrorClass,
  orderCount,
  rowsOf,
  stack,
} from '../helicity.ts';
import { orderFor } from '../orders.ts';
import type { Outline } from '../outline.ts';
import { probeResponse } from '../probe-response.ts';
import { type Range, wavenumberOf } from '../scan.ts';
import { buildHull, type HullKind } from './hull.ts';
import { type SourceTable, sourceTable, sourceWaves, sourceWeights, toHelicity } from './source-waves.ts';

/** A part of the fit that symmetry sets apart: one m of a cylinder, or every other m of one class of a box. */
export interface Block {
  readonly ms: readonly number[];
  /** The classes that share this block's operator. */
  readonly classes: readonly MirrorClass[];
  /** The squared singular value of each mode. */
  readonly strengths: Float64Array;
  /** One column a mode: its c+ and c− as the probe reads them, for each m in turn. */
  readonly waves: ComplexMatrix;
  /** Σ |c|² of each mode. */
  readonly sizes: Float64Array;
  /** Over a floor: each mode's e+ and e− at the probes, reflection included. */
  readonly fields?: Matrix;
}

export interface Plan {
  readonly hull: HullKind;
  readonly order: number;
  readonly response: RadialFactors;
  readonly bases: ReadonlyMap<number, Basis>;
  readonly blocks: readonly Block[];
  /** The lowest ridge that its order and its rounding allow, in dB from the largest strength. */
  readonly depthDb: number;
}

interface Depth {
  /** The lowest ridge, from the largest strength. */
  readonly ridgeDb: number;
  /** The weakest order n that is kept, for a source on the hull's furthest rim. A vehicle's field falls off sooner. */
  readonly orderDb: number;
}

/** A plan's time grows steeply with its depth, so it goes no deeper than its data can use. */
function depthOf(hull: HullKind, outline: Outline, range: Range): Depth {
  if (hull === 'box') return { ridgeDb: -94, orderDb: -74 };
  if (range.floor) return { ridgeDb: -120, orderDb: -110 };
  // Normal equations hold little more than this.
  if (range.noiseless && wavenumberOf(range) * outline.reach < 100) return { ridgeDb: -140, orderDb: -140 };
  return { ridgeDb: -130, orderDb: -115 };
}

/** Past these a plan takes many minutes and gigabytes. */
const LARGEST_ORDER: Record<HullKind, number> = { cylinder: 560, box: 100 };

const plans = new PlanCache<Plan>(400e6);

export function planOrder(hull: HullKind, outline: Outline, range: Range): number {
  const k = wavenumberOf(range);
  // A hull far past any limit is not worth building just to be refused.
  const reach = k * outline.reach > 2000 ? outline.reach : buildHull('cylinder', outline, range).reach;
  return orderFor(k, reach, range.radiusM, depthOf(hull, outline, range).orderDb);
}

function largestRowPower({ rows, cols, re }: Matrix): number {
  let largest = 0;
  for (let row = 0; row < rows; row++) largest = Math.max(largest, sumOfSquares(re, row * cols, (row + 1) * cols));
  return largest;
}

function stackReal(parts: readonly Matrix[]): Matrix {
  if (parts.length === 1) return parts[0];
  const whole = realMatrix(
    parts.reduce((rows, part) => rows + part.rows, 0),
    parts[0].cols,
  );
  parts.reduce((at, { re }) => {
    whole.re.set(re, at);
    return at + re.length;
  }, 0);
  return whole;
}

/** Splits the rows of a block's waves by m. */
export function splitByM<T extends Matrix>(matrix: T, ms: readonly number[], order: number): T[] {
  let first = 0;
  return ms.map((m) => {
    const part = rowsOf(matrix, first, 2 * orderCount(m, order));
    first += part.rows;
    return part;
  });
}

/** The same inner products from as few rows as the basis has independent ones. */
function condensed(basis: Basis, waves: Matrix): Matrix[] {
  const rows = waves.rows / 2;
  return basis.map((half, i) =>
    multiply(pivotedCholesky(gram(half, 'columns'), 2e-16), rowsOf(waves, i * rows, rows), { a: 'adjoint' }),
  );
}

interface Shared {
  readonly table: SourceTable;
  readonly thetaDeg: readonly number[];
  readonly bases: Map<number, Basis>;
  /** Currents whose waves have less power than this are left out. */
  readonly negligible: number;
}

function buildBlock(
  { table, thetaDeg, bases, negligible }: Shared,
  ms: readonly number[],
  classes: readonly MirrorClass[],
  reflected?: (weights: Float64Array) => Matrix,
): Block[] {
  const weights = ms.map((m) => sourceWeights(table, m, classes[0]));
  const direct = stackReal(ms.map((m, i) => sourceWaves(table, m, weights[i])));
  const largest = largestRowPower(direct);
  if (largest <= negligible) return [];
  const sources = reflected ? stack([direct, reflected(weights[0])]) : direct;
  const factor = pivotedCholesky(gram(sources, 'rows'), Math.max(4e-16, negligible / largest));
  const brackets = rowsOf(factor, 0, direct.rows);
  const wavesOf = (matrix: Matrix): ComplexMatrix[] =>
    splitByM(matrix, ms, table.order).map((part) => toHelicity(table, part));
  const fields = stack(
    wavesOf(brackets).flatMap((waves, i) => {
      const basis = bases.get(ms[i]) ?? helicityBasis(ms[i], table.order, thetaDeg);
      bases.set(ms[i], basis);
      return reflected || basis[0].cols > basis[0].rows ? applyHalves(basis, waves) : condensed(basis, waves);
    }),
  );
  if (reflected) {
    const { re, im } = rowsOf(factor, direct.rows, fields.rows);
    for (let at = 0; at < re.length; at++) {
      fields.re[at] += re[at];
      fields.im[at] += im?.[at] ?? 0;
    }
  }
  const { values, vectors } = hermitianEigen(gram(fields, 'columns'));
  const waves = stack(wavesOf(multiply(brackets, vectors)));
  const sizes = columnPowers(waves);
  const strengths = values.map((value) => Math.max(0, value));
  return [{ ms, classes, strengths, waves, sizes, fields: reflected && multiply(fields, vectors) }];
}

function buildPlan(kind: HullKind, outline: Outline, range: Range, wanted: readonly number[]): Plan {
  const order = planOrder(kind, outline, range);
  if (order > LARGEST_ORDER[kind]) {
    const instead = kind === 'box' ? 'take the cylinder' : 'check the frequency and the vehicle box, or take zp';
    throw new InputError(
      `a vehicle that reaches ${rounded(outline.reach, 3)} m needs order ${order} at ${formatFrequency(range.frequencyHz)}, and equivalent currents on a ${kind} go up to ${LARGEST_ORDER[kind]}: ${instead}`,
    );
  }
  const response = probeResponse(range, order);
  const table = sourceTable(buildHull(kind, outline, range), wavenumberOf(range), order, response);
  const strongest = largestRowPower(sourceWaves(table, 1, sourceWeights(table, 1, 1)));
  const depthDb = depthOf(kind, outline, range).ridgeDb;
  const negligible = strongest * 10 ** ((depthDb - 8) / 10);
  const shared = { table, thetaDeg: range.thetaDeg, bases: new Map<number, Basis>(), negligible };
  const ms = wanted.filter((m) => m <= order);
  const blocks: Block[] = [];
  if (kind === 'box') {
    for (const parity of [0, 1]) {
      const alike = ms.filter((m) => m % 2 === parity);
      for (const mirrorClass of BOTH_CLASSES) blocks.push(...buildBlock(shared, alike, [mirrorClass]));
    }
  } else {
    const reflections = range.floor && reflectedFields(table, range, range.floor, Math.max(...ms));
    for (const m of ms.toReversed()) {
      const reflected = reflections && ((weights: Float64Array): Matrix => reflections(m, weights));
      // At m = 0 the two classes are the two polarisations, and have different sources.
      for (const classes of m === 0 ? BOTH_CLASSES.map((one) => [one]) : [BOTH_CLASSES]) {
        blocks.push(...buildBlock(shared, [m], classes, reflected));
      }
    }
  }
  return { hull: kind, order, response, bases: shared.bases, blocks, depthDb };
}

function bytesOf({ bases, blocks }: Plan): number {
  const tables = [...bases.values()].reduce((sum, [half]) => sum + 2 * half.re.byteLength, 0);
  return blocks.reduce((sum, { waves, fields }) => sum + 16 * (waves.re.length + (fields?.re.length ?? 0)), tables);
}

/** The plan for some orders m, ascending. It depends on the geometry alone, and is kept for the next antenna. */
export function planFor(hull: HullKind, outline: Outline, range: Range, ms: readonly number[]): Plan {
  return plans.get(JSON.stringify([hull, outline, range, ms]), () => buildPlan(hull, outline, range, ms), bytesOf);
}
