import type { Box, Vector3 } from '../../core/fields/box.ts';
import type { Triangle } from '../../fullwave/bodies/mesh.ts';

/** The twelve triangles of a box. */
export function boxTriangles([x0, x1, y0, y1, z0, z1]: Box): Vector3[][] {
  const corner = (i: number): Vector3 => [i & 1 ? x1 : x0, i & 2 ? y1 : y0, i & 4 ? z1 : z0];
  const faces = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  return faces.flatMap(([a, b, c, d]) => [[a, b, c].map(corner), [a, c, d].map(corner)]);
}

export function textStl(triangles: readonly Triangle[]) {
  const facet = (corners: Triangle) =>
    ` facet normal 0 0 0\n  outer loop\n${corners.map((corner) => `   vertex ${corner.join(' ')}\n`).join('')}  endloop\n endfacet\n`;
  return `solid car\n${triangles.map(facet).join('')}endsolid car\n`;
}

export function binaryStl(triangles: readonly Triangle[]) {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write('solid, as many programs begin a binary file too');
  bytes.writeUInt32LE(triangles.length, 80);
  for (const [i, corners] of triangles.entries()) {
    for (const [j, value] of corners.flat().entries()) bytes.writeFloatLE(value, 96 + 50 * i + 4 * j);
  }
  return bytes;
}
