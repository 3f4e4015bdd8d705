import type { Vector3 } from './box.ts';

export const minus = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const plus = (a: Vector3, b: Vector3): Vector3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const times = (a: Vector3, factor: number): Vector3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector3): number => Math.sqrt(dot(a, a));
export const unit = (a: Vector3): Vector3 => times(a, 1 / norm(a));
export const distance = (a: Vector3, b: Vector3): number => norm(minus(a, b));

export const cross = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The point `share` of the way from a to b. */
export const between = (a: Vector3, b: Vector3, share: number): Vector3 => plus(times(a, 1 - share), times(b, share));

/** r̂, θ̂ and φ̂ of a direction. */
export function sphericalFrame(thetaRad: number, phiRad: number): readonly [Vector3, Vector3, Vector3] {
  const [st, ct, sp, cp] = [Math.sin(thetaRad), Math.cos(thetaRad), Math.sin(phiRad), Math.cos(phiRad)];
  return [
    [st * cp, st * sp, ct],
    [ct * cp, ct * sp, -st],
    [-sp, cp, 0],
  ];
}
