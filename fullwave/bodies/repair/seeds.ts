import { DEG } from '../../../core/constants.ts';
import type { Vector3 } from '../../../core/fields/box.ts';
import { between, distance, dot, minus, norm, plus, times, unit } from '../../../core/fields/vectors.ts';
import { areaVector, cornersOf, forEachEdge, meshBox, triangleCount, vertexOf } from '../mesh.ts';
import type { SurfaceMesh } from '../surface.ts';

/** Seeds on a face are this much farther apart than those on a crease, so that a crease becomes a chain of edges. */
export const FACE_SPACING = 1.6;
const CREASE = Math.cos(15 * DEG);
const CORNER = Math.cos(20 * DEG);
const MOST_LINE_SAMPLES = 1e6;
/** Steps that spread points evenly over a square, however many there are. */
const EVEN_STEPS = [0.7548776662466927, 0.5698402909980532];

/** Points, kept in cubic cells. */
export class Seeds {
  readonly points: Vector3[] = [];
  private readonly cells = new Map<number, number[]>();
  private readonly cellM: number;

  constructor(cellM: number) {
    this.cellM = cellM;
  }

  private static key(i: number, j: number, k: number): number {
    return ((i & 1023) << 20) | ((j & 1023) << 10) | (k & 1023);
  }

  /** Calls `visit` for each seed within reach, until it returns true. */
  some(point: Vector3, reachM: number, visit: (seed: number, distanceM: number) => boolean): boolean {
    const { cellM } = this;
    for (let i = Math.floor((point[0] - reachM) / cellM); i * cellM <= point[0] + reachM; i++) {
      for (let j = Math.floor((point[1] - reachM) / cellM); j * cellM <= point[1] + reachM; j++) {
        for (let k = Math.floor((point[2] - reachM) / cellM); k * cellM <= point[2] + reachM; k++) {
          const cell = this.cells.get(Seeds.key(i, j, k));
          if (!cell) continue;
          for (const seed of cell) {
            const distanceM = distance(this.points[seed], point);
            if (distanceM < reachM && visit(seed, distanceM)) return true;
          }
        }
      }
    }
    return false;
  }

  /** Adds the point unless a seed is within `spacingM` of it. */
  offer(point: Vector3, spacingM: number): void {
    if (this.some(point, spacingM, () => true)) return;
    const [i, j, k] = point.map((value) => Math.floor(value / this.cellM));
    const seed = this.points.push(point) - 1;
    if (!this.cells.get(Seeds.key(i, j, k))?.push(seed)) this.cells.set(Seeds.key(i, j, k), [seed]);
  }
}

/** Rims, junctions and creases, by their two vertices. */
function featureEdges(mesh: SurfaceMesh): [number, number][] {
  const edges: [number, number][] = [];
  const { triangles } = mesh;
  forEachEdge(mesh, (from, to, sharing) => {
    if (sharing.length === 2) {
      const [c, d] = sharing.map((i) =>
        vertexOf(mesh, triangles[3 * i] + triangles[3 * i + 1] + triangles[3 * i + 2] - from - to),
      );
      const [a, b] = [vertexOf(mesh, from), vertexOf(mesh, to)];
      if (!(dot(unit(areaVector(a, b, c)), unit(areaVector(b, a, d))) < CREASE)) return;
    }
    edges.push([from, to]);
  });
  return edges;
}

/** The vertices at which feature edges end or turn, the sharpest first. */
function cornersAmong(mesh: SurfaceMesh, edges: readonly (readonly [number, number])[]): Vector3[] {
  const ways = new Map<number, Vector3[]>();
  for (const ends of edges) {
    for (const [here, there] of [ends, [ends[1], ends[0]]]) {
      const way = unit(minus(vertexOf(mesh, there), vertexOf(mesh, here)));
      if (!ways.get(here)?.push(way)) ways.set(here, [way]);
    }
  }
  const box = meshBox(mesh);
  const centre: Vector3 = [(box[0] + box[1]) / 2, (box[2] + box[3]) / 2, (box[4] + box[5]) / 2];
  const corners: { point: Vector3; rank: number }[] = [];
  for (const [vertex, all] of ways) {
    const some = all.slice(0, 12);
    // An edge that no other continues. Where a seam only meets a crease there is one; a true corner has more.
    const ending = some.filter((way) => !some.some((other) => dot(way, other) < -CORNER)).length;
    const point = vertexOf(mesh, vertex);
    if (ending > 1) corners.push({ point, rank: distance(point, centre) });
  }
  return corners.sort((a, b) => b.rank - a.rank).map(({ point }) => point);
}

/**
 * Points on the surface, at least `spacingM` apart through space, so that skins closer than that share them. Corners
 * come first, then creases and rims, then faces.
 */
export function sowSeeds(mesh: SurfaceMesh, spacingM: number): Seeds {
  const faceM = FACE_SPACING * spacingM;
  const seeds = new Seeds(2 * faceM);
  const edges = featureEdges(mesh);
  for (const corner of cornersAmong(mesh, edges)) seeds.offer(corner, spacingM);
  const lengthOf = ([from, to]: readonly number[]): number => distance(vertexOf(mesh, from), vertexOf(mesh, to));
  const stepM = Math.max(spacingM / 4, edges.reduce((sum, edge) => sum + lengthOf(edge), 0) / MOST_LINE_SAMPLES);
  let [drawn, due] = [0, 0];
  const next = (which: number): number => (drawn * EVEN_STEPS[which]) % 1;
  for (const edge of edges) {
    const lengthM = lengthOf(edge);
    // Uneven steps keep any four seeds off one circle.
    for (; due < lengthM; due += stepM * (0.5 + next(0)), drawn++)
      seeds.offer(between(vertexOf(mesh, edge[0]), vertexOf(mesh, edge[1]), due / lengthM), spacingM);
    due -= lengthM;
  }
  due = 0;
  for (let i = 0; i < triangleCount(mesh); i++) {
    const [a, b, c] = cornersOf(mesh, i);
    for (due += (4 * norm(areaVector(a, b, c))) / faceM ** 2; due >= 1; due--, drawn++) {
      const [u, v] = next(0) + next(1) > 1 ? [1 - next(0), 1 - next(1)] : [next(0), next(1)];
      seeds.offer(plus(a, plus(times(minus(b, a), u), times(minus(c, a), v))), faceM);
    }
  }
  return seeds;
}
