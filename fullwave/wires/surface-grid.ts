// Lays a wire grid over a surface, however finely or untidily that is triangulated. Space is cut into cells about the
// nodes of a lattice. Two neighbouring nodes are joined if the surface passes through the wall between their cells,
// and each node then moves towards the surface.

import type { Vector3 } from '../../core/fields/box.ts';
import { between, cross, distance, dot, minus, norm, plus, times, unit } from '../../core/fields/vectors.ts';
import type { Triangle } from '../bodies/stl.ts';
import { gridRadius } from './cell-size.ts';
import { boxAround, type Segment } from './model.ts';

/** A node moves by this share of a cell at most, so that no wire becomes too short for its thickness. */
const FURTHEST_MOVE = 0.3;
/** Walls lie a little off the middle, where round dimensions do not put a face. */
const WALL = 0.50137;

/** Σ n·nᵀ and Σ n·(n·p) of the planes that pass by a node, with p counted from the node. */
interface Node {
  readonly home: Vector3;
  rows: Vector3[];
  pull: Vector3;
}

const normalOf = ([a, b, c]: Triangle): Vector3 => cross(minus(b, a), minus(c, a));
const perAxis = (value: (axis: number) => number): Vector3 => [value(0), value(1), value(2)];

export const surfaceArea = (triangles: readonly Triangle[]): number =>
  triangles.reduce((sum, triangle) => sum + norm(normalOf(triangle)) / 2, 0);

/** The height of the underside, which matters most to the coupling: the lowest level with much area that faces it. */
function undersideZ(triangles: readonly Triangle[], bottom: number, top: number): number {
  const shadows = triangles
    .map((triangle) => ({ z: triangle[0][2], area: Math.abs(normalOf(triangle)[2]) }))
    .sort((a, b) => a.z - b.z);
  // Under a closed body lies half of this area, and wheels take up far less than a quarter of that half.
  let left = shadows.reduce((sum, { area }) => sum + area, 0) / 8;
  for (const { z, area } of shadows) {
    left -= area;
    if (left < 0) return z < (bottom + top) / 2 ? z : bottom;
  }
  return bottom;
}

/** Where a triangle meets the plane at `level` along `axis`. */
function cut(corners: readonly Vector3[], axis: number, level: number): Vector3[] {
  return corners.flatMap((a, i) => {
    const b = corners[(i + 1) % 3];
    return a[axis] < level === b[axis] < level ? [] : [between(a, b, (level - a[axis]) / (b[axis] - a[axis]))];
  });
}

/** The point nearest to the node's planes, which keeps edges and corners sharp. Along a flat face the node stays. */
function settle({ home, rows, pull }: Node, step: Vector3): Vector3 {
  const spring = 1e-3 * (rows[0][0] + rows[1][1] + rows[2][2]);
  const [a, b, c] = rows.map((row, i) => perAxis((axis) => row[axis] + (axis === i ? spring : 0)));
  const inverse = [cross(b, c), cross(c, a), cross(a, b)];
  return perAxis((axis) => {
    const [move, limit] = [dot(inverse[axis], pull) / dot(a, inverse[0]), FURTHEST_MOVE * step[axis]];
    return home[axis] + Math.max(-limit, Math.min(limit, move));
  });
}

/** Where the surface just grazes a wall, it leaves a wire that leads nowhere. */
function withoutStubs(wires: readonly (readonly [Node, Node])[]): (readonly [Node, Node])[] {
  const degrees = new Map<Node, number>();
  for (const node of wires.flat()) degrees.set(node, (degrees.get(node) ?? 0) + 1);
  return wires.filter((ends) => {
    const [a, b] = ends.map((node) => degrees.get(node) ?? 0);
    return Math.min(a, b) > 1 || Math.max(a, b) <= 2;
  });
}

/** Wires about `cellM` long. Gaps and details under that size are lost. */
export function gridSurface(triangles: readonly Triangle[], cellM: number): Segment[] {
  const box = boxAround(triangles.flat());
  const origin: Vector3 = [box[0], box[2], undersideZ(triangles, box[4], box[5])];
  const step = perAxis((axis) => {
    const span = box[2 * axis + 1] - origin[axis];
    return span < cellM / 2 ? cellM : span / Math.ceil(span / cellM - 1e-3);
  });
  const toCells = (point: Vector3): Vector3 => perAxis((axis) => (point[axis] - origin[axis]) / step[axis]);
  const toMetres = (cells: Vector3): Vector3 => perAxis((axis) => origin[axis] + cells[axis] * step[axis]);
  const nodes = new Map<string, Node>();
  const wires = new Map<string, readonly [Node, Node]>();

  const touch = (index: Vector3, point: Vector3, normal: Vector3, weight: number): Node => {
    const zero: Vector3 = [0, 0, 0];
    const node = nodes.get(String(index)) ?? { home: toMetres(index), rows: [zero, zero, zero], pull: zero };
    nodes.set(String(index), node);
    node.rows = node.rows.map((row, i) => plus(row, times(normal, weight * normal[i])));
    node.pull = plus(node.pull, times(normal, weight * dot(normal, minus(toMetres(point), node.home))));
    return node;
  };

  for (const triangle of triangles.filter((candidate) => norm(normalOf(candidate)) > 0)) {
    const normal = unit(normalOf(triangle));
    const corners = triangle.map(toCells);
    for (let axis = 0; axis < 3; axis++) {
      const levels = corners.map((corner) => corner[axis] - WALL);
      for (let i = Math.ceil(Math.min(...levels)); i <= Math.max(...levels); i++) {
        const [start, end] = cut(corners, axis, i + WALL);
        const length = end ? distance(start, end) : 0;
        const pieces = Math.ceil(8 * length);
        for (let piece = 0; piece < pieces; piece++) {
          const point = between(start, end, (piece + 0.5) / pieces);
          const ends = [i, i + 1].map((level) => perAxis((k) => (k === axis ? level : Math.ceil(point[k] - WALL))));
          const [from, to] = ends.map((index) => touch(index, point, normal, length / pieces));
          wires.set(String(ends), [from, to]);
        }
      }
    }
  }
  const radiusM = gridRadius(step);
  // Sorted, so that the order of the triangles does not change the deck.
  const sorted = [...wires].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, ends]) => ends);
  return withoutStubs(sorted).map(([from, to]) => ({ from: settle(from, step), to: settle(to, step), radiusM }));
}
