// The restricted Delaunay triangulation of seeds on a surface: three seeds make a triangle wherever a point of the
// surface is nearest to all three. It asks nothing of how the drawing's triangles are joined, so seams, overlaps,
// slivers and doubled skins that are finer than the seeds' spacing leave no trace.
import type { Vector3 } from '../../../core/fields/box.ts';
import { between, dot, minus } from '../../../core/fields/vectors.ts';
import { cornersOf, triangleCount, vertexOf } from '../mesh.ts';
import { EditableMesh } from '../meshing/editable.ts';
import type { SurfaceMesh } from '../surface.ts';
import { FACE_SPACING, type Seeds, sowSeeds } from './seeds.ts';

/** A corner of a polygon, and the seed whose bisector carries the side that starts there; −1 for the triangle's own. */
interface Corner {
  readonly point: Vector3;
  readonly side: number;
}

/** The part of the polygon that is nearer to `own` than to the seed `other`. */
function clipped(
  polygon: readonly Corner[],
  own: Vector3,
  points: readonly Vector3[],
  other: number,
): readonly Corner[] {
  const towards = minus(points[other], own);
  const limit = dot(own, towards) + dot(towards, towards) / 2;
  if (polygon.every(({ point }) => dot(point, towards) <= limit)) return polygon;
  const kept: Corner[] = [];
  for (let i = 0; i < polygon.length; i++) {
    const here = polygon[i];
    const next = polygon[(i + 1) % polygon.length].point;
    const from = dot(here.point, towards) - limit;
    const to = dot(next, towards) - limit;
    if (from <= 0) kept.push(here);
    if (from <= 0 !== to <= 0)
      kept.push({ point: between(here.point, next, from / (from - to)), side: from <= 0 ? other : here.side });
  }
  return kept;
}

function byDistance(seeds: Seeds, point: Vector3, reachM: number): number[] {
  const found: [number, number][] = [];
  seeds.some(point, reachM, (seed, distanceM) => found.push([seed, distanceM]) < 0);
  return found.sort((a, b) => a[1] - b[1]).map(([seed]) => seed);
}

/** One sheet of triangles with edges of about `spacingM` through a drawing's triangles. */
export function resample(drawn: SurfaceMesh, spacingM: number): EditableMesh {
  const faceM = FACE_SPACING * spacingM;
  const seeds = sowSeeds(drawn, spacingM);
  const vertices = new Int32Array(drawn.vertices.length / 3);
  for (let vertex = 0; vertex < vertices.length; vertex++) seeds.offer(vertexOf(drawn, vertex), faceM);
  const nearest = vertices.map((_, vertex) => byDistance(seeds, vertexOf(drawn, vertex), faceM)[0]);
  const { points } = seeds;
  const rivals = points.map((point) => byDistance(seeds, point, 3 * faceM).slice(1));
  const mesh = new EditableMesh({ vertices: Float64Array.from(points.flat()), triangles: new Uint32Array() });
  const reached = new Int32Array(points.length).fill(-1);
  for (let i = 0; i < triangleCount(drawn); i++) {
    const [first, second, third] = [0, 1, 2].map((k) => nearest[drawn.triangles[3 * i + k]]);
    if (first === second && first === third) continue;
    const whole = cornersOf(drawn, i).map((point) => ({ point, side: -1 }));
    reached[first] = i;
    const waiting = [first];
    for (const seed of waiting) {
      let cell: readonly Corner[] = whole;
      for (const rival of rivals[seed]) cell = clipped(cell, points[seed], points, rival);
      for (let k = 0; k < cell.length; k++) {
        const [side, next] = [cell[k].side, cell[(k + 1) % cell.length].side];
        if (side < 0) continue;
        if (next >= 0) mesh.add([seed, side, next]);
        if (reached[side] !== i) waiting.push(side);
        reached[side] = i;
      }
    }
  }
  return mesh;
}
