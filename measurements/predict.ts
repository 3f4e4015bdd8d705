// The second half of the path that every scan takes: the ground, and the body's coupling with it.
import type { Warning } from '../core/errors.ts';
import type { FarField } from '../core/fields/field.ts';
import type { Grid } from '../core/fields/grid.ts';
import type { Ground } from '../core/grounds/ground.ts';
import type { Enl } from '../core/metrics/enl.ts';
import type { CouplingOptions } from '../fullwave/coupling/correct.ts';
import type { FittedScan } from './fit-scan.ts';

export interface PredictOptions extends Partial<Pick<CouplingOptions, 'body' | 'scale' | 'solver' | 'window'>> {
  /** Default: free space. */
  readonly ground?: Ground;
  /** Default: the scan's own step. */
  readonly grid?: Grid;
}

export interface Prediction {
  /** Over the ground if there is one, with the body's correction if there is one. */
  readonly pattern: FarField;
  /** The pattern without the body's correction, and the correction's size: an estimate of the coupling error. */
  readonly correction?: { readonly uncorrected: FarField; readonly size: Enl };
  readonly warnings: readonly Warning[];
}

/** The pattern of a fitted scan, in free space or over a ground. */
export async function predict(fitted: FittedScan, options: PredictOptions = {}): Promise<Prediction> {
  const { near, reconstruction } = fitted;
  const { wheelsZ, floor, probe } = fitted.options;
  const { ground, grid, body } = options;
  const named = (far: FarField): FarField => (near.port === undefined ? far : { ...far, port: near.port });
  if (!(body && ground && wheelsZ !== undefined)) {
    return { pattern: named(reconstruction.pattern({ ground, grid })), warnings: [] };
  }
  const { correctCoupling } = await import('../fullwave/coupling/correct.ts');
  const settings = { ...options, body, ground, wheelsZ, floor, probe };
  const { pattern, uncorrected, size, warnings } = await correctCoupling(near, reconstruction, settings);
  return { pattern: named(pattern), correction: { uncorrected, size }, warnings };
}
