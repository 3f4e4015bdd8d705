import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Matrix } from './matrix.ts';

type KernelName =
  | 'addProduct'
  | 'mirrorLower'
  | 'spreadColumns'
  | 'gatherColumns'
  | 'addRowProducts'
  | 'addColumnProducts'
  | 'tridiagonalise'
  | 'diagonalise'
  | 'sortValues'
  | 'reflectReal'
  | 'reflectComplex'
  | 'factorPivoted'
  | 'unpivot'
  | 'rowPowers'
  | 'columnPowers'
  | 'scaleRows'
  | 'addEntries'
  | 'peakPower'
  | 'multiplyAddLoop'
  | 'angularFunctions'
  | 'sumAndDifference'
  | 'observe'
  | 'addWaves'
  | 'mixHalves'
  | 'weighSources'
  | 'sourceWaves'
  | 'addModePatterns';

/** What assembly/linalg exports; the arguments are described there. */
export interface LinalgKernels extends Readonly<Record<KernelName, (...numbers: number[]) => number>> {
  readonly memory: WebAssembly.Memory;
  readonly PACKING_DOUBLES: WebAssembly.Global;
  readonly ROTATION_SWEEPS: WebAssembly.Global;
}

/** A matrix in an arena, by the byte addresses of its parts; `im` is 0 for a real one. */
export interface Stored {
  readonly rows: number;
  readonly cols: number;
  readonly re: number;
  readonly im: number;
}

const PAGE_BYTES = 65_536;
/** Growing is slow, and pages that are never touched cost nothing. */
const SLACK_BYTES = 2 ** 22;
/** WebAssembly memory cannot shrink, so an instance that has grown past this is dropped after use. */
const KEPT_BYTES = 2 ** 27;

let compiled: WebAssembly.Module | undefined;

/** The kernels and their memory, handed out like a stack. */
export class Arena {
  readonly kernels: LinalgKernels;
  /** The work space of the matrix product. */
  readonly packing: number;
  /** All of the memory. Reserving may replace it. */
  doubles: Float64Array;
  /** The first free byte. */
  top = PAGE_BYTES;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#dist/linalg.wasm')));
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as LinalgKernels;
    this.doubles = new Float64Array(this.kernels.memory.buffer);
    this.packing = this.reserve(this.kernels.PACKING_DOUBLES.value);
  }

  /** The byte address of room for `count` doubles and one more, with whatever was there before. */
  reserve(count: number): number {
    const address = this.top;
    this.top += 64 * Math.ceil((count + 1) / 8);
    if (this.top > this.doubles.byteLength) {
      const wanted = this.top + SLACK_BYTES;
      if (wanted >= 2 ** 32) throw new RangeError('the matrices need more than the 4 GB that WebAssembly can address');
      this.kernels.memory.grow(Math.ceil((wanted - this.doubles.byteLength) / PAGE_BYTES));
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

  /** A matrix of zeros. */
  matrix(rows: number, cols: number, kind: 'real' | 'complex'): Stored {
    return { rows, cols, re: this.zeros(rows * cols), im: kind === 'complex' ? this.zeros(rows * cols) : 0 };
  }

  store(matrix: Matrix): Stored {
    checkShape(matrix);
    const { rows, cols, re, im } = matrix;
    return { rows, cols, re: this.copyIn(re), im: im ? this.copyIn(im) : 0 };
  }

  fetch({ rows, cols, re, im }: Stored): Matrix {
    const real = this.copyOut(re, rows * cols);
    return im ? { rows, cols, re: real, im: this.copyOut(im, rows * cols) } : { rows, cols, re: real };
  }

  /** Runs a job, and frees all that it reserved but the matrix that it made. */
  keeping(job: () => Stored): Stored {
    const { top } = this;
    const { rows, cols, re, im } = job();
    this.top = top;
    const moved = (part: number): number => {
      const address = this.reserve(rows * cols);
      this.doubles.copyWithin(address / 8, part / 8, part / 8 + rows * cols);
      return address;
    };
    return { rows, cols, re: moved(re), im: im && moved(im) };
  }
}

let shared: Arena | undefined;
let depth = 0;

/** Runs a job on this thread's arena, and frees what it reserved. Jobs may nest. */
export function withArena<T>(job: (arena: Arena) => T): T {
  shared ??= new Arena();
  const arena = shared;
  const { top } = arena;
  depth++;
  try {
    return job(arena);
  } finally {
    arena.top = top;
    if (--depth === 0 && arena.doubles.byteLength > KEPT_BYTES) shared = undefined;
  }
}

/** The kernels check nothing, so a matrix must hold what its shape says. */
export function checkShape({ rows, cols, re, im }: Matrix): void {
  if (re.length !== rows * cols || (im && im.length !== rows * cols)) {
    throw new RangeError(`a ${rows}×${cols} matrix must hold ${rows * cols} entries`);
  }
}

/** The size of a square matrix. */
export function sideOf({ rows, cols }: Stored): number {
  if (rows !== cols) throw new RangeError(`the matrix must be square, not ${rows}×${cols}`);
  return rows;
}
