import { InputError } from '../errors.ts';
import { type FarField, peakLength } from '../fields/field.ts';
import type { ThetaWindow } from './enl.ts';

/** An error this far under the peak moves a level near the peak by 0.27 dB at most. */
export const DEFAULT_TOLERANCE_DB = -30;

/** Where a pattern is good to a tolerance, going by its own error bars. */
export interface TrustedRegion {
  /** 1 for each sample whose `error95` is within the tolerance. */
  readonly trusted: Uint8Array;
  /** The widest run of θ that is trusted at every φ; undefined when there is none. */
  readonly thetaDeg: ThetaWindow | undefined;
  /** The trusted share of the samples. */
  readonly fraction: number;
}

function markWithin(bounds: Float64Array, limit: number, marks: Uint8Array): number {
  let count = 0;
  for (let sample = 0; sample < bounds.length; sample++) {
    marks[sample] = bounds[sample] <= limit ? 1 : 0;
    count += marks[sample];
  }
  return count;
}

/** The directions whose `error95` is at most `toleranceDb` from the pattern's peak. The level's sign is ignored. */
export function trustedRegion(far: FarField, toleranceDb: number = DEFAULT_TOLERANCE_DB): TrustedRegion {
  const { error95, grid } = far;
  if (!error95) throw new InputError('the pattern has no error95: only equivalent currents give error bars');
  const limit = peakLength(far.values) * 10 ** (-Math.abs(toleranceDb) / 20);
  const trusted = new Uint8Array(error95.length);
  const count = markWithin(error95, limit, trusted);
  const columns = grid.phiDeg.length;
  let thetaDeg: ThetaWindow | undefined;
  let start: number | undefined;
  for (const [row, theta] of grid.thetaDeg.entries()) {
    start = trusted.subarray(row * columns, (row + 1) * columns).includes(0) ? undefined : (start ?? theta);
    // One row is no region: on the horizon of a ground, field and error both vanish whatever was measured.
    if (start !== undefined && theta - start > (thetaDeg ? thetaDeg[1] - thetaDeg[0] : 0)) thetaDeg = [start, theta];
  }
  return { trusted, thetaDeg, fraction: count / trusted.length };
}
