import { pivotedCholesky } from '../../core/kernels/cholesky.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { gram } from '../../core/kernels/multiply.ts';
import { product, totalPower, weighted } from './columns.ts';

/**
 * W with W·K·Wᴴ = 1. It has a row for each reading that the others do not foretell to within `tolerance` of the largest
 * variance.
 */
export function whitener(covariance: ComplexMatrix, tolerance: number): ComplexMatrix {
  const { factor, pivots } = pivotedCholesky(covariance, tolerance);
  const { re, im, rows: n, cols: rank } = factor as ComplexMatrix;
  const inverse = complexMatrix(rank, rank);
  const [xRe, xIm] = [inverse.re, inverse.im];
  const white = complexMatrix(rank, n);
  for (let i = 0; i < rank; i++) {
    const [row, own] = [i * rank, pivots[i] * rank];
    xRe[row + i] = 1 / re[own + i];
    for (let j = 0; j < i; j++) {
      const a = re[own + j] / re[own + i];
      const b = im[own + j] / re[own + i];
      for (let to = row, from = j * rank; to <= row + j; to++, from++) {
        xRe[to] -= a * xRe[from] - b * xIm[from];
        xIm[to] -= a * xIm[from] + b * xRe[from];
      }
    }
    for (let j = 0; j <= i; j++) {
      white.re[i * n + pivots[j]] = xRe[row + j];
      white.im[i * n + pivots[j]] = xIm[row + j];
    }
  }
  return white;
}

/** Orthonormal rows that span the columns of `response`, down to `tolerance` of the strongest reading's power. */
export function rangeOf(response: ComplexMatrix, tolerance: number): ComplexMatrix {
  const factor = pivotedCholesky(gram(response, 'rows'), tolerance).factor as ComplexMatrix;
  return product(whitener(gram(factor, 'columns') as ComplexMatrix, 0), factor, { b: 'adjoint' });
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
    this.#white = whitener(covariance, 0);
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
