import { type Arena, checkShape, withArena } from './linalg.ts';
import { complexMatrix, type Matrix, realMatrix } from './matrix.ts';

/** Which factors are taken conjugated and transposed. */
export interface Adjoints {
  readonly a?: 'adjoint';
  readonly b?: 'adjoint';
}

/** A factor as the product sees it. */
interface Factor {
  readonly matrix: Matrix;
  readonly adjoint: boolean;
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

function factor(matrix: Matrix, adjoint: boolean): Factor {
  checkShape(matrix);
  const { rows, cols } = matrix;
  return adjoint
    ? { matrix, adjoint, rows: cols, cols: rows, rowStride: 1, colStride: cols, sign: -1 }
    : { matrix, adjoint, rows, cols, rowStride: cols, colStride: 1, sign: 1 };
}

/** Gives a function that adds sign·(a part of a)·(a part of b) to a part of the result, if both parts exist. */
function accumulator(arena: Arena, a: Factor, b: Factor) {
  const work = arena.packing();
  return (c: number, sign: number, x: number, y: number, lowerOnly = false): void => {
    if (!x || !y) return;
    // biome-ignore format: sizes, then each matrix with its strides
    arena.kernels.addProduct(
      a.rows, b.cols, a.cols, sign,
      x, a.rowStride, a.colStride, y, b.rowStride, b.colStride, c, b.cols, Number(lowerOnly), work,
    );
  };
}

function wideProduct(arena: Arena, a: Factor, b: Factor): Matrix {
  const add = accumulator(arena, a, b);
  const x = arena.store(a.matrix);
  const y = b.matrix === a.matrix ? x : arena.store(b.matrix);
  const c = { re: arena.zeros(a.rows * b.cols), im: x.im || y.im ? arena.zeros(a.rows * b.cols) : 0 };
  add(c.re, 1, x.re, y.re);
  add(c.re, -a.sign * b.sign, x.im, y.im);
  add(c.im, b.sign, x.re, y.im);
  add(c.im, a.sign, x.im, y.re);
  return arena.fetch(c, a.rows, b.cols);
}

/** Each column of b is a list of (re, im) pairs. Re a multiplies it, and Im a multiplies j times it. */
function thinProduct(arena: Arena, a: Factor, b: Factor): Matrix {
  const { rows, cols, re, im } = a.matrix;
  const depth = 2 * a.cols;
  const height = 2 * (a.rows + 3);
  const chunkRows = 4 * Math.ceil(THIN_CHUNK / 4 / Math.max(cols, 1));
  const chunk = arena.reserve(Math.min(rows, chunkRows) * cols);
  const plain = arena.reserve(b.cols * depth);
  const turned = arena.reserve(b.cols * depth);
  const sums = arena.zeros(b.cols * height);
  const { doubles, kernels } = arena;
  const [bRe, bIm] = [b.matrix.re, b.matrix.im];
  for (let j = 0, p = plain / 8, t = turned / 8; j < b.cols; j++) {
    for (let k = 0, at = j * b.colStride; k < a.cols; k++, at += b.rowStride, p += 2, t += 2) {
      const imaginary = bIm ? b.sign * bIm[at] : 0;
      doubles[p] = bRe[at];
      doubles[p + 1] = imaginary;
      doubles[t] = -a.sign * imaginary;
      doubles[t + 1] = a.sign * bRe[at];
    }
  }
  const apply = (part: Float64Array, pairs: number): void => {
    for (let first = 0; first < rows; first += chunkRows) {
      const count = Math.min(chunkRows, rows - first);
      doubles.set(count === rows ? part : part.subarray(first * cols, (first + count) * cols), chunk / 8);
      for (let j = 0; j < b.cols; j++) {
        const x = pairs + 8 * j * depth;
        const y = sums + 8 * j * height;
        if (a.adjoint) kernels.addThinProduct(cols, count, chunk, 1, cols, x + 16 * first, y);
        else kernels.addThinProduct(count, cols, chunk, cols, 1, x, y + 16 * first);
      }
    }
  };
  apply(re, plain);
  if (im) apply(im, turned);
  const c: Matrix = im || bIm ? complexMatrix(a.rows, b.cols) : realMatrix(a.rows, b.cols);
  for (let j = 0; j < b.cols; j++) {
    for (let i = 0, at = sums / 8 + j * height; i < a.rows; i++, at += 2) {
      c.re[i * b.cols + j] = doubles[at];
      if (c.im) c.im[i * b.cols + j] = doubles[at + 1];
    }
  }
  return c;
}

/** The matrix product, which is real if both factors are. */
export function multiply(a: Matrix, b: Matrix, adjoints: Adjoints = {}): Matrix {
  const left = factor(a, adjoints.a === 'adjoint');
  const right = factor(b, adjoints.b === 'adjoint');
  if (left.cols !== right.rows) {
    throw new RangeError(`cannot multiply ${left.rows}×${left.cols} by ${right.rows}×${right.cols}`);
  }
  return withArena((arena) => (right.cols <= THIN_COLUMNS ? thinProduct : wideProduct)(arena, left, right));
}

/** The inner products of the columns, AᴴA, or of the rows, AAᴴ: exactly Hermitian, in half the time of `multiply`. */
export function gram(a: Matrix, of: 'columns' | 'rows'): Matrix {
  const left = factor(a, of === 'columns');
  const n = left.rows;
  return withArena((arena) => {
    const add = accumulator(arena, left, factor(a, of === 'rows'));
    const x = arena.store(a);
    const c = { re: arena.zeros(n * n), im: x.im && arena.zeros(n * n) };
    add(c.re, 1, x.re, x.re, true);
    add(c.re, 1, x.im, x.im, true);
    add(c.im, left.sign, x.im, x.re);
    arena.kernels.mirrorLower(n, c.re, c.im);
    return arena.fetch(c, n, n);
  });
}
