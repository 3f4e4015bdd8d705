import type { FarField } from '../core/fields/field.ts';
import { PAPER_WINDOW, type ThetaWindow } from '../core/metrics/enl.ts';
import { type BarName, heldShare, trustedRegion, trustedShare } from '../core/metrics/trust.ts';

/** How one of a result's own bars did against a reference. */
export interface BarScore {
  /** The share of directions over the ground in which the error is within the bar. */
  readonly coverage: number;
  /** The widest run of θ that is good to the scenario's tolerance at every φ. */
  readonly trustedThetaDeg: ThetaWindow | null;
  /** The share of the paper's window that is good to it. */
  readonly trustedShare?: number;
}

/** Undefined for a pattern without that bar. After a slip that is `unsound`, nothing is trusted. */
export function scoreBar(
  test: FarField,
  truth: FarField,
  bar: BarName,
  toleranceDb: number,
  unsound = false,
): BarScore | undefined {
  if (!test[bar]) return undefined;
  const coverage = heldShare(test, truth, bar);
  if (unsound) return { coverage, trustedThetaDeg: null, trustedShare: 0 };
  const { trusted, thetaDeg } = trustedRegion(test, toleranceDb, bar);
  return { coverage, trustedThetaDeg: thetaDeg ?? null, trustedShare: trustedShare(test, trusted, PAPER_WINDOW) };
}
