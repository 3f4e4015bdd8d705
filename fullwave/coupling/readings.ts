import { DEG } from '../../core/constants.ts';
import type { Box } from '../../core/fields/box.ts';
import type { NearField } from '../../core/fields/field.ts';
import { along, axesOf, inVehicle, type Pose } from '../../core/fields/pose.ts';
import { plus, sphericalFrame, times } from '../../core/fields/vectors.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import type { Element } from './elements.ts';

/** Samples of a near field: one column, with a unit element at each probe and polarisation. */
export interface Readings {
  readonly probes: readonly Element[];
  readonly field: ComplexMatrix;
}

const GOLDEN_ANGLE_DEG = 137.50776;
/** Crowds the samples towards the edge of the scan, from which the rest of the sphere is inferred. */
const CROWDING = 0.77;
/** The fit's work grows with the square of this. It seeks a few sources, so it need not sample a large body fully. */
export const MOST_DIRECTIONS = 500;

/** A convex body of area S radiates about 2π·S/λ² independent fields, and each direction gives two numbers. */
export function directionsFor([x0, x1, y0, y1, z0, z1]: Box, wavelengthM: number): number {
  const area = 2 * ((x1 - x0) * (y1 - y0) + (x1 - x0 + y1 - y0) * (z1 - z0));
  return Math.min(MOST_DIRECTIONS, Math.ceil((1.3 * Math.PI * area) / wavelengthM ** 2) + 180);
}

function nearest(axis: readonly number[], value: number): number {
  return axis.reduce((best, angle, i) => (Math.abs(angle - value) < Math.abs(axis[best] - value) ? i : best), 0);
}

/** The samples nearest to a golden spiral over the scan. The centre of the range is −`wheelsZ` above the ground. */
export function pickReadings(
  { grid, values, radiusM }: NearField,
  wheelsZ: number,
  directions: number,
  pose: Pose = {},
): Readings {
  const { thetaDeg, phiDeg } = grid;
  const depth = 1 - Math.cos(thetaDeg[thetaDeg.length - 1] * DEG);
  const picked = new Set<number>();
  for (let i = 0; i < directions; i++) {
    const theta = Math.acos(1 - depth * ((i + 0.5) / directions) ** CROWDING) / DEG;
    picked.add(nearest(thetaDeg, theta) * phiDeg.length + nearest(phiDeg, (i * GOLDEN_ANGLE_DEG) % 360));
  }
  const field = complexMatrix(2 * picked.size, 1);
  const probes = [...picked].flatMap((sample, i) => {
    const theta = thetaDeg[Math.floor(sample / phiDeg.length)];
    const [outward, ...tangents] = sphericalFrame(theta * DEG, phiDeg[sample % phiDeg.length] * DEG);
    field.re.set([values[4 * sample], values[4 * sample + 2]], 2 * i);
    field.im.set([values[4 * sample + 1], values[4 * sample + 3]], 2 * i);
    const centre = plus(inVehicle(pose, times(outward, radiusM)), [0, 0, -wheelsZ]);
    return tangents.map((span) => ({ centre, span: along(axesOf(pose), span) }));
  });
  return { probes, field };
}
