import { InputError } from '../errors.ts';
import { differencePower, type FarField, peakLength } from '../fields/field.ts';
import { indexOfAngle, rowsWithin } from '../fields/grid.ts';
import { amplitudeDb } from '../units.ts';
import type { ThetaWindow } from './enl.ts';

/** An error this far under the peak moves a level near the peak by 0.27 dB at most. */
export const DEFAULT_TOLERANCE_DB = -30;

export type BarName = 'error95' | 'total95';

/** The widest of a pattern's bars. */
export const widestBar = (far: FarField): BarName => (far.total95 ? 'total95' : 'error95');

/** Where a pattern is good to a tolerance, going by its own error bars. */
export interface TrustedRegion {
  /** 1 for each sample whose bar is within the tolerance. */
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

function requireBars(far: FarField, bar: BarName): Float64Array {
  const bars = far[bar];
  if (bars) return bars;
  const where = bar === 'total95' ? ', and that one over a ground only' : '';
  throw new InputError(`the pattern has no ${bar}: only equivalent currents give error bars${where}`);
}

/**
 * The directions whose bar is at most `toleranceDb` from the pattern's peak. The level's sign is ignored. Over a
 * ground only `total95` includes the coupling with the vehicle's body.
 */
export function trustedRegion(
  far: FarField,
  toleranceDb: number = DEFAULT_TOLERANCE_DB,
  bar: BarName = 'error95',
): TrustedRegion {
  const { grid } = far;
  const bars = requireBars(far, bar);
  const limit = peakLength(far.values) * 10 ** (-Math.abs(toleranceDb) / 20);
  const trusted = new Uint8Array(bars.length);
  const count = markWithin(bars, limit, trusted);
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

/** The first sample of a band, and the one after its last. */
function samplesWithin({ grid }: FarField, band: ThetaWindow): [number, number] {
  const rows = rowsWithin(grid, ...band);
  return rows.length ? [rows[0] * grid.phiDeg.length, (rows[0] + rows.length) * grid.phiDeg.length] : [0, 0];
}

/** The share of a band's samples that are trusted; undefined if it has none. */
export function trustedShare(far: FarField, trusted: Uint8Array, band: ThetaWindow): number | undefined {
  const samples = trusted.subarray(...samplesWithin(far, band));
  const count = (flags: Uint8Array): number => flags.reduce((sum, flag) => sum + flag, 0);
  if (samples.length === 0) return undefined;
  // The horizon of a ground, where field and error both vanish, vouches for nothing by itself.
  const horizon = far.metadata?.ground && band[1] >= 90 ? count(trusted.subarray(...samplesWithin(far, [90, 90]))) : 0;
  return count(samples) > horizon ? count(samples) / samples.length : 0;
}

/** The part of `total95` that is not `error95`; the two add as powers. */
export function couplingPart({ error95, total95 }: Pick<FarField, BarName>): Float64Array | undefined {
  return error95 && total95?.map((total, at) => Math.sqrt(Math.max(0, total * total - error95[at] * error95[at])));
}

/** The largest bars in a band, in dB from the pattern's peak. */
export interface BarLevels {
  /** Noise and truncation. */
  readonly error95Db: number;
  /** Over a ground: the coupling, unless the scan itself holds all of it. */
  readonly coupling95Db?: number;
  readonly total95Db?: number;
}

export function barLevels(far: FarField, band: ThetaWindow): BarLevels | undefined {
  const [samples, peak] = [samplesWithin(far, band), peakLength(far.values)];
  const [error95, total95] = [far.error95, far.total95].map((bars) => bars?.subarray(...samples));
  const [error95Db, coupling95Db, total95Db] = [error95, couplingPart({ error95, total95 }), total95].map((bars) => {
    const largest = bars?.reduce((most, bar) => Math.max(most, bar), 0);
    return largest && peak ? amplitudeDb(largest / peak) : undefined;
  });
  return error95Db === undefined ? undefined : { error95Db, coupling95Db, total95Db };
}

/**
 * Whether the band misses the tolerance for a cause that a body model mends: coupling, or in a scan over a reflecting
 * floor that sources are hard to tell from their images.
 */
export function bodyWouldPay(
  { error95Db, coupling95Db, total95Db }: BarLevels,
  toleranceDb: number,
  overFloor: boolean,
): boolean {
  if (coupling95Db === undefined || total95Db === undefined) return false;
  return total95Db > -Math.abs(toleranceDb) && (overFloor || coupling95Db > error95Db + 3);
}

/** The share of the directions above the horizon in which a pattern is within its bar of the truth. */
export function heldShare(test: FarField, truth: FarField, bar: BarName): number {
  const bars = requireBars(test, bar);
  const columns = Int32Array.from(test.grid.phiDeg, (phi) => indexOfAngle(truth.grid.phiDeg, phi));
  let [held, count] = [0, 0];
  for (const [row, theta] of test.grid.thetaDeg.entries()) {
    const first = indexOfAngle(truth.grid.thetaDeg, theta) * truth.grid.phiDeg.length;
    // Along a finite ground the field, its error and its error bar are all zero.
    if (first < 0 || theta >= 90) continue;
    for (let column = 0, sample = row * columns.length; column < columns.length; column++, sample++) {
      if (columns[column] < 0) continue;
      count++;
      if (differencePower(test.values, sample, truth.values, first + columns[column]) <= bars[sample] ** 2) held++;
    }
  }
  return held / Math.max(1, count);
}
