import type { NearField } from './field.ts';

/** A near field whose samples fill no grid: some are missing or repeated, or each has its own angles or radius. */
export interface ScatteredNearField extends Pick<NearField, 'kind' | 'frequencyHz' | 'port' | 'metadata'> {
  /** The range's radius, or the mean of `radiiM`. */
  readonly radiusM: number;
  /** One number a sample, from 0 to 180. */
  readonly thetaDeg: Float64Array;
  /** One number a sample, from 0 to under 360. At a pole it still says where θ̂ and φ̂ point. */
  readonly phiDeg: Float64Array;
  /** One number a sample, where they differ. */
  readonly radiiM?: Float64Array;
  /** Re Eθ, Im Eθ, Re Eφ, Im Eφ of each sample. */
  readonly values: Float64Array;
}

/** What a range measured of one antenna at one frequency. */
export type MeasuredField = NearField | ScatteredNearField;

export const isScattered = (near: MeasuredField): near is ScatteredNearField => !('grid' in near);

/** The same samples, each with its own angles. */
export function asScattered(near: MeasuredField): ScatteredNearField {
  if (isScattered(near)) return near;
  const { kind, frequencyHz, radiusM, port, metadata, grid, values } = near;
  const columns = grid.phiDeg.length;
  const room = new Float64Array(grid.thetaDeg.length * columns);
  const thetaDeg = room.map((_, sample) => grid.thetaDeg[Math.floor(sample / columns)]);
  const phiDeg = room.map((_, sample) => grid.phiDeg[sample % columns]);
  return { kind, frequencyHz, radiusM, port, metadata, thetaDeg, phiDeg, values };
}
