import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '../errors.ts';

/** A byte offset in the kernels' memory. */
export type Address = number;

/** The bytes of one sample: two complex components. */
export const SAMPLE_BYTES = 32;

/** What core/kernels/assembly/harmonics exports; each is described there. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  fourierPasses(cells: Address, length: number, passes: Address, count: number, factors: Address): void;
  toCells(count: number, samples: Address, cells: Address, slots: Address): void;
  fromCells(count: number, samples: Address, cells: Address, slots: Address): void;
  addToCells(count: number, samples: Address, stride: number, cells: Address, slots: Address, factors: Address): void;
  fromCellsScaled(
    count: number,
    samples: Address,
    stride: number,
    cells: Address,
    slots: Address,
    factors: Address,
    scale: number,
  ): void;
  scaleCells(count: number, from: Address, fromSlots: Address, to: Address, toSlots: Address, factors: Address): void;
  addScaled(count: number, from: Address, to: Address, re: number, im: number): void;
  addReflection(lines: number, rows: number, spectrum: Address, weights: Address): void;
  joinMeridians(steps: number, even: Address, odd: Address, cells: Address, slots: Address): void;
  splitMeridians(steps: number, even: Address, odd: Address, cells: Address, slots: Address, weights: Address): void;
  prepareLegendre(order: number, te: Address, tm: Address, panels: Address, count: number, scratch: Address): void;
  synthesizeOrder(m: number, plusLine: Address, minusLine: Address): void;
  projectOrder(m: number, plusLine: Address, minusLine: Address): void;
}

const PAGE_BYTES = 2 ** 16;
const CACHE_LINE_BYTES = 64;
const LIMIT_BYTES = 2 ** 31;
/** A WebAssembly memory never shrinks, so one that has grown past this is let go after its job. */
const KEPT_BYTES = 2 ** 27;

let compiled: WebAssembly.Module | undefined;

/** The kernels and their memory, handed out like a stack. Plans live outside it, and are copied in for each job. */
export class Workspace {
  readonly kernels: Kernels;
  /** The first free byte. */
  top = CACHE_LINE_BYTES;
  /** The whole memory; `reserve` may replace it. */
  floats: Float64Array;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#dist/harmonics.wasm')));
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
    this.floats = new Float64Array(this.kernels.memory.buffer);
  }

  /** Room that holds whatever an earlier job left there. */
  reserve(bytes: number): Address {
    const address = this.top;
    this.top += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (this.top > this.floats.byteLength) {
      if (this.top > LIMIT_BYTES) {
        throw new InputError(
          'the spherical waves need more than 2 GB on this grid: take a coarser step or a lower order',
        );
      }
      // Growing is slow, and pages that are never touched cost nothing.
      const wanted = Math.min(LIMIT_BYTES, this.top + 2 ** 22);
      this.kernels.memory.grow(Math.ceil((wanted - this.floats.byteLength) / PAGE_BYTES));
      this.floats = new Float64Array(this.kernels.memory.buffer);
    }
    return address;
  }

  put(array: Float64Array | Int32Array): Address {
    const address = this.reserve(array.byteLength);
    if (array instanceof Int32Array) new Int32Array(this.floats.buffer, address, array.length).set(array);
    else this.floats.set(array, address / 8);
    return address;
  }

  /** A window on the memory, good until the next `reserve` or `put`. */
  view(address: Address, bytes: number): Float64Array {
    return this.floats.subarray(address / 8, (address + bytes) / 8);
  }

  clear(address: Address, bytes: number): void {
    this.floats.fill(0, address / 8, (address + bytes) / 8);
  }
}

let shared: Workspace | undefined;

/** Runs a job on this thread's workspace, and frees what it reserved. Jobs may nest. */
export function withWorkspace<T>(job: (space: Workspace) => T): T {
  shared ??= new Workspace();
  const space = shared;
  const { top } = space;
  try {
    return job(space);
  } finally {
    space.top = top;
    if (space.floats.byteLength > KEPT_BYTES) shared = undefined;
  }
}
