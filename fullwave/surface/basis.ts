// Rao–Wilton–Glisson functions. Each carries 1 A across an edge; where n triangles meet, the edge has n − 1 of them.
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { between, cross, minus, norm } from '../../core/fields/vectors.ts';
import { rounded } from '../../core/units.ts';
import type { SurfaceModel } from '../bodies/surface.ts';

/** The functions in a tile of the matrix, as the kernels have it. */
export const TILE = 192;

export interface Basis {
  /** x, y, z of the three corners of each triangle. */
  readonly corners: Float64Array;
  /** For each function, the corner (3·triangle + 0, 1 or 2) from which its current flows and the one to which it flows. */
  readonly halves: Uint32Array;
  readonly count: number;
  /** The function that carries each port's current. */
  readonly ports: readonly number[];
}

interface Crossing {
  readonly from: number;
  readonly to: number;
  readonly middle: Vector3;
}

export const cornerOf = (corners: Float64Array, corner: number): Vector3 => [
  corners[3 * corner],
  corners[3 * corner + 1],
  corners[3 * corner + 2],
];

/** The two other corners of a corner's triangle. */
export const beside = (corner: number): [number, number] => [
  corner - (corner % 3) + ((corner + 1) % 3),
  corner - (corner % 3) + ((corner + 2) % 3),
];

/** In an order in which each tile's functions lie together, and so share most of their triangles. */
function clustered(crossings: Crossing[]): Crossing[] {
  if (crossings.length <= TILE) return crossings;
  const spans = [0, 1, 2].map((axis) => {
    const places = crossings.map(({ middle }) => middle[axis]);
    return places.reduce((a, b) => Math.max(a, b)) - places.reduce((a, b) => Math.min(a, b));
  });
  const axis = spans.indexOf(Math.max(...spans));
  crossings.sort((a, b) => a.middle[axis] - b.middle[axis]);
  const half = TILE * Math.ceil(crossings.length / TILE / 2);
  return clustered(crossings.slice(0, half)).concat(clustered(crossings.slice(half)));
}

function cornersOf({ name, mesh: { vertices, triangles } }: SurfaceModel): Float64Array {
  const corners = Float64Array.from({ length: 3 * triangles.length }, (_, i) => {
    return vertices[3 * triangles[Math.floor(i / 3)] + (i % 3)];
  });
  const seen = new Set<string>();
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => cornerOf(corners, first + i));
    const where = (): string => `${name}: the triangle at (${a.map((part) => rounded(part)).join(', ')})`;
    if (!(norm(cross(minus(b, a), minus(c, a))) > 1e-9 * norm(minus(b, a)) ** 2)) {
      throw new InputError(`${where()} has no area`);
    }
    const key = triangles
      .slice(first, first + 3)
      .sort()
      .join();
    if (seen.has(key)) throw new InputError(`${where()} is there twice`);
    seen.add(key);
  }
  return corners;
}

export function basisOf(model: SurfaceModel): Basis {
  const { name, mesh, ports } = model;
  const corners = cornersOf(model);
  const keyOf = (a: number, b: number): number => Math.min(a, b) * mesh.vertices.length + Math.max(a, b);
  const facing = new Map<number, number[]>();
  for (let corner = 0; corner < mesh.triangles.length; corner++) {
    const [a, b] = beside(corner);
    const key = keyOf(mesh.triangles[a], mesh.triangles[b]);
    facing.set(key, [...(facing.get(key) ?? []), corner]);
  }
  const fed = ports.map(({ edge, triangle }) =>
    facing.get(keyOf(...edge))?.find((corner) => Math.floor(corner / 3) === triangle),
  );
  const crossings = clustered(
    [...facing.values()].flatMap((round) => {
      // A port's triangle is in one function only, so that this function's current is the port's.
      const from = round.find((corner) => !fed.includes(corner)) ?? round[0];
      const [a, b] = beside(from).map((corner) => cornerOf(corners, corner));
      return round.filter((to) => to !== from).map((to) => ({ from, to, middle: between(a, b, 0.5) }));
    }),
  );
  if (crossings.length === 0) throw new InputError(`${name}: no two of its triangles share an edge`);
  const functions = fed.map((corner) => crossings.findIndex(({ to }) => to === corner));
  const stray = functions.findIndex((index, port) => index < 0 || functions.indexOf(index) !== port);
  if (stray >= 0) {
    throw new InputError(`${name}: port ${stray + 1} needs an edge of its own between its triangle and another`);
  }
  const halves = Uint32Array.from(crossings.flatMap(({ from, to }) => [from, to]));
  return { corners, halves, count: crossings.length, ports: functions };
}

/** One part (x, y or z) of the quadrature point that lies by a corner: halfway to it from the triangle's centre. */
export function pointPart(corners: Float64Array, corner: number, axis: number): number {
  const first = 3 * (corner - (corner % 3)) + axis;
  return (corners[first] + corners[first + 3] + corners[first + 6]) / 6 + corners[3 * corner + axis] / 2;
}

/** One part of the moment at such a point, of 1 A that flows from the corner `from` across the opposite edge. */
export function momentPart(corners: Float64Array, from: number, point: number, axis: number): number {
  return (pointPart(corners, point, axis) - corners[3 * from + axis]) / 6;
}
