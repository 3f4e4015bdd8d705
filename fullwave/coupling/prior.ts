import { pivotedCholesky } from '../../core/kernels/cholesky.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { gram } from '../../core/kernels/multiply.ts';
import { picked, place, product, totalPower, weighted } from './columns.ts';

/** Up to this size a triangle is inverted entry by entry. */
const SMALL = 24;

const span = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, i) => first + i);

/** Of a lower triangle with a real diagonal, by halves, so that nearly all the work is in products. */
function inverted(lower: ComplexMatrix): ComplexMatrix {
  const { rows: n, re, im } = lower;
  const inverse = complexMatrix(n, n);
  if (n > SMALL) {
    const [top, rest] = [span(0, n >> 1), span(n >> 1, n)];
    const [first, last] = [top, rest].map((half) => inverted(picked(lower, half, half)));
    const corner = weighted(product(last, product(picked(lower, rest, top), first)), () => -1);
    place(first, inverse, 0, 0);
    place(corner, inverse, top.length, 0);
    place(last, inverse, top.length, top.length);
    return inverse;
  }
  for (let i = 0; i < n; i++) {
    inverse.re[i * (n + 1)] = 1 / re[i * (n + 1)];
    for (let j = 0; j < i; j++) {
      const a = re[i * n + j] / re[i * (n + 1)];
      const b = im[i * n + j] / re[i * (n + 1)];
      for (let to = i * n, from = j * n; from <= j * (n + 1); to++, from++) {
        inverse.re[to] -= a * inverse.re[from] - b * inverse.im[from];
        inverse.im[to] -= a * inverse.im[from] + b * inverse.re[from];
      }
    }
  }
  return inverse;
}

/** W with W·K·Wᴴ = 1. It has fewer rows than K only if rounding has made that singular. */
export function whitener(covariance: ComplexMatrix): ComplexMatrix {
  const { factor, pivots } = pivotedCholesky(covariance, 0);
  const { rows, cols: rank } = factor;
  const wide = complexMatrix(rank, rows);
  place(inverted(picked(factor as ComplexMatrix, pivots.slice(0, rank), span(0, rank))), wide, 0, 0);
  return picked(
    wide,
    'all',
    span(0, rows).map((row) => pivots.indexOf(row)),
  );
}

/** Orthonormal rows that span the columns of `response`, down to `tolerance` of the strongest reading's power. */
export function rangeOf(response: ComplexMatrix, tolerance: number): ComplexMatrix {
  const factor = pivotedCholesky(gram(response, 'rows'), tolerance).factor as ComplexMatrix;
  return product(whitener(gram(factor, 'columns') as ComplexMatrix), factor, { b: 'adjoint' });
}

/** Independent Gaussian dipoles of given variances, seen through a matrix A with white noise: K = A·V·Aᴴ + noise. */
export class CurrentPrior {
  readonly #response: ComplexMatrix;
  readonly #variances: Float64Array;
  readonly #white: ComplexMatrix;
  /** The mean power of a reading, without the noise. */
  readonly power: number;

  /** A variance serves three columns. `noise` is a share of `power`. */
  constructor(response: ComplexMatrix, variances: Float64Array, noise: number) {
    const deviations = Float64Array.from({ length: response.cols }, (_, i) => Math.sqrt(variances[Math.floor(i / 3)]));
    const scaled = weighted(response, (_, column) => deviations[column]);
    const covariance = gram(scaled, 'rows') as ComplexMatrix;
    const n = response.rows;
    this.power = totalPower(scaled) / n;
    for (let i = 0; i < n; i++) covariance.re[i * (n + 1)] += noise * this.power;
    this.#response = response;
    this.#variances = variances;
    this.#white = whitener(covariance);
  }

  /** Each column, so changed that what these dipoles give looks like white noise. */
  whiten(fields: ComplexMatrix): ComplexMatrix {
    return product(this.#white, fields);
  }

  /** The likeliest moments for each column of fields: V·Aᴴ·K⁻¹·field. */
  moments(fields: ComplexMatrix): ComplexMatrix {
    const dual = product(this.#white, this.whiten(fields), { a: 'adjoint' });
    return weighted(product(this.#response, dual, { a: 'adjoint' }), (row) => this.#variances[Math.floor(row / 3)]);
  }
}
