import { withTriangles } from '../mesh.ts';
import type { SurfaceMesh } from '../surface.ts';

/** Single precision holds a vehicle's coordinates to a tenth of this. */
const SAME_POINT_M = 1e-5;

/** Makes vertices in the same place one, and leaves out triangles that then have a vertex twice. */
export function weld({ vertices, triangles }: SurfaceMesh): SurfaceMesh {
  const cells = Int32Array.from(vertices, (value) => Math.round(value / SAME_POINT_M + 0.137));
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(vertices.length + 1))).fill(-1);
  const first = new Int32Array(vertices.length / 3);
  for (let vertex = 0; vertex < first.length; vertex++) {
    const [x, y, z] = [cells[3 * vertex], cells[3 * vertex + 1], cells[3 * vertex + 2]];
    const mixed = Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791);
    for (let slot = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 7; ; slot++) {
      const at = slot & (slots.length - 1);
      if (slots[at] < 0) slots[at] = vertex;
      const held = slots[at];
      first[vertex] = held;
      if (cells[3 * held] === x && cells[3 * held + 1] === y && cells[3 * held + 2] === z) break;
    }
  }
  const corners: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [first[triangles[at]], first[triangles[at + 1]], first[triangles[at + 2]]];
    if (a !== b && b !== c && a !== c) corners.push(a, b, c);
  }
  return withTriangles({ vertices }, corners);
}
