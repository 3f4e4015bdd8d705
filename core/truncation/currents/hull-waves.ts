// The waves that a hull can radiate. Its currents are never formed: a pivoted Cholesky factor of their waves'
// covariance has the same span and norm, and far fewer columns.
//
// Each electric source (te, tm) has its magnetic twin (−tm, te), so in free space half of the work is redundant: the
// factor of one mirror class is the dual of the other's, and where one factor serves both it is that of te + j·tm.
import { storedCholesky } from '../../kernels/cholesky.ts';
import { addEntries, columnPowers, rowPowers, rowsOf } from '../../kernels/entries.ts';
import { type Arena, type Stored, withArena } from '../../kernels/linalg.ts';
import type { Matrix } from '../../kernels/matrix.ts';
import { storedGram } from '../../kernels/multiply.ts';
import { staircaseFactor } from '../../kernels/staircase.ts';
import { orderCount } from '../../waves/angular.ts';
import { type MirrorClass, splitByM } from '../helicity.ts';
import { type SourceTable, sourceWaves } from './source-waves.ts';

/** Over a floor: the reflected e+ and e− of each source, for one m. */
export type Reflected = (m: number, weights: Float64Array) => Matrix;

export interface Radiator {
  readonly arena: Arena;
  readonly table: SourceTable;
  /** Currents whose waves have less power than this are left out. */
  readonly negligible: number;
}

export const rowCount = (ms: readonly number[], order: number): number =>
  ms.reduce((rows, m) => rows + 2 * orderCount(m, order), 0);

const largestRowPower = (matrix: Stored): number => rowPowers(matrix).reduce((most, power) => Math.max(most, power));

/** te + j·tm of the electric sources. */
function electricWaves(arena: Arena, table: SourceTable, m: number): Stored {
  const [rows, cols] = [orderCount(m, table.order), table.sources.length / 2];
  const re = arena.reserve(2 * rows * cols);
  sourceWaves(table, m, 1, { rows: 2 * rows, cols, re, im: 0 });
  return { rows, cols, re, im: re + 8 * rows * cols };
}

/** The power of the hull's strongest wave with m = 1, which sets the scale of a plan. */
export function strongestWave(table: SourceTable): number {
  return withArena((arena) => largestRowPower(electricWaves(arena, table, 1)));
}

/** It has no columns if the strongest wave is negligible. */
function factorOf({ arena, negligible }: Radiator, sources: Stored, largest: number): Stored {
  if (largest <= negligible) return arena.matrix(sources.rows, 0, 'real');
  return storedCholesky(arena, storedGram(arena, sources, 'rows'), Math.max(4e-16, negligible / largest)).factor;
}

/** Drops, in place, the first sources for as long as they are negligible: rings too near the axis for this m. */
function withoutInnerRings({ arena, negligible }: Radiator, waves: Stored): Stored {
  const { rows, re, im } = waves;
  const powers = columnPowers(waves);
  let first = 0;
  for (let sum = powers[0]; first < waves.cols - 1 && sum < negligible / 10; ) sum += powers[++first];
  const cols = waves.cols - first;
  for (const part of first > 0 ? [re / 8, im / 8] : []) {
    for (let row = 0; row < rows; row++) {
      arena.doubles.copyWithin(part + row * cols, part + row * waves.cols + first, part + (row + 1) * waves.cols);
    }
  }
  return { rows, cols, re, im };
}

/** The real factor of one m > 0 of a cylinder in free space, which serves both classes. */
export function ringFactor(radiator: Radiator, m: number): Stored {
  const { arena, table } = radiator;
  const waves = withoutInnerRings(radiator, electricWaves(arena, table, m));
  const { rows, cols, re, im } = factorOf(radiator, waves, largestRowPower(waves));
  const factor = arena.matrix(2 * rows, 2 * cols, 'real');
  arena.kernels.realForm(rows, cols, re, im, factor.re);
  return factor;
}

/** The real factor of the class +1 in free space. */
export function classFactor(radiator: Radiator, ms: readonly number[]): Stored {
  const { arena, table, negligible } = radiator;
  const [rows, cols] = [rowCount(ms, table.order), table.sources.length];
  const sources = { rows, cols, re: arena.reserve(rows * cols), im: 0 };
  for (const [i, part] of splitByM(sources, ms, table.order).entries()) sourceWaves(table, ms[i], 1, part);
  const largest = largestRowPower(sources);
  if (table.hull.kind === 'cylinder' || largest <= negligible) return factorOf(radiator, sources, largest);
  // A box's points run outwards, and those near the centre feed only the low orders.
  return staircaseFactor(arena, sources, 2, negligible / 20, negligible / largest);
}

/** That of the class −1, from it. */
export function dualFactor({ arena, table }: Radiator, ms: readonly number[], factor: Stored): Stored {
  const dual = arena.matrix(factor.rows, factor.cols, 'real');
  const duals = splitByM(dual, ms, table.order);
  for (const [i, { rows, cols, re }] of splitByM(factor, ms, table.order).entries()) {
    const [to, half] = [duals[i].re, (rows * cols) / 2];
    arena.doubles.copyWithin(to / 8 + half, re / 8, re / 8 + half);
    arena.kernels.combineEntries(half, to, -1, re + 8 * half, to);
  }
  return dual;
}

/** The complex factor of one m over a floor: the brackets, and under them the reflected e+ and e−. */
export function floorFactor(radiator: Radiator, m: number, mirrorClass: MirrorClass, reflected: Reflected): Stored {
  const { arena, table } = radiator;
  const rows = rowCount([m], table.order);
  const brackets = arena.matrix(rows, table.sources.length, 'real');
  const weights = sourceWaves(table, m, mirrorClass, brackets);
  const largest = largestRowPower(brackets);
  if (largest <= radiator.negligible) return arena.matrix(rows, 0, 'real');
  const fields = arena.store(reflected(m, weights));
  const sources = arena.matrix(rows + fields.rows, brackets.cols, 'complex');
  addEntries(arena, brackets, rowsOf(sources, 0, rows));
  addEntries(arena, fields, rowsOf(sources, rows, fields.rows));
  return factorOf(radiator, sources, largest);
}
