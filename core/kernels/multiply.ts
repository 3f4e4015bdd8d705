import { type Arena, type Stored, withArena } from './linalg.ts';
import { checkShape, type Matrix, type Operand } from './matrix.ts';

/** Which factors are taken conjugated and transposed. */
export interface Adjoints {
  readonly a?: 'adjoint';
  readonly b?: 'adjoint';
}

/** A factor as the product sees it. */
interface Factor {
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
  /** The sign of its imaginary part. */
  readonly sign: number;
}

/** Up to this many columns, packing the left factor would cost more than it saves. */
const THIN_COLUMNS = 4;
/** A thin product copies this many entries of the left factor at a time, so that they are still cached when used. */
const THIN_CHUNK = 8192;

function factor({ rows, cols }: Operand | Stored, adjoint?: 'adjoint'): Factor {
  return adjoint
    ? { rows: cols, cols: rows, rowStride: 1, colStride: cols, sign: -1 }
    : { rows, cols, rowStride: cols, colStride: 1, sign: 1 };
}

function factors(a: Operand | Stored, b: Operand | Stored, adjoints: Adjoints): { left: Factor; right: Factor } {
  const left = factor(a, adjoints.a);
  const right = factor(b, adjoints.b);
  if (left.cols !== right.rows) {
    throw new RangeError(`cannot multiply ${left.rows}×${left.cols} by ${right.rows}×${right.cols}`);
  }
  return { left, right };
}

function resultOf(arena: Arena, a: Operand | Stored, b: Stored, adjoints: Adjoints): Stored {
  const { left, right } = factors(a, b, adjoints);
  return arena.matrix(left.rows, right.cols, a.im || b.im ? 'complex' : 'real');
}

/** Adds sign·(a part of a)·(a part of b) to a part of the result, if both parts exist. */
function addPart(
  arena: Arena,
  a: Factor,
  b: Factor,
  c: number,
  sign: number,
  x: number,
  y: number,
  lower: boolean,
): void {
  if (!x || !y) return;
  // biome-ignore format: sizes, then each matrix with its strides
  arena.kernels.addProduct(
    a.rows, b.cols, a.cols, sign,
    x, a.rowStride, a.colStride, y, b.rowStride, b.colStride, c, b.cols, Number(lower), arena.packing,
  );
}

/** Adds a·b to c, by default a new matrix of zeros. With `lower`, only the lower triangle of c is complete. */
export function addProduct(
  arena: Arena,
  a: Stored,
  b: Stored,
  adjoints: Adjoints = {},
  c: Stored = resultOf(arena, a, b, adjoints),
  lower = false,
): Stored {
  const { left, right } = factors(a, b, adjoints);
  addPart(arena, left, right, c.re, 1, a.re, b.re, lower);
  addPart(arena, left, right, c.re, -left.sign * right.sign, a.im, b.im, lower);
  addPart(arena, left, right, c.im, right.sign, a.re, b.im, lower);
  addPart(arena, left, right, c.im, left.sign, a.im, b.re, lower);
  return c;
}

/**
 * Sets c, by default a new matrix, to a·b for a `b` of a few columns. An `a` in the arena must be all of
 * what was reserved for it.
 */
export function thinProduct(
  arena: Arena,
  a: Operand | Stored,
  b: Stored,
  adjoints: Adjoints = {},
  c: Stored = resultOf(arena, a, b, adjoints),
): Stored {
  const stored = typeof a.re === 'number';
  if (!stored) checkShape(a as Operand);
  const { left, right } = factors(a, b, adjoints);
  const { kernels, top } = arena;
  const { rows, cols } = a;
  const depth = left.cols + 3;
  const height = left.rows + 3;
  const chunkRows = stored ? rows : 4 * Math.ceil(THIN_CHUNK / 4 / Math.max(cols, 1));
  const copy = stored ? 0 : arena.reserve(Math.min(rows, chunkRows) * cols);
  const columns = arena.reserve(2 * right.cols * depth);
  const plain = arena.zeros(2 * right.cols * height);
  const turned = arena.zeros(2 * right.cols * height);
  const { rowStride, colStride, sign } = right;
  kernels.spreadColumns(right.rows, right.cols, b.re, b.im, rowStride, colStride, sign, columns, depth);
  for (const [i, part] of (a.im ? [a.re, a.im] : [a.re]).entries()) {
    const sums = i ? turned : plain;
    const chunk = typeof part === 'number' ? part : copy;
    for (let first = 0; first < rows; first += chunkRows) {
      const count = Math.min(chunkRows, rows - first);
      if (typeof part !== 'number') arena.doubles.set(part.subarray(first * cols, (first + count) * cols), copy / 8);
      for (let j = 0; j < right.cols; j++) {
        const x = columns + 16 * j * depth;
        const y = sums + 16 * j * height;
        if (adjoints.a) kernels.addColumnProducts(count, cols, chunk, x + 8 * first, depth, y, height);
        else kernels.addRowProducts(count, cols, chunk, x, depth, y + 8 * first, height);
      }
    }
  }
  kernels.gatherColumns(c.rows, c.cols, plain, turned, height, left.sign, c.re, c.im);
  arena.top = top;
  return c;
}

/** a·b for an `a` outside the arena, in c if that is given, which must hold zeros. */
export function productWith(
  arena: Arena,
  a: Operand,
  b: Stored,
  adjoints: Adjoints = {},
  c: Stored = resultOf(arena, a, b, adjoints),
): Stored {
  if (factor(b, adjoints.b).cols <= THIN_COLUMNS) return thinProduct(arena, a, b, adjoints, c);
  return withArena(() => addProduct(arena, arena.store(a), b, adjoints, c));
}

/** The matrix product, which is real if both factors are. */
export function multiply(a: Matrix, b: Matrix, adjoints: Adjoints = {}): Matrix {
  return withArena((arena) => arena.fetch(productWith(arena, a, arena.store(b), adjoints)));
}

/** As `gram`, within an arena. */
export function storedGram(arena: Arena, a: Stored, of: 'columns' | 'rows'): Stored {
  const adjoints: Adjoints = of === 'columns' ? { a: 'adjoint' } : { b: 'adjoint' };
  const { left, right } = factors(a, a, adjoints);
  const c = resultOf(arena, a, a, adjoints);
  // The Gram matrix of Re ± Im holds the real part, and the cross terms that the imaginary part needs anyway.
  withArena(() => {
    const sum = a.im ? arena.reserve(a.rows * a.cols) : a.re;
    if (a.im) arena.kernels.combineEntries(a.rows * a.cols, a.re, left.sign, a.im, sum);
    addPart(arena, left, right, c.re, 1, sum, sum, true);
  });
  addPart(arena, left, right, c.im, left.sign, a.im, a.re, false);
  arena.kernels.mirrorLower(c.rows, c.re, c.im);
  return c;
}

/** The inner products of the columns, AᴴA, or of the rows, AAᴴ: exactly Hermitian, in under half the time of `multiply`. */
export function gram(a: Matrix, of: 'columns' | 'rows'): Matrix {
  return withArena((arena) => arena.fetch(storedGram(arena, arena.store(a), of)));
}
