import type { Vector3 } from '../../core/fields/box.ts';

/** A circle about the vertical through the waves' origin. */
export interface Ring {
  readonly rhoM: number;
  /** From the origin. */
  readonly zM: number;
  /** The hull's tangent in the plane φ = 0. */
  readonly tangent: Vector3;
}

/** Rings on a sphere, cut off and closed by a disc where it would reach more than `depthM` under its centre. */
export function hullRings(radiusM: number, depthM: number, spacingM: number): Ring[] {
  const along = (length: number): number[] => {
    const count = Math.ceil(length / spacingM);
    return Array.from({ length: count }, (_, i) => ((i + 0.5) * length) / count);
  };
  const edge = Math.acos(Math.max(-1, -depthM / radiusM));
  const dome = along(edge * radiusM).map((arc): Ring => {
    const [cos, sin] = [Math.cos(arc / radiusM), Math.sin(arc / radiusM)];
    return { rhoM: radiusM * sin, zM: radiusM * cos, tangent: [cos, 0, -sin] };
  });
  const disc = depthM < radiusM ? along(radiusM * Math.sin(edge)) : [];
  return [...dome, ...disc.map((rhoM): Ring => ({ rhoM, zM: -depthM, tangent: [1, 0, 0] }))];
}
