// The symmetric factorisation Z = L·Lᵀ by tiles, and its substitutions. Every thread runs the same loop and takes the
// next free task. A tile is summed by one thread in a fixed order, so the numbers do not depend on how many there are.
import { TILE } from './basis.ts';
import { type Equations, tileFiller } from './fill.ts';
import { PLANE, TILE_FLOATS, type Workbench, workbench } from './workbench.ts';

interface Shared {
  readonly module: WebAssembly.Module;
  /** Each row of L's tiles, up to the diagonal. That one holds −L⁻¹. */
  readonly factor: readonly Float32Array[];
  /** The next task, the work done, and the number of finished tiles in each row. */
  readonly counters: Int32Array;
}

/** Some right-hand sides, as the rows of a row of tiles that are cut off after `panels`·8 rows. */
export interface Sides {
  readonly panels: number;
  readonly values: Float32Array;
}

export type Job = Shared & ({ readonly equations: Equations } | { readonly sides: readonly Sides[] });

const NEXT = 0;
export const DONE = 1;
export const COUNTERS = 2;
/** Filling a tile takes as long as about this many products. */
const FILL_WORK = 4;

/** What `DONE` has reached when a matrix of this many rows of tiles is factored. */
export const factorWork = (rows: number): number => (rows * (rows + 1) * (rows - 1 + 3 * FILL_WORK)) / 6;

const tileOf = (row: Float32Array, column: number): Float32Array =>
  row.subarray(column * TILE_FLOATS, (column + 1) * TILE_FLOATS);

function addProduct({ kernels, a, b, products }: Workbench, panels: number): void {
  kernels.addProduct(a.byteOffset, b.byteOffset, products.byteOffset, panels);
}

function subtractProducts({ kernels, c, products }: Workbench, panels: number): void {
  kernels.subtractProducts(c.byteOffset, products.byteOffset, panels);
}

/** Replaces the tile `c` by −c·bᵀ. */
function divide(bench: Workbench, panels: number): void {
  bench.a.set(bench.c);
  bench.c.fill(0);
  addProduct(bench, panels);
  subtractProducts(bench, panels);
}

function factorise({ module, factor, counters }: Shared, equations: Equations): void {
  const bench = workbench(module, equations.table?.length);
  const fill = tileFiller(equations, bench);
  const finished = (row: number, column: number): Float32Array => {
    for (
      let seen = Atomics.load(counters, COUNTERS + row);
      seen <= column;
      seen = Atomics.load(counters, COUNTERS + row)
    ) {
      Atomics.wait(counters, COUNTERS + row, seen);
    }
    return tileOf(factor[row], column);
  };
  const tasks = factor.flatMap((_, column) => factor.slice(column).map((_, below) => [column + below, column]));
  for (let task = Atomics.add(counters, NEXT, 1); task < tasks.length; task = Atomics.add(counters, NEXT, 1)) {
    const [row, column] = tasks[task];
    fill(row, column);
    for (let k = 0; k < column; k++) {
      bench.a.set(finished(row, k));
      bench.b.set(finished(column, k));
      addProduct(bench, TILE / 8);
    }
    subtractProducts(bench, TILE / 8);
    if (row === column) bench.kernels.invertFactor(bench.c.byteOffset, bench.doubles.byteOffset);
    else {
      bench.b.set(finished(column, column));
      divide(bench, TILE / 8);
    }
    tileOf(factor[row], column).set(bench.c);
    Atomics.store(counters, COUNTERS + row, column + 1);
    Atomics.notify(counters, COUNTERS + row);
    Atomics.add(counters, DONE, column + FILL_WORK);
  }
}

function substitute(bench: Workbench, factor: Shared['factor'], { panels, values }: Sides): void {
  const size = 8 * panels * TILE;
  const fetch = (to: Float32Array, block: number): void => {
    for (const part of [0, 1])
      to.set(values.subarray((2 * block + part) * size, (2 * block + part + 1) * size), part * PLANE);
  };
  const spare = bench.doubles.subarray(0, TILE_FLOATS);
  const order = factor.map((_, block) => block);
  for (const backwards of [false, true]) {
    const load = (block: number, other: number): void => {
      if (backwards) {
        spare.set(tileOf(factor[other], block));
        bench.kernels.transpose(spare.byteOffset, bench.b.byteOffset);
      } else bench.b.set(tileOf(factor[block], other));
    };
    for (const [step, block] of order.entries()) {
      fetch(bench.c, block);
      for (const other of order.slice(0, step)) {
        fetch(bench.a, other);
        load(block, other);
        addProduct(bench, panels);
      }
      subtractProducts(bench, panels);
      load(block, block);
      divide(bench, panels);
      for (const part of [0, 1])
        values.set(bench.c.subarray(part * PLANE, part * PLANE + size), (2 * block + part) * size);
    }
    order.reverse();
  }
}

function substituteAll({ module, factor, counters }: Shared, sides: readonly Sides[]): void {
  const bench = workbench(module);
  for (let task = Atomics.add(counters, NEXT, 1); task < sides.length; task = Atomics.add(counters, NEXT, 1)) {
    substitute(bench, factor, sides[task]);
  }
}

/** One thread's part of a job. */
export function work(job: Job): void {
  if ('equations' in job) factorise(job, job.equations);
  else substituteAll(job, job.sides);
}
