// Eigenvectors that are only ever applied to a few vectors need not be formed, which would take longer than finding
// them. They stay as the factors that Householder's reduction and QL give: V = Q·D·Z.
import { diagonalise, tridiagonalise } from './eigen.ts';
import { addEntries, rowsOf } from './entries.ts';
import { type Arena, type Stored, sideOf, withArena } from './linalg.ts';
import type { Matrix } from './matrix.ts';
import { productWith } from './multiply.ts';

export interface FactoredVectors {
  /** Q, as the kernels pack it. */
  readonly reflectors: Float64Array;
  /** D, as real and imaginary parts in turn. */
  readonly phases: Float64Array;
  /** Z, one row a vector. It leaves out the null space, where any basis will do. */
  readonly rotation: Matrix;
}

const packedLength = (first: number, n: number): number =>
  first < n ? 4 * (Math.floor((n * n) / 4) - Math.floor((first * first) / 4)) : 0;

/**
 * The eigenvalues, descending, and eigenvectors of a complex positive semidefinite matrix, which it overwrites. Values
 * under about `tolerance` times the largest come out as 0.
 */
export function factoredEigen(a: Stored, tolerance: number): { values: Float64Array; vectors: FactoredVectors } {
  const n = sideOf(a);
  return withArena((arena) => {
    const reduced = tridiagonalise(arena, a);
    const [diagonal, offDiagonal] = [arena.copyOut(reduced.diagonal, n), arena.copyOut(reduced.offDiagonal, n)];
    // The reduction runs from the last row up, so it meets the null space in the first rows.
    const least = tolerance * Math.max(...diagonal);
    const firstSeen = diagonal.findIndex((value, i) => Math.abs(value) > least || offDiagonal[i] > least);
    const nullity = Math.max(0, firstSeen);
    const rank = n - nullity;
    const { values: seen, rotated, order } = diagonalise(arena, reduced, nullity, rank);
    const values = new Float64Array(n);
    values.set(seen.map((value) => Math.max(0, value)));
    const length = packedLength(nullity + 1, n);
    const [packed, rotation] = [arena.reserve(length), arena.reserve(rank * rank)];
    arena.kernels.packReflectors(n, nullity + 1, a.re, a.im, packed);
    arena.kernels.gatherVectors(rank, rotated, order, rotation);
    const vectors = {
      reflectors: arena.copyOut(packed, length),
      phases: arena.copyOut(reduced.phases, 2 * n),
      rotation: arena.fetch({ rows: rank, cols: rank, re: rotation, im: 0 }),
    };
    return { values, vectors };
  });
}

function reflect({ reflectors, phases, rotation }: FactoredVectors, x: Stored, adjoint: boolean): void {
  withArena((arena) => {
    const { rows, cols, re, im } = x;
    const start = arena.copyIn(reflectors);
    // biome-ignore format: the factors, then the matrix
    arena.kernels.applyReflectors(
      rows, rows - rotation.rows + 1, start, start + reflectors.byteLength, arena.copyIn(phases), Number(adjoint),
      cols, re, im, arena.reserve(2 * (rows + 1) * cols),
    );
  });
}

/** V·amounts: the sum of the eigenvectors, with one column of amounts for each sum. */
export function combineVectors(arena: Arena, vectors: FactoredVectors, amounts: Stored): Stored {
  const rank = vectors.rotation.rows;
  const nullity = amounts.rows - rank;
  const sums = arena.matrix(amounts.rows, amounts.cols, 'complex');
  productWith(arena, vectors.rotation, rowsOf(amounts, 0, rank), { a: 'adjoint' }, rowsOf(sums, nullity, rank));
  addEntries(arena, rowsOf(amounts, rank, nullity), rowsOf(sums, 0, nullity));
  reflect(vectors, sums, false);
  return sums;
}

/** Vᴴ·x for a complex x, which it overwrites. */
export function alongVectors(arena: Arena, vectors: FactoredVectors, x: Stored): Stored {
  const rank = vectors.rotation.rows;
  const nullity = x.rows - rank;
  const amounts = arena.matrix(x.rows, x.cols, 'complex');
  reflect(vectors, x, true);
  productWith(arena, vectors.rotation, rowsOf(x, nullity, rank), {}, rowsOf(amounts, 0, rank));
  addEntries(arena, rowsOf(x, 0, nullity), rowsOf(amounts, rank, nullity));
  return amounts;
}
