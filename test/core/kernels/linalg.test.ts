import fc from 'fast-check';
import * as math from 'mathjs';
import { describe, expect, test } from 'vitest';
import { pivotedCholesky } from '../../../core/kernels/cholesky.ts';
import { hermitianEigen } from '../../../core/kernels/eigen.ts';
import { withArena } from '../../../core/kernels/linalg.ts';
import { complexMatrix, realMatrix } from '../../../core/kernels/matrix.ts';
import { gram, multiply } from '../../../core/kernels/multiply.ts';
import { seededRandom } from '../../../core/random.ts';

function random(rows, cols, complex, seed = 1) {
  const { normal } = seededRandom(seed, `${rows}x${cols}`);
  const part = () => Float64Array.from({ length: rows * cols }, normal);
  return { rows, cols, re: part(), ...(complex && { im: part() }) };
}
const nested = ({ rows, cols, re, im }) =>
  Array.from({ length: rows }, (_, i) =>
    Array.from({ length: cols }, (_, j) => (im ? math.complex(re[i * cols + j], im[i * cols + j]) : re[i * cols + j])),
  );
const scaled = (a, factor) => {
  const part = (values) => values?.map((value, at) => value * factor(Math.floor(at / a.cols), at % a.cols));
  return { ...a, re: part(a.re), im: part(a.im) };
};
const identity = (n) => ({ rows: n, cols: n, re: new Float64Array(n * n).map((_, at) => Number(at % (n + 1) === 0)) });
function distance(a, b) {
  expect([a.rows, a.cols]).toEqual([b.rows, b.cols]);
  return a.re.reduce(
    (most, re, at) => Math.max(most, Math.hypot(re - b.re[at], (a.im?.[at] ?? 0) - (b.im?.[at] ?? 0))),
    0,
  );
}
const size = (max) => fc.integer({ min: 1, max });
const flag = fc.boolean();

describe('multiply', () => {
  test('agrees with mathjs for every mix of real, complex and adjoint', () => {
    const property = fc.property(size(11), size(11), size(9), flag, flag, flag, flag, (m, k, n, ca, cb, ha, hb) => {
      const a = ha ? random(k, m, ca) : random(m, k, ca);
      const b = hb ? random(n, k, cb, 2) : random(k, n, cb, 2);
      const taken = (matrix, adjoint) => (adjoint ? math.ctranspose(nested(matrix)) : nested(matrix));
      const expected = math.multiply(taken(a, ha), taken(b, hb)).flat();
      const c = multiply(a, b, { a: ha ? 'adjoint' : undefined, b: hb ? 'adjoint' : undefined });
      expect(c.im !== undefined).toBe(ca || cb);
      expect(distance(c, { rows: m, cols: n, re: math.re(expected), im: math.im(expected) })).toBeLessThan(1e-13);
    });
    fc.assert(property, { numRuns: 200 });
  });

  test('is associative across the edges of its blocks', () => {
    const [a, b, x] = [random(261, 133, true), random(261, 1030, true), random(1030, 3, true)];
    const wide = multiply(multiply(a, b, { a: 'adjoint' }), x);
    expect(distance(wide, multiply(a, multiply(b, x), { a: 'adjoint' }))).toBeLessThan(1e-10);
  });

  test('does not depend on what an earlier job left in the memory', () => {
    const property = fc.property(size(40), size(700), size(6), flag, (m, k, n, adjoint) => {
      const [a, b] = [adjoint ? random(k, m, true) : random(m, k, true), random(k, n, true, 2)];
      const [clean, soiled] = [0, Number.NaN].map((left) => {
        withArena(({ doubles, packing }) => doubles.fill(left, packing / 8));
        return multiply(a, b, { a: adjoint ? 'adjoint' : undefined });
      });
      expect(distance(soiled, clean)).toBe(0);
    });
    fc.assert(property, { numRuns: 40 });
  });

  test('takes empty factors and refuses those that do not fit', () => {
    expect(multiply(realMatrix(3, 0), realMatrix(0, 5))).toEqual(realMatrix(3, 5));
    expect(multiply(complexMatrix(3, 0), realMatrix(3, 1), { a: 'adjoint' })).toEqual(complexMatrix(0, 1));
    expect(multiply(complexMatrix(3, 0), realMatrix(0, 1))).toEqual(complexMatrix(3, 1));
    expect(() => multiply(realMatrix(3, 2), realMatrix(3, 2))).toThrow('3×2 by 3×2');
    expect(() => multiply({ ...realMatrix(3, 2), rows: 4 }, realMatrix(2, 2))).toThrow('8 entries');
  });

  test.each([
    [1, 1],
    [7, 18],
    [1031, 9],
  ])('gram of %i×%i is the product with the adjoint', (rows, cols) => {
    for (const a of [random(rows, cols, false), random(rows, cols, true)]) {
      expect(distance(gram(a, 'columns'), multiply(a, a, { a: 'adjoint' }))).toBeLessThan(1e-11);
      expect(distance(gram(a, 'rows'), multiply(a, a, { b: 'adjoint' }))).toBeLessThan(1e-11);
    }
  });
});

/** Positive semidefinite, of the given rank, with its scale falling by `decades` along its rows and its spectrum. */
function graded(n, rank, complex, decades) {
  const factor = scaled(random(n, rank, complex), (i, j) => 10 ** (-decades * (((7 * i) % n) / n + j / rank)));
  return gram(factor, 'rows');
}

describe('hermitianEigen', () => {
  function expectDecomposition(a) {
    const { values, vectors } = hermitianEigen(a);
    const norm = Math.max(...values.map(Math.abs), 1e-300);
    expect([...values]).toEqual([...values].sort((x, y) => y - x));
    expect(distance(gram(vectors, 'columns'), identity(a.rows))).toBeLessThan(5e-14);
    expect(
      distance(
        multiply(a, vectors),
        scaled(vectors, (_, j) => values[j]),
      ) / norm,
    ).toBeLessThan(2e-14);
  }

  test('has the eigenvalues that mathjs finds', () => {
    const a = scaled(graded(9, 9, false, 0), (i, j) => (i === j ? -1 : 1));
    const expected = math.eigs(nested(a), { eigenvectors: false }).values.sort((x, y) => y - x);
    for (const [i, value] of hermitianEigen(a).values.entries()) expect(value).toBeCloseTo(expected[i], 9);
  });

  test('is backward stable on graded and rank-deficient matrices at any scale', () => {
    const [decades, scale] = [fc.constantFrom(0, 3, 12, 60), fc.constantFrom(1, 1e-200, 1e200)];
    const property = fc.property(size(70), size(90), flag, decades, scale, (n, rank, complex, fall, factor) =>
      expectDecomposition(scaled(graded(n, rank, complex, fall), () => factor)),
    );
    fc.assert(property, { numRuns: 150 });
    expectDecomposition(graded(301, 200, true, 4));
  });

  test('takes zero, diagonal and empty matrices, and refuses NaN', () => {
    for (const a of [complexMatrix(5, 5), identity(6), scaled(identity(9), (i) => i - 4), realMatrix(0, 0)]) {
      expectDecomposition(a);
    }
    expect(() => hermitianEigen(scaled(identity(4), (i) => (i === 1 ? Number.NaN : 1)))).toThrow('not finite');
  });
});

describe('pivotedCholesky', () => {
  test('finds the rank and gives the matrix back', () => {
    fc.assert(
      fc.property(size(150), size(150), flag, (n, rank, complex) => {
        const a = graded(n, rank, complex, 0);
        const { factor } = pivotedCholesky(a, 1e-11);
        expect(factor.cols).toBe(Math.min(n, rank));
        expect(distance(gram(factor, 'rows'), a)).toBeLessThan(1e-11);
      }),
    );
  });

  test('stops at its tolerance', () => {
    const a = graded(120, 120, true, 3);
    const largest = Math.max(...a.re);
    const error = distance(gram(pivotedCholesky(a, 1e-6).factor, 'rows'), a) / largest;
    expect(error).toBeLessThan(1e-6);
    expect(error).toBeGreaterThan(1e-7);
  });

  test('gives a zero matrix rank 0, and refuses NaN', () => {
    expect(pivotedCholesky(complexMatrix(4, 4), 1e-12).factor).toEqual(complexMatrix(4, 0));
    expect(() =>
      pivotedCholesky(
        scaled(identity(4), () => Number.NaN),
        0,
      ),
    ).toThrow('not finite');
  });
});
