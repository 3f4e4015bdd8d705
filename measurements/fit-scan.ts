// The first half of the path that every scan takes, a user's or a scenario's: check, then reconstruct.

import type { Warning } from '../core/errors.ts';
import type { NearField } from '../core/fields/field.ts';
import type { MeasuredField } from '../core/fields/scattered.ts';
import { reconstruct } from '../core/truncation/reconstruct.ts';
import type { Reconstruction, ReconstructOptions } from '../core/truncation/reconstruction.ts';
import './plans/supplier.ts';

/** A scan, and the vehicle's radiation as recovered from it. It serves any number of grounds. */
export interface FittedScan {
  /** The samples that were fitted, which lie on a grid. */
  readonly near: NearField;
  readonly options: ReconstructOptions;
  readonly reconstruction: Reconstruction;
  readonly warnings: readonly Warning[];
}

export async function fitScan(measured: MeasuredField, options: ReconstructOptions): Promise<FittedScan> {
  const reconstruction = reconstruct(measured, options);
  return { near: reconstruction.near as NearField, options, reconstruction, warnings: reconstruction.warnings };
}
