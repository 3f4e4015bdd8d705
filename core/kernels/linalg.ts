import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Matrix } from './matrix.ts';

type Kernel = (...numbers: number[]) => number;

/** What assembly/linalg exports; the arguments are described there. */
export interface LinalgKernels {
  readonly memory: WebAssembly.Memory;
  readonly PACKING_DOUBLES: WebAssembly.Global;
  readonly ROTATION_SWEEPS: WebAssembly.Global;
  readonly addProduct: Kernel;
  readonly addThinProduct: Kernel;
  readonly mirrorLower: Kernel;
  readonly tridiagonalise: Kernel;
  readonly diagonalise: Kernel;
  readonly reflectReal: Kernel;
  readonly reflectComplex: Kernel;
  readonly factorPivoted: Kernel;
  readonly multiplyAddLoop: Kernel;
}

/** The byte addresses of a matrix's parts; `im` is 0 for a real one. */
export interface Stored {
  readonly re: number;
  readonly im: number;
}

const PAGE_BYTES = 65_536;
/** WebAssembly memory cannot shrink, so an instance that has grown past this is dropped after use. */
const KEPT_BYTES = 2 ** 27;

let compiled: WebAssembly.Module | undefined;

/** The kernels and their memory, which is handed out in order and taken back all at once. */
export class Arena {
  readonly kernels: LinalgKernels;
  /** All of the memory. Reserving may replace it. */
  doubles: Float64Array;
  private top = PAGE_BYTES;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#dist/linalg.wasm')));
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as LinalgKernels;
    this.doubles = new Float64Array(this.kernels.memory.buffer);
  }

  /** The byte address of room for `count` doubles and one more, with whatever was there before. */
  reserve(count: number): number {
    const address = this.top;
    this.top += 64 * Math.ceil((count + 1) / 8);
    if (this.top >= 2 ** 32) throw new RangeError('the matrices need more than the 4 GB that WebAssembly can address');
    if (this.top > this.doubles.byteLength) {
      this.kernels.memory.grow(Math.ceil((this.top - this.doubles.byteLength) / PAGE_BYTES));
      this.doubles = new Float64Array(this.kernels.memory.buffer);
    }
    return address;
  }

  zeros(count: number): number {
    const address = this.reserve(count);
    this.doubles.fill(0, address / 8, address / 8 + count);
    return address;
  }

  copyIn(values: ArrayLike<number>): number {
    const address = this.reserve(values.length);
    this.doubles.set(values, address / 8);
    return address;
  }

  copyOut(address: number, count: number): Float64Array {
    return this.doubles.slice(address / 8, address / 8 + count);
  }

  store(matrix: Matrix): Stored {
    return { re: this.copyIn(matrix.re), im: matrix.im ? this.copyIn(matrix.im) : 0 };
  }

  fetch({ re, im }: Stored, rows: number, cols: number): Matrix {
    const real = this.copyOut(re, rows * cols);
    return im ? { rows, cols, re: real, im: this.copyOut(im, rows * cols) } : { rows, cols, re: real };
  }

  /** The work space of the matrix product. */
  packing(): number {
    return this.reserve(this.kernels.PACKING_DOUBLES.value);
  }

  release(): void {
    this.top = PAGE_BYTES;
  }
}

let idle: Arena | undefined;

export function withArena<T>(job: (arena: Arena) => T): T {
  const arena = idle ?? new Arena();
  idle = undefined;
  try {
    return job(arena);
  } finally {
    arena.release();
    if (arena.doubles.byteLength <= KEPT_BYTES) idle = arena;
  }
}

/** The kernels check nothing, so a matrix must hold what its shape says. */
export function checkShape({ rows, cols, re, im }: Matrix, shape?: 'square'): void {
  if (re.length !== rows * cols || (im && im.length !== rows * cols)) {
    throw new RangeError(`a ${rows}×${cols} matrix must hold ${rows * cols} entries`);
  }
  if (shape && rows !== cols) throw new RangeError(`the matrix must be square, not ${rows}×${cols}`);
}
