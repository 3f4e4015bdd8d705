import type { Vector3 } from '../../../core/fields/box.ts';
import { between, cross, distance, dot, minus, norm, plus, times, unit } from '../../../core/fields/vectors.ts';
import {
  areaVector,
  centroidOf,
  cornersOf,
  meshBox,
  sampleByArea,
  type Triangle,
  triangleCount,
  vertexOf,
} from '../mesh.ts';
import type { NearestFinder } from '../meshing/nearest.ts';
import { weld } from '../meshing/weld.ts';
import type { SurfaceMesh } from '../surface.ts';

/** In spacings. Resampling makes one sheet of skins that are closer than the first, and two of those past the second. */
const [THINNEST, THICKEST] = [0.25, 2.2];
/** The cosine of the largest angle between two skins. */
const PARALLEL = 0.9;
/** With less than this share of the area under another skin, the drawing is left as it is. */
const LEAST_SHARE = 0.02;
const PROBES = 400;

/** Halves edges until none is longer than `longestM`. Triangles that were joined stay so. */
function subdivided(mesh: SurfaceMesh, longestM: number): SurfaceMesh {
  const values: number[] = [];
  const cut = (corners: Triangle): void => {
    const sides = [0, 1, 2].map((k) => distance(corners[k], corners[(k + 1) % 3]));
    const longest = Math.max(...sides);
    const [a, b, c] = [0, 1, 2].map((k) => corners[(sides.indexOf(longest) + k) % 3]);
    if (longest <= longestM) values.push(...a, ...b, ...c);
    // A hair covers nothing that its neighbours do not.
    else if (norm(areaVector(a, b, c)) > 0.003 * longest * longestM) {
      cut([a, between(a, b, 0.5), c]);
      cut([between(a, b, 0.5), b, c]);
    }
  };
  for (let i = 0; i < triangleCount(mesh); i++) cut(cornersOf(mesh, i));
  return weld({ vertices: Float64Array.from(values), triangles: new Uint32Array(values.length / 3).map((_, i) => i) });
}

/** Presses inner skins onto the outer ones that they run along. What is joined to them follows, and so stays joined. */
export function pressSkins(drawn: SurfaceMesh, nearest: NearestFinder, spacingM: number): SurfaceMesh {
  const box = meshBox(drawn);
  const centre: Vector3 = [(box[0] + box[1]) / 2, (box[2] + box[3]) / 2, (box[4] + box[5]) / 2];
  const normals = Array.from({ length: triangleCount(drawn) }, (_, i) => unit(areaVector(...cornersOf(drawn, i))));

  /** The walls of a tube are not skins: pressed together both ways, they would leave a line. */
  const isBroad = (point: Vector3, normal: Vector3): boolean => {
    const u = unit(cross(normal, Math.abs(normal[2]) < 0.7 ? [0, 0, 1] : [1, 0, 0]));
    const v = cross(normal, u);
    const reaches = (way: Vector3): boolean =>
      [1, -1].some(
        (sign) => nearest(plus(point, times(unit(way), sign * THICKEST * spacingM)), spacingM / 3).triangle >= 0,
      );
    return [u, v, plus(u, v), minus(u, v)].every(reaches);
  };
  /** How far out along the normal the next skin is; 0 if there is none. */
  const depth = (point: Vector3, out: Vector3): number => {
    const planeAt = (i: number): number =>
      dot(minus(vertexOf(drawn, drawn.triangles[3 * i]), point), normals[i]) / dot(out, normals[i]);
    const isOver = (i: number): boolean =>
      Math.abs(dot(normals[i], out)) > PARALLEL && planeAt(i) > THINNEST * spacingM;
    const found = nearest(point, THICKEST * spacingM, isOver);
    const aside = norm(cross(minus(found.point, point), out));
    const isSkin =
      found.triangle >= 0 && aside < 0.5 * found.distanceM && isBroad(found.point, normals[found.triangle]);
    return isSkin ? dot(minus(found.point, point), out) : 0;
  };
  const outwards = (corners: Triangle): Vector3 => {
    const normal = unit(areaVector(...corners));
    return dot(normal, minus(corners[0], centre)) < 0 ? times(normal, -1) : normal;
  };

  const hidden = sampleByArea(drawn, PROBES).filter((corners) => depth(centroidOf(corners), outwards(corners)) > 0);
  if (hidden.length < LEAST_SHARE * PROBES) return drawn;

  const fine = subdivided(drawn, 6 * spacingM);
  const vertices = fine.vertices.slice();
  const tried: Vector3[][] = [];
  for (let i = 0; i < triangleCount(fine); i++) {
    const out = outwards(cornersOf(fine, i));
    if (Number.isNaN(out[0])) continue;
    for (const vertex of fine.triangles.subarray(3 * i, 3 * i + 3)) {
      tried[vertex] ??= [];
      if (tried[vertex].some((earlier) => Math.abs(dot(earlier, out)) > PARALLEL)) continue;
      tried[vertex].push(out);
      const point = vertexOf({ ...fine, vertices }, vertex);
      vertices.set(plus(point, times(out, depth(point, out))), 3 * vertex);
    }
  }
  return { vertices, triangles: fine.triangles };
}
