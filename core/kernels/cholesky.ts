import { checkShape, withArena } from './linalg.ts';
import { complexMatrix, type Matrix, realMatrix } from './matrix.ts';

/**
 * L, of n rows in A's order and as many columns as A's numerical rank, with A ≈ L·Lᴴ for a positive semidefinite A.
 * It stops when no diagonal entry of the remainder reaches `relativeTolerance` times the largest of A.
 */
export function pivotedCholesky(a: Matrix, relativeTolerance: number): Matrix {
  return choleskyWithPivots(a, relativeTolerance).factor;
}

/** The same, with the order of its rows in which L is lower triangular. */
export function choleskyWithPivots(a: Matrix, relativeTolerance: number): { factor: Matrix; pivots: number[] } {
  checkShape(a, 'square');
  const n = a.rows;
  return withArena((arena) => {
    const { re, im } = arena.store(a);
    const [diagonal, order, work] = [arena.reserve(n), arena.reserve(n), arena.packing()];
    const rank = arena.kernels.factorPivoted(n, re, im, relativeTolerance, diagonal, order, work);
    if (rank < 0) throw new RangeError('the matrix has an entry that is not finite');
    const factor: Matrix = im ? complexMatrix(n, rank) : realMatrix(n, rank);
    const { doubles } = arena;
    for (let i = 0; i < n; i++) {
      const row = (part: number) => doubles.subarray(part / 8 + i * n, part / 8 + i * n + Math.min(i + 1, rank));
      const to = doubles[order / 8 + i] * rank;
      factor.re.set(row(re), to);
      factor.im?.set(row(im), to);
    }
    return { factor, pivots: [...arena.copyOut(order, n)] };
  });
}
