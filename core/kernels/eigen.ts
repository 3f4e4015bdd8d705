import type { Address } from './arena.ts';
import { type Arena, type Stored, sideOf, withArena } from './linalg.ts';
import type { Matrix } from './matrix.ts';

export interface Eigensystem<T = Matrix> {
  /** Descending. Each is good to rounding error of the largest, so those of a singular matrix can be just below 0. */
  readonly values: Float64Array;
  /** Orthonormal, one eigenvector a column; real for a real matrix. */
  readonly vectors: T;
}

/** A real tridiagonal matrix, times `scale`, that is similar to a Hermitian one: see assembly/linalg/tridiagonal.ts. */
export interface Reduced {
  readonly diagonal: Address;
  readonly offDiagonal: Address;
  readonly phases: Address;
  readonly scale: number;
  readonly work: Address;
}

/** It leaves the reflectors in the matrix. */
export function tridiagonalise(arena: Arena, a: Stored): Reduced {
  const n = sideOf(a);
  const [diagonal, offDiagonal, phases] = [arena.reserve(n), arena.zeros(n), arena.reserve(2 * n)];
  const work = arena.reserve(2 * n * arena.kernels.ROTATION_SWEEPS.value + 16);
  const scale = arena.kernels.tridiagonalise(n, a.re, a.im, diagonal, offDiagonal, phases, work);
  if (!Number.isFinite(scale)) throw new RangeError('the matrix has an entry that is not finite');
  return { diagonal, offDiagonal, phases, scale, work };
}

/** The eigenvalues of its last `count` rows, from `first` on, and their vectors as assembly/linalg/rotations.ts has them. */
export function diagonalise(
  arena: Arena,
  { diagonal, offDiagonal, scale, work }: Reduced,
  first: number,
  count: number,
): { values: Float64Array; rotated: Address; order: Address } {
  const [rotated, order] = [arena.reserve((count + 7) * count), arena.reserve(count)];
  if (!arena.kernels.diagonalise(count, diagonal + 8 * first, offDiagonal + 8 * first, rotated, work)) {
    throw new Error('the eigenvalues did not converge');
  }
  arena.kernels.sortValues(count, diagonal + 8 * first, scale, order);
  return { values: arena.copyOut(diagonal + 8 * first, count), rotated, order };
}

/** As `hermitianEigen`, within an arena. It overwrites the matrix. */
export function storedEigen(arena: Arena, a: Stored): Eigensystem<Stored> {
  const n = sideOf(a);
  const { re, im } = a;
  const vectors = arena.matrix(n, n, im ? 'complex' : 'real');
  return withArena(({ kernels }) => {
    const reduced = tridiagonalise(arena, a);
    const { phases, work } = reduced;
    const { values, rotated, order } = diagonalise(arena, reduced, 0, n);
    if (im) kernels.reflectComplex(n, re, im, phases, rotated, order, work, vectors.re, vectors.im);
    else kernels.reflectReal(n, re, phases, rotated, order, work, vectors.re);
    return { values, vectors };
  });
}

/** A = V·diag(values)·Vᴴ by Householder reduction and implicit QL. Only the lower triangle of A is read. */
export function hermitianEigen(a: Matrix): Eigensystem {
  return withArena((arena) => {
    const { values, vectors } = storedEigen(arena, arena.store(a));
    return { values, vectors: arena.fetch(vectors) };
  });
}
