import type { NearField } from '../../fields/field.ts';
import type { Pose } from '../../fields/pose.ts';
import type { CheckedScan } from '../checks/check-scan.ts';
import type { Estimate } from '../method.ts';
import type { ReconstructOptions } from '../reconstruction.ts';

/** A checked scan, and what a method made of it. */
export interface Fitted extends CheckedScan {
  readonly estimate: Estimate;
  /** Where the scan and the outline are in the range's axes, and the estimate in the vehicle's: how that stands. */
  readonly pose?: Pose;
}

/** The path of a tidy grid, read by a first-order probe, with the vehicle in the middle. */
export type GridFit = (near: NearField, options: ReconstructOptions) => Fitted;
