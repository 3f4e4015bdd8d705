import type { Vector3 } from '../../../core/fields/box.ts';
import { between, distance, dot, minus } from '../../../core/fields/vectors.ts';
import { triangleCount, vertexOf } from '../mesh.ts';
import type { SurfaceMesh } from '../surface.ts';

export function nearestOnSegment(point: Vector3, a: Vector3, b: Vector3): Vector3 {
  const along = minus(b, a);
  return between(a, b, Math.max(0, Math.min(1, dot(minus(point, a), along) / dot(along, along) || 0)));
}

export function nearestOnTriangle(point: Vector3, a: Vector3, b: Vector3, c: Vector3): Vector3 {
  const u = minus(b, a);
  const v = minus(c, a);
  const w = minus(point, a);
  const uu = dot(u, u);
  const uv = dot(u, v);
  const vv = dot(v, v);
  const determinant = uu * vv - uv * uv;
  const flat = !(determinant > 1e-14 * uu * vv);
  const s = (vv * dot(w, u) - uv * dot(w, v)) / determinant;
  const t = (uu * dot(w, v) - uv * dot(w, u)) / determinant;
  if (!flat && s >= 0 && t >= 0 && s + t <= 1)
    return [a[0] + s * u[0] + t * v[0], a[1] + s * u[1] + t * v[1], a[2] + s * u[2] + t * v[2]];
  const nearer = (p: Vector3, q: Vector3): Vector3 => (distance(p, point) <= distance(q, point) ? p : q);
  let best = a;
  if (flat || t < 0) best = nearestOnSegment(point, a, b);
  if (flat || s < 0) best = nearer(best, nearestOnSegment(point, a, c));
  if (flat || s + t > 1) best = nearer(best, nearestOnSegment(point, b, c));
  return best;
}

export interface Nearest {
  readonly point: Vector3;
  readonly distanceM: number;
  /** −1 when none is within reach. */
  readonly triangle: number;
}

interface Node {
  /** The low corner of its box, then the high one. */
  readonly bounds: readonly number[];
  readonly triangles: readonly number[];
  readonly halves?: readonly [Node, Node];
}

const LEAF_TRIANGLES = 4;

function gapTo({ bounds }: Node, point: Vector3): number {
  const x = Math.max(bounds[0] - point[0], point[0] - bounds[3], 0);
  const y = Math.max(bounds[1] - point[1], point[1] - bounds[4], 0);
  const z = Math.max(bounds[2] - point[2], point[2] - bounds[5], 0);
  return Math.sqrt(x * x + y * y + z * z);
}

function nodeOf(mesh: SurfaceMesh, members: number[]): Node {
  const { vertices, triangles } = mesh;
  const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const member of members) {
    for (let corner = 3 * member; corner < 3 * member + 3; corner++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = vertices[3 * triangles[corner] + axis];
        if (value < bounds[axis]) bounds[axis] = value;
        if (value > bounds[axis + 3]) bounds[axis + 3] = value;
      }
    }
  }
  if (members.length <= LEAF_TRIANGLES) return { bounds, triangles: members, halves: undefined };
  const sizes = [0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]);
  const axis = sizes.indexOf(Math.max(...sizes));
  const at = (corner: number): number => vertices[3 * triangles[corner] + axis];
  const place = (member: number): number => at(3 * member) + at(3 * member + 1) + at(3 * member + 2);
  const mean = members.reduce((sum, member) => sum + place(member), 0) / members.length;
  let [low, high]: number[][] = [[], []];
  for (const member of members) (place(member) < mean ? low : high).push(member);
  if (Math.min(low.length, high.length) < members.length / 16)
    [low, high] = [members.slice(0, members.length >> 1), members.slice(members.length >> 1)];
  return { bounds, triangles: [], halves: [nodeOf(mesh, low), nodeOf(mesh, high)] };
}

/** The nearest point of a mesh within `reachM`, on those of its triangles that count. */
export type NearestFinder = (point: Vector3, reachM?: number, counts?: (triangle: number) => boolean) => Nearest;

/** Builds a tree of boxes over the triangles. */
export function nearestFinder(mesh: SurfaceMesh): NearestFinder {
  const root = nodeOf(
    mesh,
    Array.from({ length: triangleCount(mesh) }, (_, i) => i),
  );
  const corner = (at: number): Vector3 => vertexOf(mesh, mesh.triangles[at]);
  return (point, reachM = Infinity, counts = undefined) => {
    let best: Nearest = { point, distanceM: reachM, triangle: -1 };
    const search = ({ halves, triangles }: Node): void => {
      for (const triangle of triangles) {
        if (counts && !counts(triangle)) continue;
        const found = nearestOnTriangle(
          point,
          corner(3 * triangle),
          corner(3 * triangle + 1),
          corner(3 * triangle + 2),
        );
        const distanceM = distance(found, point);
        if (distanceM < best.distanceM) best = { point: found, distanceM, triangle };
      }
      if (!halves) return;
      const first = gapTo(halves[0], point);
      const second = gapTo(halves[1], point);
      const nearer = first <= second ? 0 : 1;
      if (Math.min(first, second) < best.distanceM) search(halves[nearer]);
      if (Math.max(first, second) < best.distanceM) search(halves[1 - nearer]);
    };
    search(root);
    return best;
  };
}
