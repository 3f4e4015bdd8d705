import { type Arena, type Stored, sideOf, withArena } from './linalg.ts';
import type { Matrix } from './matrix.ts';

export interface PivotedCholesky<T> {
  /** L, of n rows in A's order and as many columns as A's numerical rank, with A ≈ L·Lᴴ. */
  readonly factor: T;
  /** The order of its rows in which L is lower triangular. */
  readonly pivots: readonly number[];
}

/** As `pivotedCholesky`, within an arena. It overwrites the matrix. */
export function storedCholesky(arena: Arena, a: Stored, relativeTolerance: number): PivotedCholesky<Stored> {
  const n = sideOf(a);
  const { kernels } = arena;
  const order = arena.reserve(n);
  const rank = kernels.factorPivoted(n, a.re, a.im, relativeTolerance, arena.reserve(n), order, arena.packing);
  if (rank < 0) throw new RangeError('the matrix has an entry that is not finite');
  const factor = arena.matrix(n, rank, a.im ? 'complex' : 'real');
  kernels.unpivot(n, rank, a.re, order, factor.re);
  if (a.im) kernels.unpivot(n, rank, a.im, order, factor.im);
  return { factor, pivots: Array.from(arena.copyOut(order, n)) };
}

/**
 * Factors a positive semidefinite A. It stops when no diagonal entry of the remainder reaches `relativeTolerance`
 * times the largest of A.
 */
export function pivotedCholesky(a: Matrix, relativeTolerance: number): PivotedCholesky<Matrix> {
  return withArena((arena) => {
    const { factor, pivots } = storedCholesky(arena, arena.store(a), relativeTolerance);
    return { factor: arena.fetch(factor), pivots };
  });
}
