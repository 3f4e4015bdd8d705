import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withArena } from '../../../core/kernels/linalg.ts';
import { gram, multiply } from '../../../core/kernels/multiply.ts';
import { addStaircaseProducts, staircaseFactor } from '../../../core/kernels/staircase.ts';
import { seededRandom } from '../../../core/random.ts';

/** `scaleAt` is given a column, and a random column that is the same along each row. */
function ragged(rows, cols, seed, scaleAt) {
  const { normal, uniform } = seededRandom(seed);
  const edges = Array.from({ length: rows }, () => uniform() * cols);
  const re = new Float64Array(rows * cols).map((_, at) => normal() * scaleAt(at % cols, edges[Math.floor(at / cols)]));
  return { rows, cols, re };
}

const lowerMiss = (a, b, n) =>
  a.reduce((most, x, at) => (at % n <= at / n ? Math.max(most, Math.abs(x - b[at])) : most), 0);
const shapes = [fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 300 }), fc.nat()];

it('factors the Gram matrix but for the faint start of each row', () => {
  const property = fc.property(...shapes, (rows, width, seed) => {
    const a = ragged(rows, 2 * width, seed, (column, edge) => (column % width < edge / 2 ? 1e-9 : 1));
    const factor = withArena((arena) => arena.fetch(staircaseFactor(arena, arena.store(a), 2, 1e-14, 1e-14)));
    expect(lowerMiss(gram(factor, 'rows').re, gram(a, 'rows').re, rows)).toBeLessThan(1e-6);
  });
  fc.assert(property, { numRuns: 15 });
});

it('gives the plain product where rows end in zeros', () => {
  const property = fc.property(...shapes, (rows, cols, seed) => {
    const a = ragged(rows, cols, seed, (column, edge) => Number(column < edge));
    const b = { ...ragged(rows, cols, seed + 1, () => 1), im: ragged(rows, cols, seed + 2, () => 1).re };
    const product = withArena((arena) => {
      const c = arena.matrix(cols, cols, 'complex');
      addStaircaseProducts(arena, arena.store(a), arena.store(b), c);
      return arena.fetch(c);
    });
    const plain = multiply(a, b, { a: 'adjoint' });
    for (const part of ['re', 'im']) expect(lowerMiss(product[part], plain[part], cols)).toBeLessThan(1e-12);
  });
  fc.assert(property, { numRuns: 15 });
});
