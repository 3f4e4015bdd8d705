import type { SphericalWaves } from '../waves/expansion.ts';
import type { ErrorBars } from './bounds.ts';
import type { Outline } from './outline.ts';
import type { Diagnostics, MethodSettings } from './reconstruction.ts';
import type { Scan } from './scan.ts';

/** What a treatment of truncation makes of a scan. */
export interface Estimate {
  /** The vehicle in free space, with the probe corrected for. */
  readonly waves: SphericalWaves;
  readonly diagnostics: Diagnostics;
  /** Whether a part of the field was left unfitted because no sources in the outline could well have made it. */
  readonly restrained?: boolean;
  readonly errorBars?: ErrorBars;
}

/** A treatment of truncation. It never sees a reference. */
export type Method = (scan: Scan, outline: Outline, settings: MethodSettings) => Estimate;
