import type { Warning } from '../../../errors.ts';
import type { Fit } from '../../currents/fit.ts';
import type { Outline } from '../../outline.ts';
import { type Scan, wavenumberOf } from '../../scan.ts';
import { azimuthalEdge, tightest } from '../find-outline.ts';
import { survey } from '../survey.ts';

/** What is known of the vehicle. */
export interface Vehicle {
  readonly outline: Outline;
  /** Whether the outline is the user's box, or was chosen from the data. */
  readonly given: boolean;
  readonly wheelsZ?: number;
}

/** A scan as stated, and its fit on a few orders m. */
export interface Case extends Vehicle {
  readonly scan: Scan;
  readonly fit: Fit;
  /** Whether that fit is poor or strained. */
  readonly suspect: boolean;
}

export interface Slip {
  readonly warning: Warning;
  /** The gain in log likelihood from putting it right. */
  readonly gain: number;
  /** The fit once it is. */
  readonly fit: Fit;
}

/** A gain in the tightest hull that no clean scan was seen to give. */
export const TELLING = 60;
/** Past this k·reach, a slip that matters spoils the fit, so a sound fit needs no further hulls. */
const SMALL = 45;
/** k·r²/R of sources at r from the centre, under which their wavefronts show no distance. */
const LEAST_CURVATURE = 0.25;

export const isSmall = ({ scan, outline }: Case): boolean => wavenumberOf(scan.range) * outline.reach < SMALL;

function costIn(scan: Scan, outline: Outline, ms: readonly number[]): number {
  if (outline.reach > 0.95 * scan.range.radiusM || outline.top < outline.bottom) return Number.POSITIVE_INFINITY;
  return survey({ ...scan, range: { ...scan.range, noiseless: false } }, outline, ms).cost;
}

/** Orders m that the field fills, for only those tell one tight hull from another. */
export function filledOrders(scan: Scan): number[] {
  const edge = Math.max(2, azimuthalEdge(scan));
  return [...new Set([0, 1, ...[0.2, 0.4, 0.6, 0.8, 1].map((share) => Math.round(share * edge))])].filter(
    (m) => m <= scan.maxM,
  );
}

/**
 * The gain of another setting, with each in its tightest hull within its room. The search is coarse, so each may borrow
 * the other's find, and a close result is searched again. `rise` is how much higher the other setting puts the sources.
 */
export function tightGain(
  stated: Scan,
  other: Scan,
  rooms: readonly Outline[],
  borrowed: (found: Outline) => Outline[],
  ms = filledOrders(stated),
): { gain: number; rise: number } {
  let [gain, rise] = [0, 0];
  for (const halvings of [3, 6]) {
    const [own, theirs] = [stated, other].map((scan, i) => tightest(scan, rooms[i], ms, halvings));
    // Sources at the centre look alike at any radius and in either convention, and their hull has no tightest size.
    const { radius, bottom, top } = theirs.outline;
    const curvature = (wavenumberOf(other.range) * Math.max(radius, -bottom, top) ** 2) / other.range.radiusM;
    if (curvature < LEAST_CURVATURE) return { gain: 0, rise: 0 };
    const best = (scan: Scan, cost: number, found: Outline): number =>
      Math.min(cost, ...borrowed(found).map((outline) => costIn(scan, outline, ms)));
    gain = best(stated, own.cost, theirs.outline) - best(other, theirs.cost, own.outline);
    rise = (top + bottom - own.outline.top - own.outline.bottom) / 2;
    if (gain < -TELLING || gain > 4 * TELLING) break;
  }
  return { gain, rise };
}
