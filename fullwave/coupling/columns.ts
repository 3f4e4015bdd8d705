import type { Complex } from '../../core/complex.ts';
import { type ComplexMatrix, complexMatrix, type Matrix } from '../../core/kernels/matrix.ts';
import { type Adjoints, multiply } from '../../core/kernels/multiply.ts';

export const product = (a: Matrix, b: ComplexMatrix, adjoints?: Adjoints): ComplexMatrix =>
  multiply(a, b, adjoints) as ComplexMatrix;

/** a + factor·b. */
export function sum(a: ComplexMatrix, b: ComplexMatrix, factor = 1): ComplexMatrix {
  return {
    ...a,
    re: a.re.map((value, at) => value + factor * b.re[at]),
    im: a.im.map((value, at) => value + factor * b.im[at]),
  };
}

/** Each entry times a real factor of its row and column. */
export function weighted(a: ComplexMatrix, factor: (row: number, column: number) => number): ComplexMatrix {
  const result = complexMatrix(a.rows, a.cols);
  for (let row = 0, at = 0; row < a.rows; row++) {
    for (let column = 0; column < a.cols; column++, at++) {
      const weight = factor(row, column);
      result.re[at] = weight * a.re[at];
      result.im[at] = weight * a.im[at];
    }
  }
  return result;
}

export const conjugated = (a: ComplexMatrix): ComplexMatrix => ({ ...a, im: a.im.map((value) => -value) });

/** |entry|² of each entry. */
export const powers = ({ re, im }: ComplexMatrix): Float64Array => re.map((value, at) => value ** 2 + im[at] ** 2);

export function totalPower({ re, im }: ComplexMatrix): number {
  let total = 0;
  for (let at = 0; at < re.length; at++) total += re[at] * re[at] + im[at] * im[at];
  return total;
}

/** The entries at some rows and columns. */
export function picked(a: ComplexMatrix, rows: readonly number[] | 'all', columns: readonly number[]): ComplexMatrix {
  const result = complexMatrix(rows === 'all' ? a.rows : rows.length, columns.length);
  for (let i = 0, at = 0; i < result.rows; i++) {
    const first = (rows === 'all' ? i : rows[i]) * a.cols;
    for (const column of columns) {
      result.re[at] = a.re[first + column];
      result.im[at++] = a.im[first + column];
    }
  }
  return result;
}

/** Copies `a` into a larger matrix, from the given row and column on. */
export function place(a: ComplexMatrix, within: ComplexMatrix, firstRow: number, firstColumn: number): void {
  for (let row = 0; row < a.rows; row++) {
    for (const part of ['re', 'im'] as const) {
      within[part].set(
        a[part].subarray(row * a.cols, (row + 1) * a.cols),
        (firstRow + row) * within.cols + firstColumn,
      );
    }
  }
}

/** The columns of `a`, then those of `b`. */
export function sideBySide(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  const both = complexMatrix(a.rows, a.cols + b.cols);
  place(a, both, 0, 0);
  place(b, both, 0, a.cols);
  return both;
}

/** The power of each three rows of a column: that of a vector at each point. */
export function vectorPowers({ re, im }: Pick<ComplexMatrix, 're' | 'im'>): Float64Array {
  const all = new Float64Array(re.length / 3);
  for (let i = 0; i < re.length; i++) all[Math.floor(i / 3)] += re[i] ** 2 + im[i] ** 2;
  return all;
}

/** Σ a·b over two columns, without conjugation. */
export function reaction(a: Pick<ComplexMatrix, 're' | 'im'>, b: Pick<ComplexMatrix, 're' | 'im'>): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.re.length; i++) {
    re += a.re[i] * b.re[i] - a.im[i] * b.im[i];
    im += a.re[i] * b.im[i] + a.im[i] * b.re[i];
  }
  return { re, im };
}
