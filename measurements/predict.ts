// The second half of the path that every scan takes: the ground, and the body's coupling with it.
import type { Warning } from '../core/errors.ts';
import type { FarField } from '../core/fields/field.ts';
import type { Grid } from '../core/fields/grid.ts';
import type { Ground } from '../core/grounds/ground.ts';
import { withCoupling } from '../core/grounds/total-bars.ts';
import type { CouplingCorrection, CouplingOptions } from '../fullwave/coupling/correct.ts';
import type { BodyCurrents } from '../results/radiation.ts';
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
  readonly correction?: Pick<CouplingCorrection, 'uncorrected' | 'size' | 'trust' | 'antenna' | 'shift'> & {
    readonly body?: BodyCurrents;
  };
  readonly warnings: readonly Warning[];
}

/**
 * The corrected pattern, with what the correction leaves as the coupling part of its `total95`. From a reflecting floor
 * the correction starts at the pattern over that floor, whose errors then stand in for those of image theory.
 */
function withRemainder({ pattern, remaining95, trust = 1 }: CouplingCorrection, overFloor?: FarField): FarField {
  if (!remaining95) return pattern;
  const start = overFloor?.error95;
  const error95 = start && pattern.error95?.map((bar, at) => Math.hypot(trust * start[at], (1 - trust) * bar));
  return withCoupling(error95 ? { ...pattern, error95 } : pattern, (sample) => remaining95[sample]);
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
  const corrected = await correctCoupling(near, reconstruction, settings);
  const { uncorrected, size, trust, antenna, shift, mesh, surfaceCurrents, warnings } = corrected;
  return {
    pattern: named(withRemainder(corrected, floor && reconstruction.pattern({ ground: floor, grid }))),
    correction: { uncorrected, size, trust, antenna, shift, ...(mesh && { body: { mesh, surfaceCurrents } }) },
    warnings,
  };
}
