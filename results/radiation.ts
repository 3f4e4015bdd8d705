import type { SurfaceMesh } from '../fullwave/bodies/surface.ts';

/** A body of sheet metal as the correction solved it, with its wheels at z = 0. */
export interface BodyCurrents {
  readonly mesh: SurfaceMesh;
  /** During the scan, for each triangle: the real and imaginary parts of Jx, Jy and Jz at its centre, in A/m. */
  readonly surfaceCurrents?: Float64Array;
}

/** The length of the current density on each triangle, in A/m. */
export function densityOn(surfaceCurrents: Float64Array): Float64Array {
  return new Float64Array(surfaceCurrents.length / 6).map((_, i) =>
    Math.hypot(...surfaceCurrents.subarray(6 * i, 6 * i + 6)),
  );
}
