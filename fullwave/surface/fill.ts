// The electric-field equation, tested with its own functions. The matrix is held divided by j·Z0/4π.
import { TILE } from './basis.ts';
import { type Block, blockOf } from './blocks.ts';
import { nearestNode } from './ground-table.ts';
import { addImageRemainder, addNear } from './near.ts';
import { entry, PLANE, type Workbench } from './workbench.ts';

/** All that sets the matrix. */
export interface Equations {
  /** In radians. */
  readonly corners: Float64Array;
  readonly halves: Uint32Array;
  /** What stands in series with a function, in the matrix's unit. */
  readonly loads: readonly { readonly index: number; readonly re: number; readonly im: number }[];
  /** Absent in free space. */
  readonly table?: Float32Array;
}

function addImage(a: Float64Array, b: Float64Array, table: Float32Array, pair: Float64Array): void {
  const image = b.map((part, i) => (i % 3 === 2 ? -part : part));
  const [dx, dy, dz] = [0, 1, 2].map(
    (i) => (a[i] + a[i + 3] + a[i + 6] - (image[i] + image[i + 3] + image[i + 6])) / 3,
  );
  const node = nearestNode(table, Math.hypot(dx, dy), dz);
  // The image's upright current is turned over, and the potential is for the triangle's own.
  addImageRemainder(a, image, [node[0], -node[1], node[2]], pair);
  addImageRemainder(a, image, [node[4], -node[5], node[6]], pair.subarray(9));
}

/** Gives what fills the workbench's tile `c` with the tile at a row and column. */
export function tileFiller(equations: Equations, bench: Workbench): (row: number, column: number) => void {
  const { corners, halves, loads, table } = equations;
  const { kernels, c } = bench;
  if (table) bench.table.set(table);
  const blocks = Array.from({ length: Math.ceil(halves.length / 2 / TILE) }, (_, i) => blockOf(corners, halves, i));
  const close = new Uint32Array(bench.close.buffer, bench.close.byteOffset, bench.close.length);
  const pair = new Float64Array(18);
  const triangleOf = ({ triangles }: Block, local: number): Float64Array =>
    corners.subarray(9 * triangles[local], 9 * triangles[local] + 9);

  const addClose = (rows: Block, columns: Block, code: number): void => {
    const [i, j] = [code >>> 16, (code & 0xffff) >> 2];
    const [a, b] = [triangleOf(rows, i), triangleOf(columns, j)];
    pair.fill(0);
    if (code & 1) addNear(a, b, pair);
    if (code & 2 && table) addImage(a, b, table, pair);
    for (const seen of rows.uses[i]) {
      for (const fed of columns.uses[j]) {
        const at = entry(seen.index, fed.index);
        c[at] += seen.sign * fed.sign * pair[3 * seen.corner + fed.corner];
        c[at + PLANE] += seen.sign * fed.sign * pair[9 + 3 * seen.corner + fed.corner];
      }
    }
  };

  return (row, column) => {
    bench.rows.set(blocks[row].floats);
    bench.columns.set(blocks[column].floats);
    const places = [c, bench.rows, bench.columns].map(({ byteOffset }) => byteOffset);
    const count = kernels.fillTile(...places, table ? bench.table.byteOffset : 0, close.byteOffset);
    for (let i = 0; i < count; i++) addClose(blocks[row], blocks[column], close[i]);
    if (row !== column) return;
    for (const { index, re, im } of loads.filter((load) => Math.floor(load.index / TILE) === row)) {
      c[entry(index % TILE, index % TILE)] += re;
      c[entry(index % TILE, index % TILE) + PLANE] += im;
    }
    // The last tile is filled up with unknowns that touch no other.
    for (let i = halves.length / 2 - TILE * row; i < TILE; i++) c[entry(i, i)] = 1;
  };
}
