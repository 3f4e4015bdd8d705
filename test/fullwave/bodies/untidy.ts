// What CAD programs do to a body on its way to a file.

import type { Vector3 } from '../../../core/fields/box.ts';
import { between, distance, dot, minus, norm, plus, times, unit } from '../../../core/fields/vectors.ts';
import { seededRandom } from '../../../core/random.ts';
import {
  areaVector,
  centroidOf,
  cornersOf,
  forEachEdge,
  meshBox,
  type Triangle,
  triangleCount,
} from '../../../fullwave/bodies/mesh.ts';
import { nearestFinder } from '../../../fullwave/bodies/meshing/nearest.ts';
import type { SurfaceMesh } from '../../../fullwave/bodies/surface.ts';

export interface Untidiness {
  /** About how many triangles in all. Each triangle is cut on its own, which leaves T-junctions and slivers. */
  readonly triangles?: number;
  /** Each panel is moved by up to this along each axis, which opens gaps and makes overlaps. */
  readonly gapM?: number;
  /** Between the two skins of each panel; 0 for one skin. */
  readonly thicknessM?: number;
  /** Small loose parts. */
  readonly bolts?: number;
  readonly seed?: number;
}

export const trianglesOf = (mesh: SurfaceMesh): Triangle[] =>
  Array.from({ length: triangleCount(mesh) }, (_, i) => cornersOf(mesh, i));

/** The panel of each triangle: flat stretches, cut across about every metre. */
function panelsOf(mesh: SurfaceMesh, all: readonly Triangle[]): number[] {
  const panel = all.map((_, i) => i);
  const root = (i: number): number => (panel[i] === i ? i : root(panel[i]));
  const [normal, slice] = [
    all.map((each) => unit(areaVector(...each))),
    all.map((each) => Math.floor(centroidOf(each)[0])),
  ];
  forEachEdge(mesh, (_from, _to, [a, b = a]) => {
    if (Math.abs(dot(normal[a], normal[b])) > 0.999 && slice[a] === slice[b])
      panel[Math.max(root(a), root(b))] = Math.min(root(a), root(b));
  });
  return panel.map((_, i) => root(i));
}

/** The same body in loose, doubled panels of unequal triangles that turn either way, in metres. */
export function untidy(mesh: SurfaceMesh, options: Untidiness = {}): Triangle[] {
  const { triangles = 20_000, gapM = 0.002, thicknessM = 0.002, bolts = 20, seed = 1 } = options;
  const random = seededRandom(seed).uniform;
  const within = (reach: number): Vector3 => [
    reach * (2 * random() - 1),
    reach * (2 * random() - 1),
    reach * (2 * random() - 1),
  ];
  const all = trianglesOf(mesh);
  const [panels, shifts] = [panelsOf(mesh, all), all.map(() => within(gapM))];
  const skins = thicknessM > 0 ? [0, thicknessM] : [0];
  const box = meshBox(mesh);
  const centre: Vector3 = [(box[0] + box[1]) / 2, (box[2] + box[3]) / 2, (box[4] + box[5]) / 2];
  const eachArea = (skins.length * all.reduce((sum, each) => sum + norm(areaVector(...each)), 0)) / triangles;
  const result: Triangle[] = [];
  const cut = (triangle: Triangle, count: number): void => {
    if (count < 1.5) {
      result.push(random() < 0.3 ? [triangle[0], triangle[2], triangle[1]] : triangle);
      return;
    }
    const sides = [0, 1, 2].map((k) => distance(triangle[k], triangle[(k + 1) % 3]));
    const first = random() < 0.3 ? Math.floor(3 * random()) : sides.indexOf(Math.max(...sides));
    const [a, b, c] = [0, 1, 2].map((k) => triangle[(first + k) % 3]);
    const share = random() < 0.05 ? 0.001 : 0.3 + 0.4 * random();
    cut([a, between(a, b, share), c], count * share);
    cut([between(a, b, share), b, c], count * (1 - share));
  };
  for (const [i, triangle] of all.entries()) {
    const normal = unit(areaVector(...all[panels[i]]));
    const inwards = times(normal, dot(normal, minus(centre, all[panels[i]][0])) < 0 ? -1 : 1);
    for (const depth of skins) {
      const [a, b, c] = triangle.map((corner) => plus(plus(corner, shifts[panels[i]]), times(inwards, depth)));
      cut([a, b, c], norm(areaVector(a, b, c)) / eachArea);
    }
  }
  for (let i = 0; i < bolts; i++) {
    const at = between(centroidOf(all[Math.floor(random() * all.length)]), centre, 0.3 * random());
    const [a, b, c, d] = [0, 1, 2, 3].map(() => plus(at, within(0.02)));
    result.push([a, b, c], [a, b, d], [a, c, d], [b, c, d], [a, a, b]);
  }
  return [...result, ...result.slice(0, 10)];
}

/** In millimetres with y up and the nose towards −z: `--body-unit mm --body-up=y --body-nose=-z`. */
export const inCadAxes = (triangles: readonly Triangle[]): Triangle[] =>
  triangles.map((triangle) => triangle.map(([x, y, z]) => [-1e3 * y, 1e3 * z, -1e3 * x]) as unknown as Triangle);

export const CAD_AXES = { unit: 1e-3, up: 'y', nose: '-z' } as const;

/** The farthest that a corner or a centroid of `from` is from `to`. */
export function farthest(from: SurfaceMesh, to: SurfaceMesh): number {
  const nearest = nearestFinder(to);
  const points = trianglesOf(from).flatMap((corners) => [centroidOf(corners), ...corners]);
  return points.reduce((most, point) => Math.max(most, nearest(point).distanceM), 0);
}
