import type { FarField } from '../core/fields/field.ts';
import { averagedAzimuthCut, type ThetaWindow } from '../core/metrics/enl.ts';
import { boundingPatterns, type Interval, intervalDb } from '../core/metrics/intervals.ts';
import { powerDb } from '../core/units.ts';
import type { FrequencyOutcome, GainChange } from './outcome.ts';

/** From free space to each ground on the averaged azimuth cut, by the best method that gave both patterns. */
export function gainChanges({ frequencyHz, methods }: FrequencyOutcome, window: ThetaWindow): GainChange[] {
  const best = methods.find(({ method }) => method === 'eqc') ?? methods.findLast(({ free }) => free);
  if (!best?.free) return [];
  const levels = (far: FarField): { mean: number; peak: number } => {
    const cut = averagedAzimuthCut(far, window);
    return { mean: cut.reduce((sum, level) => sum + level ** 2, 0) / cut.length, peak: Math.max(...cut) ** 2 };
  };
  const free = levels(best.free);
  const freeBounds = best.unsound ? undefined : boundingPatterns(best.free)?.map(levels);
  return [...best.overGround].map(([ground, far]) => {
    const { mean, peak } = levels(far);
    const change = { ground, frequencyHz, meanDb: powerDb(mean / free.mean), peakDb: powerDb(peak / free.peak) };
    const bounds = boundingPatterns(far)?.map(levels);
    if (!bounds || !freeBounds) return change;
    const intervalOf = (figure: 'mean' | 'peak'): Interval =>
      intervalDb([bounds[0][figure] / freeBounds[1][figure], bounds[1][figure] / freeBounds[0][figure]]);
    return { ...change, mean95Db: intervalOf('mean'), peak95Db: intervalOf('peak') };
  });
}
