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

/** `a` within a matrix of zeros, from the given row and column on. */
export function padded(a: ComplexMatrix, rows: number, cols: number, firstRow = 0, firstColumn = 0): ComplexMatrix {
  const result = complexMatrix(rows, cols);
  for (let row = 0; row < a.rows; row++) {
    for (const part of ['re', 'im'] as const) {
      result[part].set(a[part].subarray(row * a.cols, (row + 1) * a.cols), (firstRow + row) * cols + firstColumn);
    }
  }
  return result;
}

/** The rows from `first` up to but not including `end`. */
export function rowRange({ cols, re, im }: ComplexMatrix, first: number, end: number): ComplexMatrix {
  return {
    rows: end - first,
    cols,
    re: re.subarray(first * cols, end * cols),
    im: im.subarray(first * cols, end * cols),
  };
}

/** |entry|² of each entry. */
export const powers = ({ re, im }: ComplexMatrix): Float64Array => re.map((value, at) => value ** 2 + im[at] ** 2);

export const totalPower = (a: ComplexMatrix): number => powers(a).reduce((total, power) => total + power, 0);
