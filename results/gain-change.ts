import type { FarField } from '../core/fields/field.ts';
import { averagedAzimuthCut, type ThetaWindow } from '../core/metrics/enl.ts';
import { amplitudeDb, powerDb } from '../core/units.ts';
import type { FrequencyOutcome, GainChange } from './outcome.ts';

/** From free space to each ground on the averaged azimuth cut, by the best method that gave both patterns. */
export function gainChanges({ frequencyHz, methods }: FrequencyOutcome, window: ThetaWindow): GainChange[] {
  const best = methods.find(({ method }) => method === 'eqc') ?? methods.findLast(({ free }) => free);
  if (!best?.free) return [];
  const levels = (far: FarField): { mean: number; peak: number } => {
    const cut = averagedAzimuthCut(far, window);
    return { mean: cut.reduce((sum, level) => sum + level ** 2, 0) / cut.length, peak: Math.max(...cut) };
  };
  const free = levels(best.free);
  return [...best.overGround].map(([ground, far]) => {
    const { mean, peak } = levels(far);
    return { ground, frequencyHz, meanDb: powerDb(mean / free.mean), peakDb: amplitudeDb(peak / free.peak) };
  });
}
