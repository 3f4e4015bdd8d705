import { type FarField, samplePower } from '../../core/fields/field.ts';
import { averagedAzimuthCut, compare, type ThetaWindow } from '../../core/metrics/enl.ts';
import { seededRandom } from '../../core/random.ts';
import type { Reconstruction } from '../../core/truncation/reconstruction.ts';
import { amplitudeDb, powerDb } from '../../core/units.ts';
import { powerByOrder } from '../../core/waves/expansion.ts';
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

/** ∫|F|² dΩ in free space. */
export const powerOf = ({ waves }: Reconstruction): number => powerByOrder(waves).reduce((sum, power) => sum + power);

/** The change in dB that 95 % of these powers keep within. */
export function efficiency95Db(nominal: number, powers: readonly number[]): number {
  const changes = powers.map((power) => Math.abs(powerDb(power / nominal))).sort((a, b) => a - b);
  return changes[Math.ceil(0.95 * changes.length) - 1];
}

/**
 * As `summarise`, for an error of which only the rms length at each sample is known. It is taken to have the field's
 * polarisation, and one phase along each cut, so that averaging over θ takes nothing away.
 */
export function ofErrorLevels(
  nominal: FarField,
  levels: Float64Array,
  window: ThetaWindow,
): ReturnType<typeof summarise> {
  const { grid, values } = nominal;
  const columns = grid.phiDeg.length;
  const random = seededRandom(1, 'error levels');
  const shares = levels.map((level, sample) => level / (Math.sqrt(samplePower(values, sample)) || 1));
  const trials = Array.from({ length: Math.ceil(4000 / columns) }, () => {
    const draws = new Float64Array(2 * columns).map(() => Math.SQRT1_2 * random.normal());
    const changed = values.map((value, at) => {
      const column = (at >> 2) % columns;
      const turned = (at & 1 ? 1 : -1) * values[at ^ 1];
      return value + shares[at >> 2] * (draws[2 * column] * value + draws[2 * column + 1] * turned);
    });
    return { ...nominal, values: changed };
  });
  return summarise(nominal, trials, window);
}
