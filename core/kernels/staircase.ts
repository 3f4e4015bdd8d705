// Products that skip the empty corner of a matrix whose rows start, or end, further and further to the right.
import { storedCholesky } from './cholesky.ts';
import type { Arena, Stored } from './linalg.ts';

/** Columns are taken this many at a time. */
const STEP = 128;

/** Moves row `from[i]` to row i, in place: fresh memory costs more than the moves. */
function reorder(arena: Arena, { cols, re, im }: Stored, from: readonly number[]): void {
  const spare = arena.reserve(cols) / 8;
  const move = (to: number, start: number): unknown => arena.doubles.copyWithin(to, start, start + cols);
  for (const part of im ? [re / 8, im / 8] : [re / 8]) {
    const done = new Uint8Array(from.length);
    for (let first = 0; first < from.length; first++) {
      if (done[first]) continue;
      move(spare, part + first * cols);
      for (let row = first; !done[row]; row = from[row]) {
        move(part + row * cols, from[row] === first ? spare : part + from[row] * cols);
        done[row] = 1;
      }
    }
  }
}

/** The rows from the earliest start to the latest, and their starts in that order. */
function byStart(starts: readonly number[]): { order: number[]; sorted: number[] } {
  const order = [...starts.keys()].sort((a, b) => starts[a] - starts[b]);
  return { order, sorted: order.map((row) => starts[row]) };
}

function countUnder(sorted: readonly number[], limit: number): number {
  return sorted.findLastIndex((start) => start < limit) + 1;
}

/**
 * The pivoted Cholesky factor of A·Aᵀ, for a real A that is some `parts` side by side. In each, the entries at the
 * start of a row count as zero for as long as their power is under `faint`. A's rows are left in another order.
 */
export function staircaseFactor(arena: Arena, a: Stored, parts: number, faint: number, tolerance: number): Stored {
  const { rows, cols } = a;
  const { kernels, packing } = arena;
  const width = cols / parts;
  const firsts = Array.from({ length: parts }, (_, part) => part * width);
  const { order, sorted } = byStart(
    Array.from({ length: rows }, (_, row) =>
      Math.min(...firsts.map((first) => kernels.faintLead(width, a.re + 8 * (row * cols + first), faint))),
    ),
  );
  reorder(arena, a, order);
  const gram = arena.matrix(rows, rows, 'real');
  for (let column = 0; column < width; column += STEP) {
    const [count, depth] = [countUnder(sorted, column + STEP), Math.min(STEP, width - column)];
    for (const first of firsts) {
      const step = a.re + 8 * (first + column);
      kernels.addProduct(count, count, depth, 1, step, cols, 1, step, 1, cols, gram.re, rows, 1, packing);
    }
  }
  const { factor } = storedCholesky(arena, gram, tolerance);
  // Sorting a permutation gives its inverse.
  reorder(arena, factor, byStart(order).order);
  return factor;
}

/**
 * Adds the lower triangle of Aᵀ·B to c, for a real A whose rows end in zeros, as those of a Cholesky factor do. B has
 * A's shape, and the rows of both are left in another order.
 */
export function addStaircaseProducts(arena: Arena, a: Stored, b: Stored, c: Stored): void {
  const { rows, cols } = a;
  const lengths = Array.from({ length: rows }, (_, row) => {
    const [doubles, first] = [arena.doubles, a.re / 8 + row * cols];
    let length = cols;
    while (length > 0 && doubles[first + length - 1] === 0) length--;
    return length;
  });
  const { order, sorted } = byStart(lengths);
  for (const matrix of [a, b]) reorder(arena, matrix, order);
  for (let first = 0; first < rows; first += STEP) {
    const depth = Math.min(STEP, rows - first);
    const [count, skip] = [sorted[first + depth - 1], 8 * first * cols];
    for (const part of b.im ? (['re', 'im'] as const) : (['re'] as const)) {
      // biome-ignore format: sizes, then each matrix with its strides
      arena.kernels.addProduct(
        count, count, depth, 1, a.re + skip, 1, cols, b[part] + skip, cols, 1, c[part], cols, 1, arena.packing,
      );
    }
  }
}
