import { type Arena, type Stored, withArena } from './linalg.ts';

/** Some rows of a matrix, sharing its numbers. */
export function rowsOf({ cols, re, im }: Stored, first: number, rows: number): Stored {
  return { rows, cols, re: re + 8 * first * cols, im: im && im + 8 * first * cols };
}

/** Σ |entry|² of each row. */
export function rowPowers({ rows, cols, re, im }: Stored): Float64Array {
  return withArena((arena) => {
    const powers = arena.reserve(rows);
    arena.kernels.rowPowers(rows, cols, re, im, powers);
    return arena.copyOut(powers, rows);
  });
}

/** Σ |entry|² of each column of a complex matrix. */
export function columnPowers({ rows, cols, re, im }: Stored): Float64Array {
  return withArena((arena) => {
    const powers = arena.reserve(cols);
    arena.kernels.columnPowers(rows, cols, re, im, powers);
    return arena.copyOut(powers, cols);
  });
}

/** Multiplies each row by a real factor, in place. */
export function scaleRows(matrix: Stored, factors: ArrayLike<number>): Stored {
  withArena((arena) => arena.kernels.scaleRows(matrix.rows, matrix.cols, matrix.re, matrix.im, arena.copyIn(factors)));
  return matrix;
}

/** Adds one matrix to another of its shape, which is complex if the first is. */
export function addEntries(arena: Arena, from: Stored, to: Stored): void {
  arena.kernels.combineEntries(to.rows * to.cols, to.re, 1, from.re, to.re);
  if (from.im) arena.kernels.combineEntries(to.rows * to.cols, to.im, 1, from.im, to.im);
}
