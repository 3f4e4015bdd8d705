import type { Box, Vector3 } from '../fields/box.ts';

/** Points at the middles of equal cells that fill a box, which may be flat. The last axis runs fastest. */
export interface Lattice {
  readonly box: Box;
  readonly counts: Vector3;
}

/** One side of a box. */
export interface Side extends Lattice {
  /** The axis of its normal, and whether that points up (+1) or down (−1) the axis. */
  readonly axis: number;
  readonly sign: number;
  /** Of each cell. */
  readonly cellM2: number;
}

export const pointCount = ({ counts }: Lattice): number => counts[0] * counts[1] * counts[2];

export const stepOf = ({ box, counts }: Lattice, axis: number): number =>
  (box[2 * axis + 1] - box[2 * axis]) / counts[axis];

export const indicesOf = ({ counts: [, ny, nz] }: Lattice, point: number): Vector3 => [
  Math.floor(point / (ny * nz)),
  Math.floor(point / nz) % ny,
  point % nz,
];

/** Indices may be fractions. */
export function placeOf(lattice: Lattice, indices: readonly number[]): Vector3 {
  const at = (axis: number): number => lattice.box[2 * axis] + (indices[axis] + 0.5) * stepOf(lattice, axis);
  return [at(0), at(1), at(2)];
}

/** With an even number of cells along each axis on which the box has a length. */
export function latticeIn(box: Box, spacingM: number): Lattice {
  const count = (axis: number): number => 2 * Math.ceil((box[2 * axis + 1] - box[2 * axis]) / spacingM / 2) || 1;
  return { box, counts: [count(0), count(1), count(2)] };
}

export const grownBox = (box: Box, marginM: number): Box =>
  box.map((side, i) => side + (i % 2 ? marginM : -marginM)) as unknown as Box;

/** In the box's own order: x0, x1, y0, y1, z0, z1. */
export function sidesOf(box: Box, spacingM: number): Side[] {
  return box.map((place, i) => {
    const axis = i >> 1;
    const flat = latticeIn(box.map((side, j) => (j >> 1 === axis ? place : side)) as unknown as Box, spacingM);
    return { ...flat, axis, sign: i % 2 ? 1 : -1, cellM2: stepOf(flat, (axis + 1) % 3) * stepOf(flat, (axis + 2) % 3) };
  });
}
