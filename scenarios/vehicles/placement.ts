import { type Box, formatBox, sphereRadius, type Vector3 } from '../../core/fields/box.ts';
import { rounded } from '../../core/units.ts';
import type { Problem } from '../../formats/settings/problems.ts';
import type { Scenario } from '../schema/scenario.ts';

/** A source this close to a side is on it. */
const SLACK_M = 1e-9;
/** Between the sources and a box that is made for them. */
const MARGIN_M = 0.05;

const mapped = (box: Box, move: (side: number, index: number) => number): Box => box.map(move) as unknown as Box;

export const liftedBox = (box: Box, lift: number): Box => mapped(box, (side, i) => (i >= 4 ? side + lift : side));
export const scaledBox = (box: Box, factor: number): Box =>
  mapped(box, (side) => Number((side * factor).toPrecision(14)));

/** A box a little larger than `tight`. Undefined when no box round the sources fits within the probes. */
export function boxAround(tight: Box, wheelsZ: number, radiusM: number): Box | undefined {
  const padded = mapped(tight, (side, i) => {
    const moved = Number((side + (i % 2 ? MARGIN_M : -MARGIN_M)).toFixed(3));
    return i === 4 ? Math.max(moved, Math.min(side, wheelsZ)) : moved;
  });
  return [padded, tight].find((box) => sphereRadius(box) < radiusM);
}

/** For each source, given by its outline before the lift, the first way in which it is out of place. */
export function placementProblems(
  { range, vehicle }: Scenario,
  outlines: readonly (readonly Vector3[])[],
  grounded: boolean,
): Problem[] {
  const { box, lift, wheelsZ } = vehicle;
  const { radius = Infinity } = range;
  const cause = (point: Vector3): string | undefined => {
    const place = `(${point.map((value) => rounded(value)).join(', ')})`;
    const distance = Math.hypot(point[0], point[1], point[2] + lift);
    if (distance >= radius) {
      return `is outside the sphere of the probes: ${place} is ${rounded(distance)} m from the centre${lift ? ' once lifted' : ''}, and range.radius is ${radius} m`;
    }
    if (grounded && point[2] < wheelsZ - SLACK_M) {
      return `is under the ground: it reaches z = ${rounded(point[2])} m, and vehicle.wheelsZ is ${wheelsZ} m`;
    }
    if (box && point.some((value, axis) => value < box[2 * axis] - SLACK_M || value > box[2 * axis + 1] + SLACK_M)) {
      return `is outside the vehicle box: ${place} is not within ${formatBox(box)}, which must enclose every radiating part`;
    }
    return undefined;
  };
  return outlines.flatMap((outline, i) => {
    const stray = outline.find(cause);
    return stray ? [{ path: ['sources', i], message: `the source ${cause(stray)}` }] : [];
  });
}
