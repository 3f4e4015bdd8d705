import { type Box, cylinderRadius, sphereRadius } from '../fields/box.ts';
import { rounded } from '../units.ts';

/** Where the sources may be: within a cylinder about the z axis and a sphere about the centre, in metres. */
export interface Outline {
  readonly radius: number;
  readonly bottom: number;
  readonly top: number;
  /** The radius of that sphere. */
  readonly reach: number;
  /** Half the length and half the width of the vehicle's plan, made symmetric about the axis, where it is known. */
  readonly halfSides?: readonly [number, number];
}

export function outlineOf(box: Box): Outline {
  const [x0, x1, y0, y1, bottom, top] = box;
  const halfSides = [Math.max(-x0, x1), Math.max(-y0, y1)] as const;
  return { radius: cylinderRadius(box), bottom, top, reach: sphereRadius(box), halfSides };
}

/** A cylinder, with its rims cut off where they pass `limit` from the centre. */
export function clippedCylinder(radius: number, bottom: number, top: number, limit: number): Outline {
  return { radius, bottom, top, reach: Math.min(limit, Math.hypot(radius, Math.max(-bottom, top))) };
}

/** The smallest box around the outline's cylinder. */
export function boxAround({ radius, bottom, top }: Outline): Box {
  return [-radius, radius, -radius, radius, bottom, top];
}

export function describeOutline(outline: Outline): string {
  const [radius, bottom, top] = [outline.radius, outline.bottom, outline.top].map((length) => rounded(length, 3));
  return `within ${radius} m of the z axis and from z = ${bottom} to ${top} m`;
}
