// Gaussian elimination with row pivoting for a full complex matrix. Nearly all of its work is in the SIMD product.
import { arenaOf } from '../../../core/kernels/arena.ts';
import type { Arena, LinalgKernels, Stored } from '../../../core/kernels/linalg.ts';
import type { ComplexMatrix } from '../../../core/kernels/matrix.ts';

/** Called between pieces of long work, with the share that is done. It throws to stop the work. */
export type Pause = (done: number) => Promise<void>;

/** The first index and the one past the last. */
type Range = readonly [number, number];

const PANEL = 256;
/** Up to this many rows or columns are worked entry by entry. */
const LEAF = 4;

const LIMIT = { bytes: 2 ** 32, error: () => new RangeError("the wires' matrix does not fit in WebAssembly's 4 GB") };
/** The factors outlive any one job, so they cannot lie in the thread's shared arena. */
const ownArena = (): Arena => arenaOf<LinalgKernels>('linalg', LIMIT)((arena) => arena);

/** A square system that is filled row by row, factored in place, and then solved as often as wanted. */
export class LinearSystem {
  readonly #arena = ownArena();
  readonly #a: Stored;
  /** The row of the original matrix that stands in each row of the factors. */
  readonly #order: Int32Array;

  constructor(size: number) {
    this.#a = this.#arena.matrix(size, size, 'complex');
    this.#order = Int32Array.from({ length: size }, (_, i) => i);
  }

  setRow(row: number, re: Float64Array, im: Float64Array): void {
    this.#arena.doubles.set(re, this.#a.re / 8 + row * this.#a.cols);
    this.#arena.doubles.set(im, this.#a.im / 8 + row * this.#a.cols);
  }

  /** b[rows, columns] −= a[rows, inner]·b[inner, columns]. */
  #subtract(b: Stored, rows: Range, inner: Range, columns: Range): void {
    const [a, { kernels, packing }] = [this.#a, this.#arena];
    const [m, n, depth] = [rows, columns, inner].map(([from, to]) => to - from);
    const left = 8 * (rows[0] * a.cols + inner[0]);
    const [right, target] = [inner, rows].map(([row]) => 8 * (row * b.cols + columns[0]));
    const part = (sign: number, x: number, y: number, c: number): number =>
      kernels.addProduct(m, n, depth, sign, x + left, a.cols, 1, y + right, b.cols, 1, c + target, b.cols, 0, packing);
    part(-1, a.re, b.re, b.re);
    part(1, a.im, b.im, b.re);
    part(-1, a.re, b.im, b.im);
    part(-1, a.im, b.re, b.im);
  }

  /** b[row, columns] −= a[row, other]·b[other, columns]. */
  #subtractRow(b: Stored, row: number, other: number, from: number, to: number): void {
    const [a, d] = [this.#a, this.#arena.doubles];
    const re = d[a.re / 8 + row * a.cols + other];
    const im = d[a.im / 8 + row * a.cols + other];
    const [gap, shift] = [((b.im - b.re) / 8) | 0, (other - row) * b.cols];
    for (let at = (b.re / 8 + row * b.cols + from) | 0, end = at + to - from; at < end; at++) {
      d[at] -= re * d[at + shift] - im * d[at + shift + gap];
      d[at + gap] -= re * d[at + shift + gap] + im * d[at + shift];
    }
  }

  /** Divides `count` entries of b, `stride` apart, by a diagonal entry of the matrix. */
  #divide(b: Stored, first: number, count: number, stride: number, diagonal: number): void {
    const [a, d] = [this.#a, this.#arena.doubles];
    const [re, im] = [a.re, a.im].map((part) => d[part / 8 + diagonal * (a.cols + 1)]);
    const [power, gap] = [re * re + im * im, ((b.im - b.re) / 8) | 0];
    for (let i = 0, at = (b.re / 8 + first) | 0; i < count; i++, at += stride) {
      const real = d[at];
      d[at] = (real * re + d[at + gap] * im) / power;
      d[at + gap] = (d[at + gap] * re - real * im) / power;
    }
  }

  #forward(b: Stored, [from, to]: Range, columns: Range): void {
    if (to - from <= LEAF) {
      for (let row = from; row < to; row++) {
        for (let other = from; other < row; other++) this.#subtractRow(b, row, other, ...columns);
      }
      return;
    }
    const middle = halfway(from, to);
    this.#forward(b, [from, middle], columns);
    this.#subtract(b, [middle, to], [from, middle], columns);
    this.#forward(b, [middle, to], columns);
  }

  #backward(b: Stored, [from, to]: Range): void {
    if (to - from <= LEAF) {
      for (let row = to - 1; row >= from; row--) {
        for (let other = row + 1; other < to; other++) this.#subtractRow(b, row, other, 0, b.cols);
        this.#divide(b, row * b.cols, b.cols, 1, row);
      }
      return;
    }
    const middle = halfway(from, to);
    this.#backward(b, [middle, to]);
    this.#subtract(b, [from, middle], [middle, to], [0, b.cols]);
    this.#backward(b, [from, middle]);
  }

  #pivot(column: number): void {
    const [{ re, im, cols }, d, order] = [this.#a, this.#arena.doubles, this.#order];
    let [best, largest] = [column, 0];
    for (let row = column, at = column * (cols + 1); row < cols; row++, at += cols) {
      const size = Math.abs(d[re / 8 + at]) + Math.abs(d[im / 8 + at]);
      if (size > largest) [best, largest] = [row, size];
    }
    if (best === column) return;
    [order[column], order[best]] = [order[best], order[column]];
    for (const part of [re / 8, im / 8]) {
      const kept = d.slice(part + best * cols, part + (best + 1) * cols);
      d.copyWithin(part + best * cols, part + column * cols, part + (column + 1) * cols);
      d.set(kept, part + column * cols);
    }
  }

  #factorColumns([from, to]: Range): void {
    const a = this.#a;
    if (to - from <= LEAF) {
      for (let column = from; column < to; column++) {
        this.#pivot(column);
        this.#divide(a, (column + 1) * a.cols + column, a.rows - column - 1, a.cols, column);
        for (let row = column + 1; row < a.rows && column + 1 < to; row++)
          this.#subtractRow(a, row, column, column + 1, to);
      }
      return;
    }
    const middle = halfway(from, to);
    this.#factorColumns([from, middle]);
    this.#forward(a, [from, middle], [middle, to]);
    this.#subtract(a, [middle, a.rows], [from, middle], [middle, to]);
    this.#factorColumns([middle, to]);
  }

  /** A singular matrix gives solutions that are not finite. */
  async factor(pause?: Pause): Promise<void> {
    const size = this.#a.rows;
    for (let from = 0; from < size; from += PANEL) {
      const to = Math.min(size, from + PANEL);
      this.#factorColumns([from, to]);
      this.#forward(this.#a, [from, to], [to, size]);
      for (let row = to; row < size; row += 2 * PANEL) {
        this.#subtract(this.#a, [row, Math.min(size, row + 2 * PANEL)], [from, to], [to, size]);
        await pause?.(1 - (1 - from / size) ** 3);
      }
    }
  }

  /** The solution for each column. */
  solve({ rows, cols, re, im }: ComplexMatrix): ComplexMatrix {
    const arena = this.#arena;
    const { top } = arena;
    const solved = { rows, cols, re: new Float64Array(re.length), im: new Float64Array(im.length) };
    for (let first = 0; first < cols; first += PANEL) {
      const width = Math.min(PANEL, cols - first);
      const b = arena.matrix(rows, width, 'complex');
      for (const [row, source] of this.#order.entries()) {
        arena.doubles.set(re.subarray(source * cols + first, source * cols + first + width), b.re / 8 + row * width);
        arena.doubles.set(im.subarray(source * cols + first, source * cols + first + width), b.im / 8 + row * width);
      }
      this.#forward(b, [0, rows], [0, width]);
      this.#backward(b, [0, rows]);
      for (let row = 0; row < rows; row++) {
        solved.re.set(arena.copyOut(b.re + 8 * row * width, width), row * cols + first);
        solved.im.set(arena.copyOut(b.im + 8 * row * width, width), row * cols + first);
      }
      arena.top = top;
    }
    return solved;
  }
}

/** A multiple of four from the start, which is the product's tile. */
const halfway = (from: number, to: number): number => from + 4 * Math.ceil((to - from) / 8);
