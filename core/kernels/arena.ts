import { loadKernels } from './load.ts';
import { checkShape, type Matrix, type Operand } from './matrix.ts';

/** A byte offset in the kernels' memory. */
export type Address = number;

/** What every module of kernels exports. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  /** The work space that its matrix product needs, if it has one. */
  readonly PACKING_DOUBLES?: WebAssembly.Global;
}

/** A matrix in an arena, by the addresses of its parts; `im` is 0 for a real one. */
export interface Stored {
  readonly rows: number;
  readonly cols: number;
  readonly re: Address;
  readonly im: Address;
}

/** How much memory a module may take, and what is thrown past that. */
export interface MemoryLimit {
  readonly bytes: number;
  readonly error: () => Error;
}

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;
/** Growing is slow, and pages that are never touched cost nothing. */
const SLACK_BYTES = 2 ** 22;
/** WebAssembly memory cannot shrink, so an instance that has grown past this is dropped after use. */
const KEPT_BYTES = 2 ** 27;

/** Some kernels and their memory, handed out like a stack. Plans live outside it, and are copied in for each job. */
export class Arena<K extends Kernels> {
  readonly kernels: K;
  /** The work space of the matrix product. */
  readonly packing: Address;
  readonly #limit: MemoryLimit;
  /** All of the memory. Reserving may replace it. */
  doubles: Float64Array;
  /** The first free byte. */
  top: Address = PAGE_BYTES;

  constructor(module: WebAssembly.Module, limit: MemoryLimit) {
    this.kernels = new WebAssembly.Instance(module).exports as unknown as K;
    this.#limit = limit;
    this.doubles = new Float64Array(this.kernels.memory.buffer);
    this.packing = this.reserve(this.kernels.PACKING_DOUBLES?.value ?? 0);
  }

  /** Room with whatever was there before. */
  reserveBytes(bytes: number): Address {
    const address = this.top;
    this.top += CACHE_LINE_BYTES * Math.ceil(bytes / CACHE_LINE_BYTES);
    if (this.top > this.doubles.byteLength) {
      const wanted = this.top + SLACK_BYTES;
      if (wanted >= this.#limit.bytes) throw this.#limit.error();
      this.kernels.memory.grow(Math.ceil((wanted - this.doubles.byteLength) / PAGE_BYTES));
      this.doubles = new Float64Array(this.kernels.memory.buffer);
    }
    return address;
  }

  /** Room for `count` doubles and one more. */
  reserve(count: number): Address {
    return this.reserveBytes(8 * (count + 1));
  }

  zeros(count: number): Address {
    const address = this.reserve(count);
    this.clear(address, 8 * count);
    return address;
  }

  /** As doubles, but for an Int32Array, which stays one. */
  copyIn(values: ArrayLike<number>): Address {
    const whole = values instanceof Int32Array;
    const address = this.reserve(whole ? values.length / 2 : values.length);
    if (whole) new Int32Array(this.doubles.buffer, address, values.length).set(values);
    else this.doubles.set(values, address / 8);
    return address;
  }

  copyOut(address: Address, count: number): Float64Array {
    return this.doubles.slice(address / 8, address / 8 + count);
  }

  /** A window on the memory, good until the arena next reserves. */
  view(address: Address, bytes: number): Float64Array {
    return this.doubles.subarray(address / 8, (address + bytes) / 8);
  }

  clear(address: Address, bytes: number): void {
    this.doubles.fill(0, address / 8, (address + bytes) / 8);
  }

  /** A matrix of zeros. */
  matrix(rows: number, cols: number, kind: 'real' | 'complex'): Stored {
    return { rows, cols, re: this.zeros(rows * cols), im: kind === 'complex' ? this.zeros(rows * cols) : 0 };
  }

  store(matrix: Operand): Stored {
    checkShape(matrix);
    const { rows, cols, re, im } = matrix;
    return { rows, cols, re: this.copyIn(re), im: im ? this.copyIn(im) : 0 };
  }

  fetch({ rows, cols, re, im }: Stored): Matrix {
    const real = this.copyOut(re, rows * cols);
    return im ? { rows, cols, re: real, im: this.copyOut(im, rows * cols) } : { rows, cols, re: real };
  }

  /** As `fetch`, rounded to single precision. */
  fetchSingle({ rows, cols, re, im }: Stored): Operand {
    const single = (part: Address): Float32Array => new Float32Array(this.view(part, 8 * rows * cols));
    return im ? { rows, cols, re: single(re), im: single(im) } : { rows, cols, re: single(re) };
  }

  /** Runs a job, and frees all that it reserved but the matrix that it made. */
  keeping(job: () => Stored): Stored {
    const { top } = this;
    const { rows, cols, re, im } = job();
    this.top = top;
    const moved = (part: Address): Address => {
      const address = this.reserve(rows * cols);
      this.doubles.copyWithin(address / 8, part / 8, part / 8 + rows * cols);
      return address;
    };
    return { rows, cols, re: moved(re), im: im && moved(im) };
  }
}

/** Runs a job on this thread's arena, and frees what it reserved. Jobs may nest. */
export type WithArena<K extends Kernels> = <T>(job: (arena: Arena<K>) => T) => T;

/** The arena of the kernels in assembly/NAME, which are loaded when first used. */
export function arenaOf<K extends Kernels>(name: string, limit: MemoryLimit): WithArena<K> {
  let shared: Arena<K> | undefined;
  let depth = 0;
  return (job) => {
    shared ??= new Arena(loadKernels(name).module, limit);
    const arena = shared;
    const { top } = arena;
    depth++;
    try {
      return job(arena);
    } finally {
      arena.top = top;
      if (--depth === 0 && arena.doubles.byteLength > KEPT_BYTES) shared = undefined;
    }
  };
}
