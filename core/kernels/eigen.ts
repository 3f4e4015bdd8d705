import { checkShape, withArena } from './linalg.ts';
import type { Matrix } from './matrix.ts';

export interface Eigensystem {
  /** Descending. Each is good to rounding error of the largest, so those of a singular matrix can be just below 0. */
  readonly values: Float64Array;
  /** Orthonormal, one eigenvector a column; real for a real matrix. */
  readonly vectors: Matrix;
}

/** A = V·diag(values)·Vᴴ by Householder reduction and implicit QL. Only the lower triangle of A is read. */
export function hermitianEigen(a: Matrix): Eigensystem {
  checkShape(a, 'square');
  const n = a.rows;
  return withArena((arena) => {
    const { kernels } = arena;
    const { re, im } = arena.store(a);
    const [diagonal, offDiagonal, phases] = [arena.reserve(n), arena.zeros(n), arena.reserve(2 * n)];
    const work = arena.reserve(2 * n * kernels.ROTATION_SWEEPS.value + 16);
    const rotated = arena.reserve((n + 7) * n);
    const scale = kernels.tridiagonalise(n, re, im, diagonal, offDiagonal, phases, work);
    if (!Number.isFinite(scale)) throw new RangeError('the matrix has an entry that is not finite');
    if (!kernels.diagonalise(n, diagonal, offDiagonal, rotated, work)) {
      throw new Error('the eigenvalues did not converge');
    }
    const unsorted = arena.copyOut(diagonal, n);
    const descending = Array.from(unsorted.keys()).sort((i, j) => unsorted[j] - unsorted[i]);
    const order = arena.copyIn(descending);
    const out = { re: arena.reserve(n * n), im: im && arena.reserve(n * n) };
    if (im) kernels.reflectComplex(n, re, im, phases, rotated, order, work, out.re, out.im);
    else kernels.reflectReal(n, re, phases, rotated, order, work, out.re);
    return { values: unsorted.map((_, i) => scale * unsorted[descending[i]]), vectors: arena.fetch(out, n, n) };
  });
}
