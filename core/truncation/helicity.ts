// The form in which every fit works. For one m ≥ 0, with a and b as in waves/expansion.ts, the two circular parts
//
//     e± = (Eθ/j ∓ Eφ)/√2     depend on     c± = (te ± tm/j)/√2     alone:     e± = Σ (a ± b)·c±
//
// so the operator is real and falls into two halves. The mirror image of −m in the plane y = 0, which has Eθ and tm
// negated, obeys the same operator. Its sum with +m and its difference from it are the two mirror classes.
import { DEG } from '../constants.ts';
import { type ComplexMatrix, complexMatrix, type Matrix } from '../kernels/matrix.ts';
import { multiply } from '../kernels/multiply.ts';
import { angularFunctions } from '../waves/angular.ts';
import { modeIndex, type SphericalWaves } from '../waves/expansion.ts';
import type { Scan } from './scan.ts';

export type MirrorClass = 1 | -1;
export const BOTH_CLASSES: readonly MirrorClass[] = [1, -1];

/** a + b and a − b: one row a θ, one column an order n. */
export type Basis = readonly [Matrix, Matrix];

/** How many orders n there are for this m. */
export function orderCount(m: number, order: number): number {
  return order - Math.max(1, m) + 1;
}

export function helicityBasis(m: number, order: number, thetaDeg: readonly number[]): Basis {
  const thetaRad = thetaDeg.map((theta) => theta * DEG);
  const { a, b } = angularFunctions(m, order, thetaRad);
  for (let at = 0; at < a.length; at++) {
    const sum = a[at] + b[at];
    b[at] = a[at] - b[at];
    a[at] = sum;
  }
  const [rows, cols] = [thetaDeg.length, orderCount(m, order)];
  return [
    { rows, cols, re: a },
    { rows, cols, re: b },
  ];
}

/** The same matrix, with an imaginary part even if that is zero. */
export function asComplex(matrix: Matrix): ComplexMatrix {
  return { ...matrix, im: matrix.im ?? new Float64Array(matrix.re.length) };
}

/** Some rows of a matrix, sharing its numbers. */
export function rowsOf<T extends Matrix>(matrix: T, first: number, rows: number): T {
  const [from, to] = [first * matrix.cols, (first + rows) * matrix.cols];
  return { ...matrix, rows, re: matrix.re.subarray(from, to), im: matrix.im?.subarray(from, to) };
}

/** Complex matrices of equal width, one under the other. */
export function stack(parts: readonly Matrix[]): ComplexMatrix {
  const whole = complexMatrix(
    parts.reduce((rows, part) => rows + part.rows, 0),
    parts[0].cols,
  );
  let at = 0;
  for (const { rows, cols, re, im } of parts) {
    whole.re.set(re, at);
    if (im) whole.im.set(im, at);
    at += rows * cols;
  }
  return whole;
}

/** Applies one real matrix to the upper half of the rows, and one to the lower. */
export function applyHalves(halves: Basis, matrix: Matrix, mode?: 'adjoint'): Matrix[] {
  const rows = matrix.rows / 2;
  return halves.map((half, i) => multiply(half, rowsOf(matrix, i * rows, rows), { a: mode }));
}

/** e+ of every row, then e−; one column a class. */
export function observed({ spectrum, maxM, range }: Scan, m: number, classes: readonly MirrorClass[]): ComplexMatrix {
  const rows = range.thetaDeg.length;
  const data = complexMatrix(2 * rows, classes.length);
  const weight = m === 0 ? Math.SQRT1_2 / 2 : 0.5;
  for (const [column, sign] of classes.entries()) {
    for (let row = 0; row < rows; row++) {
      const own = 4 * ((maxM + m) * rows + row);
      const twin = 4 * ((maxM - m) * rows + row);
      const thetaRe = weight * (spectrum[own + 1] - sign * spectrum[twin + 1]);
      const thetaIm = -weight * (spectrum[own] - sign * spectrum[twin]);
      const phiRe = weight * (spectrum[own + 2] + sign * spectrum[twin + 2]);
      const phiIm = weight * (spectrum[own + 3] + sign * spectrum[twin + 3]);
      const plus = row * data.cols + column;
      const minus = plus + rows * data.cols;
      data.re[plus] = thetaRe - phiRe;
      data.im[plus] = thetaIm - phiIm;
      data.re[minus] = thetaRe + phiRe;
      data.im[minus] = thetaIm + phiIm;
    }
  }
  return data;
}

/** Adds to the waves of +m and −m what `coefficients` holds: c+ of every n, then c−; one column a class. */
export function addWaves(
  { order, te, tm }: SphericalWaves,
  m: number,
  classes: readonly MirrorClass[],
  { re, im, cols }: ComplexMatrix,
): void {
  const count = orderCount(m, order);
  const weight = m === 0 ? Math.SQRT1_2 / 2 : 0.5;
  for (const [column, sign] of classes.entries()) {
    for (let i = 0; i < count; i++) {
      const plus = i * cols + column;
      const minus = plus + count * cols;
      const own = modeIndex(order - count + 1 + i, m);
      const twin = own - 4 * m;
      const teRe = weight * (re[plus] + re[minus]);
      const teIm = weight * (im[plus] + im[minus]);
      const tmRe = -weight * (im[plus] - im[minus]);
      const tmIm = weight * (re[plus] - re[minus]);
      te[own] += teRe;
      te[own + 1] += teIm;
      tm[own] += tmRe;
      tm[own + 1] += tmIm;
      te[twin] += sign * teRe;
      te[twin + 1] += sign * teIm;
      tm[twin] -= sign * tmRe;
      tm[twin + 1] -= sign * tmIm;
    }
  }
}

/** Σ |entry|² of each row. */
export function rowPowers({ rows, cols, re, im }: ComplexMatrix): Float64Array {
  const powers = new Float64Array(rows);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < cols; column++, at++) powers[row] += re[at] * re[at] + im[at] * im[at];
  }
  return powers;
}

/** Σ |entry|² of each column. */
export function columnPowers({ rows, cols, re, im }: ComplexMatrix): Float64Array {
  const powers = new Float64Array(cols);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < cols; column++, at++) powers[column] += re[at] * re[at] + im[at] * im[at];
  }
  return powers;
}

/** Multiplies each row by a real factor, in place. */
export function scaleRows<T extends Matrix>(matrix: T, factorOf: (row: number) => number): T {
  const { rows, cols, re, im } = matrix;
  for (let row = 0; row < rows; row++) {
    const factor = factorOf(row);
    for (let at = row * cols, end = at + cols; at < end; at++) {
      re[at] *= factor;
      if (im) im[at] *= factor;
    }
  }
  return matrix;
}
