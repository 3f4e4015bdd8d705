// The form in which every fit works. For one m ≥ 0, with a and b as in waves/expansion.ts, the two circular parts
//
//     e± = (Eθ/j ∓ Eφ)/√2     depend on     c± = (te ± tm/j)/√2     alone:     e± = Σ (a ± b)·c±
//
// so the operator is real and falls into two halves. The mirror image of −m in the plane y = 0, which has Eθ and tm
// negated, obeys the same operator. Its sum with +m and its difference from it are the two mirror classes.
import type { Complex } from '../complex.ts';
import { DEG } from '../constants.ts';
import { rowsOf } from '../kernels/entries.ts';
import { type Arena, type Stored, withArena } from '../kernels/linalg.ts';
import type { ComplexMatrix, Matrix } from '../kernels/matrix.ts';
import { addProduct } from '../kernels/multiply.ts';
import { angularFunctions, orderCount, storeAngles } from '../waves/angular.ts';
import type { SphericalWaves } from '../waves/expansion.ts';
import type { Scan } from './scan.ts';

export type MirrorClass = 1 | -1;
export const BOTH_CLASSES: readonly MirrorClass[] = [1, -1];

/** a + b and a − b: one row a θ, one column an order n. */
export type Basis<T> = readonly [T, T];

/** The θ of some rows, for `helicityBasis`. */
export function storeRows(arena: Arena, thetaDeg: readonly number[]): Stored {
  return storeAngles(
    arena,
    thetaDeg.map((theta) => theta * DEG),
  );
}

export function helicityBasis(arena: Arena, m: number, order: number, angles: Stored): Basis<Stored> {
  const { a, b } = angularFunctions(arena, m, order, angles);
  arena.kernels.sumAndDifference(a.rows * a.cols, a.re, b.re);
  return [a, b];
}

/** The upper (0) or the lower (1) half of the rows. */
export function halfOf(matrix: Stored, half: number): Stored {
  return rowsOf(matrix, (half * matrix.rows) / 2, matrix.rows / 2);
}

/** Splits rows that hold both halves of each m in turn. */
export function splitByM(matrix: Stored, ms: readonly number[], order: number): Stored[] {
  let first = 0;
  return ms.map((m) => {
    const part = rowsOf(matrix, first, 2 * orderCount(m, order));
    first += part.rows;
    return part;
  });
}

/** Adds one real matrix times the upper half of the rows, and one times the lower, to `sum`. */
export function applyHalves(
  arena: Arena,
  halves: readonly Stored[],
  matrix: Stored,
  sum: Stored = arena.matrix(2 * halves[0].rows, matrix.cols, 'complex'),
): Stored {
  for (let i = 0; i < 2; i++) addProduct(arena, halves[i], halfOf(matrix, i), {}, halfOf(sum, i));
  return sum;
}

/** For each n from 1, a 2×2 matrix that acts on a pair of waves: one row an order, its entries as (re, im). */
export function mixtureOf(order: number, entriesAt: (n: number) => readonly Complex[]): Matrix {
  const numbers = new Float64Array(8 * order);
  for (let n = 1, at = 0; n <= order; n++) {
    for (const { re, im } of entriesAt(n)) {
      numbers[at++] = re;
      numbers[at++] = im;
    }
  }
  return { rows: order, cols: 8, re: numbers };
}

/** Sets the complex `to`, which may be `from`, to the mixture of each order's row in the two halves of one m. */
export function mixHalves(
  arena: Arena,
  mixture: Stored,
  from: Stored,
  to: Stored = arena.matrix(from.rows, from.cols, 'complex'),
): Stored {
  const count = from.rows / 2;
  const factors = rowsOf(mixture, mixture.rows - count, count).re;
  arena.kernels.mixHalves(count, from.cols, factors, from.re, from.im, to.re, to.im);
  return to;
}

const classWeight = (m: number): number => (m === 0 ? Math.SQRT1_2 / 2 : 0.5);

/** e+ of every row, then e−; one column a class. */
export function observed(
  arena: Arena,
  { spectrum, maxM, range }: Scan,
  m: number,
  classes: readonly MirrorClass[],
): Stored {
  const rows = range.thetaDeg.length;
  const data = arena.matrix(2 * rows, classes.length, 'complex');
  const own = arena.copyIn(spectrum.subarray(4 * rows * (maxM + m), 4 * rows * (maxM + m + 1)));
  const twin = arena.copyIn(spectrum.subarray(4 * rows * (maxM - m), 4 * rows * (maxM - m + 1)));
  arena.kernels.observe(rows, data.cols, classes[0], classWeight(m), own, twin, data.re, data.im);
  return data;
}

/** The inverse of `observed`: adds e+ and e− of some classes to the lines of +m and −m. */
export function addObserved(
  spectrum: Float64Array,
  maxM: number,
  m: number,
  classes: readonly MirrorClass[],
  { rows: both, cols, re, im }: ComplexMatrix,
): void {
  const [rows, weight] = [both / 2, classWeight(m)];
  for (const [column, sign] of classes.entries()) {
    for (let row = 0; row < rows; row++) {
      const [plus, minus] = [row * cols + column, (rows + row) * cols + column];
      const [own, twin] = [4 * (rows * (maxM + m) + row), 4 * (rows * (maxM - m) + row)];
      const [thetaRe, thetaIm] = [-weight * (im[plus] + im[minus]), weight * (re[plus] + re[minus])];
      const [phiRe, phiIm] = [weight * (re[minus] - re[plus]), weight * (im[minus] - im[plus])];
      spectrum[own] += thetaRe;
      spectrum[own + 1] += thetaIm;
      spectrum[own + 2] += phiRe;
      spectrum[own + 3] += phiIm;
      spectrum[twin] -= sign * thetaRe;
      spectrum[twin + 1] -= sign * thetaIm;
      spectrum[twin + 2] += sign * phiRe;
      spectrum[twin + 3] += sign * phiIm;
    }
  }
}

/** Adds to the waves of +m and −m what `coefficients` holds: c+ of every n, then c−; one column a class, for each sum in turn. */
export type AddWaves = (m: number, classes: readonly MirrorClass[], coefficients: Stored) => void;

/** Some sums of the waves that a job adds. */
export function collectWaves(
  order: number,
  frequencyHz: number,
  count: number,
  job: (arena: Arena, add: AddWaves) => void,
): SphericalWaves[] {
  return withArena((arena) => {
    const length = 2 * order * (order + 2);
    const sums = Array.from({ length: count }, () => ({ te: arena.zeros(length), tm: arena.zeros(length) }));
    job(arena, (m, classes, { rows, cols, re, im }) => {
      for (const [i, { te, tm }] of sums.entries()) {
        const first = 8 * i * classes.length;
        arena.kernels.addWaves(
          m,
          rows / 2,
          classes.length,
          cols,
          classes[0],
          classWeight(m),
          re + first,
          im + first,
          te,
          tm,
        );
      }
    });
    return sums.map(({ te, tm }) => ({
      frequencyHz,
      order,
      te: arena.copyOut(te, length),
      tm: arena.copyOut(tm, length),
    }));
  });
}
