import { hermitianEigen } from '../kernels/eigen.ts';
import type { ComplexMatrix, Matrix } from '../kernels/matrix.ts';
import { gram, multiply } from '../kernels/multiply.ts';

/** The column x for which model·x is nearest to `data`. What the model shows 90 dB under its best is left out. */
export function leastSquares(model: ComplexMatrix, data: Matrix): ComplexMatrix {
  const { values, vectors } = hermitianEigen(gram(model, 'columns'));
  const amounts = multiply(vectors, multiply(model, data, { a: 'adjoint' }), { a: 'adjoint' }) as ComplexMatrix;
  for (const [i, strength] of values.entries()) {
    for (const part of [amounts.re, amounts.im]) part[i] /= strength + 1e-9 * values[0];
  }
  return multiply(vectors, amounts) as ComplexMatrix;
}
