import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { PointDipole } from './emitters.ts';
import type { SommerfeldTable } from './floors/sommerfeld.ts';

/** n points or directions as three arrays end to end: every x, every y, every z. */
export type Points = Float64Array;
/** A complex vector at n points as six arrays end to end: Re x, Im x, Re y, Im y, Re z, Im z. */
export type Vectors = Float64Array;

/** Adds a vector at each point to `field`. */
export type Radiator = (points: Points, field: Vectors) => void;

interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly BLOCK: WebAssembly.Global;
  firstFreeByte(): number;
  nearField(...addressesAndSizes: number[]): void;
  farField(...addressesAndSizes: number[]): void;
  reflectedField(...addressesAndSizes: number[]): void;
}

const DIPOLE_LENGTH = 10;
const PAGE_BYTES = 65_536;
let loaded: Kernel | undefined;

function kernel(): Kernel {
  loaded ??= new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#dist/dipoles.wasm'))),
  ).exports as unknown as Kernel;
  return loaded;
}

type KernelName = 'nearField' | 'farField' | 'reflectedField';

/** Feeds the points to the kernel a block at a time, so that its work stays in the first-level cache. */
function sum(
  name: KernelName,
  dipoles: Float64Array,
  k: number,
  points: Points,
  field: Vectors,
  table?: SommerfeldTable,
): void {
  const wasm = kernel();
  const block: number = wasm.BLOCK.value;
  const blockAt = wasm.firstFreeByte() / 8;
  const pointsAt = blockAt + 9 * block;
  const fieldAt = pointsAt + points.length;
  const dipolesAt = fieldAt + field.length;
  const tableAt = 2 * Math.ceil((dipolesAt + dipoles.length) / 2);
  const lacking = 8 * (tableAt + (table?.values.length ?? 0)) - wasm.memory.buffer.byteLength;
  if (lacking > 0) wasm.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  const heap = new Float64Array(wasm.memory.buffer);
  heap.set(points, pointsAt);
  heap.set(field, fieldAt);
  heap.set(dipoles, dipolesAt);
  if (table) heap.set(table.values, tableAt);
  const shape = table
    ? [8 * tableAt, table.columns, table.rows, table.rhoStepM, table.heightShiftM, table.firstRoot, table.rootStep]
    : [];
  const count = points.length / 3;
  const dipoleCount = dipoles.length / DIPOLE_LENGTH;
  for (let first = 0; first < count; first += block) {
    const size = Math.min(block, count - first);
    // The three arrays of the points and the six of the field follow each other, here and in the block.
    for (let i = 0, at = pointsAt + first; i < 9; i++, at += count) heap.copyWithin(blockAt + i * block, at, at + size);
    wasm[name](8 * dipolesAt, dipoleCount, 8 * blockAt, size, 8 * (blockAt + 3 * block), k, ...shape);
    for (let i = 3, at = blockAt + 3 * block; i < 9; i++, at += block) {
      heap.copyWithin(pointsAt + i * count + first, at, at + size);
    }
  }
  field.set(heap.subarray(fieldAt, fieldAt + field.length));
}

function radiatorOf(name: KernelName, dipoles: readonly PointDipole[], k: number, table?: SommerfeldTable): Radiator {
  if (dipoles.length === 0) return () => {};
  const packed = new Float64Array(DIPOLE_LENGTH * dipoles.length);
  for (const [i, { kind, position, moment }] of dipoles.entries()) {
    const [x, y, z] = moment;
    packed.set([...position, +(kind === 'magnetic'), x.re, x.im, y.re, y.im, z.re, z.im], DIPOLE_LENGTH * i);
  }
  return (points, field) => sum(name, packed, k, points, field, table);
}

/** The dipoles' E in free space. */
export function dipoleField(dipoles: readonly PointDipole[], k: number): Radiator {
  return radiatorOf('nearField', dipoles, k);
}

/** A vector whose part across each direction is the dipoles' far field. */
export function dipolePattern(dipoles: readonly PointDipole[], k: number): Radiator {
  return radiatorOf('farField', dipoles, k);
}

/** The E that comes back from a floor at z = 0. */
export function tabulatedReflection(dipoles: readonly PointDipole[], k: number, table: SommerfeldTable): Radiator {
  return radiatorOf('reflectedField', dipoles, k, table);
}
