// The functions of one row or column of tiles, as the kernel that fills a tile reads them.
import { distance } from '../../core/fields/vectors.ts';
import { cornerOf, momentPart, pointPart, TILE } from './basis.ts';

/** Triangles are near each other within this many times the sum of their radii. */
const NEAR = 1.5;

const HALVES = 4;
const POINTS = HALVES + 2 * TILE;
const SPHERES = POINTS + 18 * TILE;
const MOMENTS = SPHERES + 8 * TILE;
export const BLOCK_FLOATS: number = MOMENTS + 72 * TILE;

export interface Block {
  readonly floats: Float32Array;
  /** The mesh's triangles that it touches. */
  readonly triangles: readonly number[];
  /** For each of those, its half functions: the function within the block, the corner and the sign. */
  readonly uses: readonly (readonly { readonly index: number; readonly corner: number; readonly sign: number }[])[];
}

/** `corners` are in radians. */
export function blockOf(corners: Float64Array, allHalves: Uint32Array, block: number): Block {
  const halves = Array.from(allHalves.subarray(2 * TILE * block, 2 * TILE * (block + 1)));
  const triangles = [...new Set(halves.map((corner) => Math.floor(corner / 3)))];
  const uses = triangles.map((): Block['uses'][number][number][] => []);
  const floats = new Float32Array(BLOCK_FLOATS);
  floats.set([triangles.length, halves.length / 2]);
  for (const [i, corner] of halves.entries()) {
    const local = triangles.indexOf(Math.floor(corner / 3));
    floats[HALVES + i] = 3 * local + (corner % 3);
    uses[local].push({ index: i >> 1, corner: corner % 3, sign: i & 1 ? -1 : 1 });
  }
  for (const [local, triangle] of triangles.entries()) {
    const own = [0, 1, 2].map((i) => cornerOf(corners, 3 * triangle + i));
    const [x, y, z] = [0, 1, 2].map((axis) => (own[0][axis] + own[1][axis] + own[2][axis]) / 3);
    floats.set([x, y, z, NEAR * Math.max(...own.map((corner) => distance(corner, [x, y, z])))], SPHERES + 4 * local);
    for (let point = 0; point < 3; point++) {
      for (let axis = 0; axis < 3; axis++) {
        floats[POINTS + 6 * TILE * axis + 3 * local + point] = pointPart(corners, 3 * triangle + point, axis);
        for (let from = 0; from < 3; from++) {
          const at = MOMENTS + 36 * local + 12 * from + 4 * point;
          floats[at + axis] = momentPart(corners, 3 * triangle + from, 3 * triangle + point, axis);
          floats[at + 3] = 1 / 3;
        }
      }
    }
  }
  return { floats, triangles, uses };
}
