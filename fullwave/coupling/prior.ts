import { pivotedCholesky } from '../../core/kernels/cholesky.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { gram } from '../../core/kernels/multiply.ts';
import { product, weighted } from './columns.ts';

/** Independent Gaussian currents of given variances, seen through a matrix A with white noise: K = A·W·Aᴴ + ridge. */
export class CurrentPrior {
  readonly #response: ComplexMatrix;
  readonly #variances: Float64Array;
  readonly #factor: ComplexMatrix;
  readonly #pivots: readonly number[];

  /** `noise` is the power of the noise as a share of that of the signal. */
  constructor(response: ComplexMatrix, variances: Float64Array, noise: number) {
    const deviations = variances.map(Math.sqrt);
    const covariance = gram(
      weighted(response, (_, column) => deviations[column]),
      'rows',
    );
    const n = response.rows;
    let trace = 0;
    for (let i = 0; i < n; i++) trace += covariance.re[i * (n + 1)];
    for (let i = 0; i < n; i++) covariance.re[i * (n + 1)] += (noise * trace) / n;
    const { factor, pivots } = pivotedCholesky(covariance, 0);
    this.#response = response;
    this.#variances = variances;
    this.#factor = factor as ComplexMatrix;
    this.#pivots = pivots;
  }

  /** L⁻¹ times each column, where K = L·Lᴴ: what these currents give then looks like white noise. */
  whiten(fields: ComplexMatrix): ComplexMatrix {
    const { re, im, cols: n } = this.#factor;
    const { cols } = fields;
    const white = complexMatrix(n, cols);
    const [xRe, xIm] = [new Float64Array(n), new Float64Array(n)];
    for (let column = 0; column < cols; column++) {
      for (const [i, pivot] of this.#pivots.entries()) {
        let restRe = fields.re[pivot * cols + column];
        let restIm = fields.im[pivot * cols + column];
        for (let j = 0, at = pivot * n; j < i; j++, at++) {
          restRe -= re[at] * xRe[j] - im[at] * xIm[j];
          restIm -= re[at] * xIm[j] + im[at] * xRe[j];
        }
        white.re[i * cols + column] = xRe[i] = restRe / re[pivot * n + i];
        white.im[i * cols + column] = xIm[i] = restIm / re[pivot * n + i];
      }
    }
    return white;
  }

  /** The likeliest currents for one field: W·Aᴴ·K⁻¹·field. */
  currents(field: ComplexMatrix): ComplexMatrix {
    const { re, im, cols: n } = this.#factor;
    const rest = this.whiten(field);
    const dual = complexMatrix(n, 1);
    for (let i = n - 1; i >= 0; i--) {
      const pivot = this.#pivots[i];
      const xRe = rest.re[i] / re[pivot * n + i];
      const xIm = rest.im[i] / re[pivot * n + i];
      dual.re[pivot] = xRe;
      dual.im[pivot] = xIm;
      for (let j = 0, at = pivot * n; j < i; j++, at++) {
        rest.re[j] -= re[at] * xRe + im[at] * xIm;
        rest.im[j] -= re[at] * xIm - im[at] * xRe;
      }
    }
    return weighted(product(this.#response, dual, { a: 'adjoint' }), (row) => this.#variances[row]);
  }
}
