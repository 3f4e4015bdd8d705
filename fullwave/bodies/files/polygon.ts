import type { Vector3 } from '../../../core/fields/box.ts';
import { dot, plus } from '../../../core/fields/vectors.ts';
import { areaVector } from '../mesh.ts';

/** Cuts ears off a polygon, which may be concave or have a bridge to a hole. Gives three places in `points` a triangle. */
export function triangulate(points: readonly Vector3[]): number[] {
  const ring = points.map((_, i) => i);
  const normal = points.reduce<Vector3>(
    (sum, point, i) => plus(sum, areaVector(points[0], point, points[(i + 1) % points.length])),
    [0, 0, 0],
  );
  const turn = (a: number, b: number, c: number): number => dot(areaVector(points[a], points[b], points[c]), normal);
  const same = (a: number, b: number): boolean => points[a].every((value, axis) => value === points[b][axis]);
  const corners: number[] = [];
  for (let at = 0, tried = 0; ring.length >= 3; at %= ring.length) {
    const [a, b, c] = [0, 1, 2].map((step) => ring[(at + step) % ring.length]);
    const blocks = (other: number): boolean =>
      turn(c, a, other) >= 0 &&
      turn(a, b, other) >= 0 &&
      turn(b, c, other) >= 0 &&
      ![a, b, c].some((each) => same(each, other));
    // A polygon that crosses itself runs out of ears; the rest of it becomes a fan.
    if (tried > ring.length || (turn(a, b, c) > 0 && !ring.some(blocks))) {
      corners.push(a, b, c);
      ring.splice((at + 1) % ring.length, 1);
      if (tried <= ring.length + 1) tried = 0;
    } else [at, tried] = [at + 1, tried + 1];
  }
  return corners;
}
