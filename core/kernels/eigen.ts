import { type Arena, type Stored, sideOf, withArena } from './linalg.ts';
import type { Matrix } from './matrix.ts';

export interface Eigensystem<T = Matrix> {
  /** Descending. Each is good to rounding error of the largest, so those of a singular matrix can be just below 0. */
  readonly values: Float64Array;
  /** Orthonormal, one eigenvector a column; real for a real matrix. */
  readonly vectors: T;
}

/** As `hermitianEigen`, within an arena. It overwrites the matrix. */
export function storedEigen(arena: Arena, a: Stored): Eigensystem<Stored> {
  const n = sideOf(a);
  const { re, im } = a;
  const vectors = arena.matrix(n, n, im ? 'complex' : 'real');
  return withArena(({ kernels }) => {
    const [diagonal, offDiagonal, phases] = [arena.reserve(n), arena.zeros(n), arena.reserve(2 * n)];
    const work = arena.reserve(2 * n * kernels.ROTATION_SWEEPS.value + 16);
    const rotated = arena.reserve((n + 7) * n);
    const scale = kernels.tridiagonalise(n, re, im, diagonal, offDiagonal, phases, work);
    if (!Number.isFinite(scale)) throw new RangeError('the matrix has an entry that is not finite');
    if (!kernels.diagonalise(n, diagonal, offDiagonal, rotated, work)) {
      throw new Error('the eigenvalues did not converge');
    }
    const order = arena.reserve(n);
    kernels.sortValues(n, diagonal, scale, order);
    if (im) kernels.reflectComplex(n, re, im, phases, rotated, order, work, vectors.re, vectors.im);
    else kernels.reflectReal(n, re, phases, rotated, order, work, vectors.re);
    return { values: arena.copyOut(diagonal, n), vectors };
  });
}

/** A = V·diag(values)·Vᴴ by Householder reduction and implicit QL. Only the lower triangle of A is read. */
export function hermitianEigen(a: Matrix): Eigensystem {
  return withArena((arena) => {
    const { values, vectors } = storedEigen(arena, arena.store(a));
    return { values, vectors: arena.fetch(vectors) };
  });
}
