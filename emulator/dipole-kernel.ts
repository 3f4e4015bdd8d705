import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { PointDipole } from './emitters.ts';
import type { SommerfeldTable } from './floors/sommerfeld.ts';

/** n points or directions as three arrays end to end: every x, every y, every z. */
export type Points = Float64Array;
/** A complex vector at n points as six arrays end to end: Re x, Im x, Re y, Im y, Re z, Im z. */
export type Vectors = Float64Array;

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

/** Feeds the points to the kernel a block at a time, so that its work stays in the first-level cache. */
function sum(
  name: 'nearField' | 'farField' | 'reflectedField',
  dipoles: readonly PointDipole[],
  k: number,
  points: Points,
  field: Vectors,
  table?: SommerfeldTable,
): void {
  if (dipoles.length === 0) return;
  const wasm = kernel();
  const block: number = wasm.BLOCK.value;
  const pointsAt = wasm.firstFreeByte() / 8;
  const fieldAt = pointsAt + 3 * block;
  const dipolesAt = fieldAt + 6 * block;
  const tableAt = dipolesAt + DIPOLE_LENGTH * dipoles.length;
  const lacking = 8 * (tableAt + (table?.values.length ?? 0)) - wasm.memory.buffer.byteLength;
  if (lacking > 0) wasm.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  const heap = new Float64Array(wasm.memory.buffer);
  for (const [i, { kind, position, moment }] of dipoles.entries()) {
    const [x, y, z] = moment;
    heap.set([...position, +(kind === 'magnetic'), x.re, x.im, y.re, y.im, z.re, z.im], dipolesAt + DIPOLE_LENGTH * i);
  }
  if (table) heap.set(table.values, tableAt);
  const shape = table
    ? [8 * tableAt, table.columns, table.rows, table.rhoStepM, table.heightShiftM, table.firstRoot, table.rootStep]
    : [];
  const count = points.length / 3;
  for (let first = 0; first < count; first += block) {
    const size = Math.min(block, count - first);
    const part = (array: Float64Array, i: number) => array.subarray(i * count + first, i * count + first + size);
    for (let i = 0; i < 3; i++) heap.set(part(points, i), pointsAt + i * block);
    for (let i = 0; i < 6; i++) heap.set(part(field, i), fieldAt + i * block);
    wasm[name](8 * dipolesAt, dipoles.length, 8 * pointsAt, size, 8 * fieldAt, k, ...shape);
    for (let i = 0; i < 6; i++) part(field, i).set(heap.subarray(fieldAt + i * block, fieldAt + i * block + size));
  }
}

/** Adds the dipoles' E in free space. */
export function addDipoleField(dipoles: readonly PointDipole[], k: number, points: Points, field: Vectors): void {
  sum('nearField', dipoles, k, points, field);
}

/** Adds a vector whose part across each direction is the dipoles' far field. */
export function addDipolePattern(dipoles: readonly PointDipole[], k: number, units: Points, field: Vectors): void {
  sum('farField', dipoles, k, units, field);
}

/** Adds the E that comes back from a floor at z = 0. */
export function addTabulatedReflection(
  dipoles: readonly PointDipole[],
  k: number,
  table: SommerfeldTable,
  points: Points,
  field: Vectors,
): void {
  sum('reflectedField', dipoles, k, points, field, table);
}
