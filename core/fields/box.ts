import { InputError } from '../errors.ts';
import { rounded } from '../units.ts';

/** x0, x1, y0, y1, z0, z1 in metres from the centre of the range. It encloses every radiating part. */
export type Box = readonly [number, number, number, number, number, number];

export type Vector3 = readonly [number, number, number];

/** The radius of the smallest cylinder about the z axis that holds the box. */
export function cylinderRadius([x0, x1, y0, y1]: Box): number {
  return Math.hypot(Math.max(-x0, x1), Math.max(-y0, y1));
}

/** The radius of the smallest sphere about the origin that holds the box. */
export function sphereRadius(box: Box): number {
  return Math.hypot(cylinderRadius(box), Math.max(-box[4], box[5]));
}

/** As `--vehicle-box` takes it. */
export function formatBox(box: Box): string {
  return box.map((side) => rounded(side, 3)).join(',');
}

/** Refuses a box that is inside out or does not fit within the probes. */
export function checkBox(box: Box, radiusM: number): void {
  if (box.length !== 6 || !box.every(Number.isFinite)) {
    throw new InputError('the vehicle box takes six numbers: x0, x1, y0, y1, z0, z1');
  }
  for (const [i, axis] of ['x', 'y', 'z'].entries()) {
    if (box[2 * i] > box[2 * i + 1]) {
      throw new InputError(
        `the vehicle box runs backwards in ${axis}, from ${box[2 * i]} to ${box[2 * i + 1]} m: its order is x0, x1, y0, y1, z0, z1`,
      );
    }
  }
  if (sphereRadius(box) >= radiusM) {
    throw new InputError(
      `the vehicle does not fit in the range: a corner of its box is ${rounded(sphereRadius(box))} m from the centre, and the probes are at ${rounded(radiusM)} m`,
    );
  }
}
