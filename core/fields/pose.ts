import { DEG } from '../constants.ts';
import { InputError } from '../errors.ts';
import { rounded } from '../units.ts';
import type { Box, Vector3 } from './box.ts';
import { dot, minus, plus, times } from './vectors.ts';

/**
 * How the vehicle stands in the range. Its own origin is the point that would be at the centre of the range, were it
 * parked true. It is turned about that point by right-handed angles in degrees: roll, then pitch, then yaw.
 */
export interface Pose {
  /** Where its origin is, in metres from the centre of the range. Default: there. */
  readonly offset?: Vector3;
  /** About z: the φ to which the nose points. */
  readonly yaw?: number;
  /** About y: the nose goes down. */
  readonly pitch?: number;
  /** About x: the left side goes up. */
  readonly roll?: number;
}

/** Where x̂, ŷ and ẑ of one set of axes point, in another. */
export type Axes = readonly [Vector3, Vector3, Vector3];

/** A vehicle that leans more than this is not on its wheels. */
export const MOST_TILT_DEG = 15;

export const offsetOf = ({ offset }: Pose): Vector3 => offset ?? [0, 0, 0];

export const isPosed = (pose: Pose | undefined): pose is Pose =>
  pose !== undefined && [...offsetOf(pose), pose.yaw, pose.pitch, pose.roll].some((part) => (part ?? 0) !== 0);

export function checkPose(pose: Pose): void {
  const { yaw = 0, pitch = 0, roll = 0 } = pose;
  if (offsetOf(pose).length !== 3 || ![...offsetOf(pose), yaw, pitch, roll].every(Number.isFinite)) {
    throw new InputError("the vehicle's pose takes an offset of three lengths, and a yaw, pitch and roll in degrees");
  }
  for (const [name, angle] of Object.entries({ pitch, roll })) {
    if (Math.abs(angle) > MOST_TILT_DEG) {
      throw new InputError(`the vehicle's ${name} must be within ±${MOST_TILT_DEG}°, not ${angle}°`);
    }
  }
}

/** The vehicle's axes, in the range's. */
export function axesOf({ yaw = 0, pitch = 0, roll = 0 }: Pose): Axes {
  const [[cy, sy], [cp, sp], [cr, sr]] = [yaw, pitch, roll].map((deg) => [Math.cos(deg * DEG), Math.sin(deg * DEG)]);
  return [
    [cy * cp, sy * cp, -sp],
    [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
    [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
  ];
}

/** A vector's parts along the axes. */
export const along = ([x, y, z]: Axes, vector: Vector3): Vector3 => [dot(x, vector), dot(y, vector), dot(z, vector)];

/** A point of the range, in the vehicle's axes. */
export const inVehicle = (pose: Pose, point: Vector3): Vector3 => along(axesOf(pose), minus(point, offsetOf(pose)));

/** A point of the vehicle, in the range's axes. */
export const inRange = (pose: Pose, point: Vector3): Vector3 =>
  axesOf(pose).reduce((sum, axis, i) => plus(sum, times(axis, point[i])), offsetOf(pose));

export const cornersOf = (box: Box): Vector3[] =>
  Array.from({ length: 8 }, (_, i) => [box[i & 1], box[2 + ((i >> 1) & 1)], box[4 + (i >> 2)]]);

export function boxOf(points: readonly Vector3[]): Box {
  const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  return [Math.min(...x), Math.max(...x), Math.min(...y), Math.max(...y), Math.min(...z), Math.max(...z)];
}

/** A box in the vehicle's axes around one in the range's. */
export const boxInVehicle = (box: Box, pose?: Pose): Box =>
  pose ? boxOf(cornersOf(box).map((corner) => inVehicle(pose, corner))) : box;

/** One line for a report. */
export function describePose(pose: Pose): string {
  const turns = (['yaw', 'pitch', 'roll'] as const).flatMap((key) =>
    pose[key] ? [`${key} ${rounded(pose[key])}°`] : [],
  );
  const offset = offsetOf(pose);
  const place = offset.some(Boolean) ? [`origin at (${offset.map((part) => rounded(part)).join(', ')}) m`] : [];
  return [...place, ...turns].join(', ') || 'centred and straight';
}
