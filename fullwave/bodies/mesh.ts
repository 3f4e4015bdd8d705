import type { Box, Vector3 } from '../../core/fields/box.ts';
import { cross, minus, norm } from '../../core/fields/vectors.ts';
import type { SurfaceMesh } from './surface.ts';

export type Triangle = readonly [Vector3, Vector3, Vector3];

export const triangleCount = (mesh: SurfaceMesh): number => mesh.triangles.length / 3;

export function vertexOf({ vertices }: SurfaceMesh, vertex: number): Vector3 {
  return [vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]];
}

export function cornersOf(mesh: SurfaceMesh, triangle: number): Triangle {
  const { triangles } = mesh;
  const at = 3 * triangle;
  return [vertexOf(mesh, triangles[at]), vertexOf(mesh, triangles[at + 1]), vertexOf(mesh, triangles[at + 2])];
}

/** Normal to the triangle, and twice its area long. */
export const areaVector = (a: Vector3, b: Vector3, c: Vector3): Vector3 => cross(minus(b, a), minus(c, a));

export function centroidOf([a, b, c]: Triangle): Vector3 {
  return [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3, (a[2] + b[2] + c[2]) / 3];
}

export function meshArea(mesh: SurfaceMesh): number {
  let area = 0;
  for (let i = 0; i < triangleCount(mesh); i++) area += norm(areaVector(...cornersOf(mesh, i))) / 2;
  return area;
}

/** Triangles picked evenly by area, a large one more than once. */
export function sampleByArea(mesh: SurfaceMesh, count: number): Triangle[] {
  const eachM2 = meshArea(mesh) / count;
  const picked: Triangle[] = [];
  for (let i = 0, due = 0.5; eachM2 > 0 && i < triangleCount(mesh); i++) {
    const corners = cornersOf(mesh, i);
    for (due += norm(areaVector(...corners)) / 2 / eachM2; due >= 1; due--) picked.push(corners);
  }
  return picked;
}

/** The box round the vertices, raised by `wheelsZ`. */
export function meshBox({ vertices }: SurfaceMesh, wheelsZ = 0): Box {
  const box: [...Box] = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];
  for (let at = 0; at < vertices.length; at++) {
    const side = 2 * (at % 3);
    const value = vertices[at] + (side === 4 ? wheelsZ : 0);
    box[side] = Math.min(box[side], value);
    box[side + 1] = Math.max(box[side + 1], value);
  }
  return box;
}

export const sizeOf = (box: Box): Vector3 => [box[1] - box[0], box[3] - box[2], box[5] - box[4]];

export function mapVertices(mesh: SurfaceMesh, map: (point: Vector3) => Vector3): SurfaceMesh {
  const vertices = new Float64Array(mesh.vertices.length);
  for (let i = 0; 3 * i < vertices.length; i++) vertices.set(map(vertexOf(mesh, i)), 3 * i);
  return { vertices, triangles: mesh.triangles };
}

/** These triangles of the mesh's vertices, without the vertices that they do not use. */
export function withTriangles({ vertices }: Pick<SurfaceMesh, 'vertices'>, corners: ArrayLike<number>): SurfaceMesh {
  const renumbered = new Int32Array(vertices.length / 3).fill(-1);
  const kept = new Float64Array(Math.min(vertices.length, 3 * corners.length));
  const triangles = new Uint32Array(corners.length);
  let count = 0;
  for (let at = 0; at < corners.length; at++) {
    const old = corners[at];
    if (renumbered[old] < 0) {
      for (let axis = 0; axis < 3; axis++) kept[3 * count + axis] = vertices[3 * old + axis];
      renumbered[old] = count++;
    }
    triangles[at] = renumbered[old];
  }
  return { vertices: kept.slice(0, 3 * count), triangles };
}

/** Calls `visit` once for each edge, with its two vertices and the triangles that share it. */
export function forEachEdge(
  { vertices, triangles }: SurfaceMesh,
  visit: (from: number, to: number, sharing: readonly number[]) => void,
): void {
  const next = (corner: number): number => triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
  const firstSide = new Int32Array(vertices.length / 3).fill(-1);
  const laterSide = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const low = Math.min(triangles[side], next(side));
    laterSide[side] = firstSide[low];
    firstSide[low] = side;
  }
  const sharing = new Map<number, number[]>();
  for (let from = 0; from < firstSide.length; from++) {
    for (let side = firstSide[from]; side >= 0; side = laterSide[side]) {
      const [to, triangle] = [Math.max(triangles[side], next(side)), Math.floor(side / 3)];
      if (!sharing.get(to)?.push(triangle)) sharing.set(to, [triangle]);
    }
    for (const [to, list] of sharing) visit(from, to, list);
    sharing.clear();
  }
}

/** An edge that n triangles share carries n − 1 currents. */
export function unknownCount(mesh: SurfaceMesh): number {
  let count = 0;
  forEachEdge(mesh, (_from, _to, sharing) => {
    count += sharing.length - 1;
  });
  return count;
}

/** For each triangle, the lowest-numbered triangle that current can reach from it. */
export function pieceOfEach(mesh: SurfaceMesh): Int32Array {
  const parent = Int32Array.from({ length: triangleCount(mesh) }, (_, i) => i);
  const root = (start: number): number => {
    let at = start;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  };
  forEachEdge(mesh, (_from, _to, sharing) => {
    for (const triangle of sharing) {
      const [a, b] = [root(sharing[0]), root(triangle)];
      parent[Math.max(a, b)] = Math.min(a, b);
    }
  });
  return parent.map((_, i) => root(i));
}
