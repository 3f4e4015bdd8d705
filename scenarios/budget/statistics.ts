import type { FarField } from '../../core/fields/field.ts';
import { averagedAzimuthCut, compare, type ThetaWindow } from '../../core/metrics/enl.ts';
import { amplitudeDb, powerDb } from '../../core/units.ts';
import type { BudgetTerm } from '../../results/outcome.ts';

/** In a null any error is infinite in dB, so azimuths this far under the cut's peak are left out of the ± figure. */
const DEEPEST_DB = -40;
/** Differences are counted in bins this many to a decade, so that memory does not grow with the trials. */
const BINS_PER_DECADE = 1000;

/** The value that 95 % of the counted ones do not exceed, to 0.1 %. */
function percentile95(bins: ReadonlyMap<number, number>): number {
  const sorted = [...bins].sort(([a], [b]) => a - b);
  let left = 0.95 * sorted.reduce((sum, [, count]) => sum + count, 0);
  for (const [bin, count] of sorted) {
    left -= count;
    if (left <= 0) return 10 ** (bin / BINS_PER_DECADE);
  }
  return 0;
}

/** Both ENLs as an rms over the trials, and the 95th percentile of the averaged cut's error over trials and azimuths. */
export function summarise(
  nominal: FarField,
  trials: Iterable<FarField>,
  window: ThetaWindow,
): Pick<BudgetTerm, 'enlDb' | 'enlComplexDb' | 'gain95Db'> {
  const cut = averagedAzimuthCut(nominal, window);
  const least = cut.reduce((a, b) => Math.max(a, b)) * 10 ** (DEEPEST_DB / 20);
  const bins = new Map<number, number>();
  let [count, power, complexPower] = [0, 0, 0];
  for (const trial of trials) {
    const { enlDb, enlComplexDb } = compare(nominal, trial, window);
    count++;
    power += 10 ** (enlDb / 10);
    complexPower += 10 ** (enlComplexDb / 10);
    for (const [column, level] of averagedAzimuthCut(trial, window).entries()) {
      if (cut[column] < least) continue;
      const bin = Math.round(BINS_PER_DECADE * Math.log10(Math.abs(amplitudeDb(level / cut[column]))));
      bins.set(bin, (bins.get(bin) ?? 0) + 1);
    }
  }
  return { enlDb: powerDb(power / count), enlComplexDb: powerDb(complexPower / count), gain95Db: percentile95(bins) };
}
