// From the bar of each direction to an interval for any figure of a pattern. Powers are |F|² in V².
import { type FarField, samplePower } from '../fields/field.ts';
import { powerDb } from '../units.ts';

/** The lowest and the highest value that the bars allow, at 95 %. */
export type Interval = readonly [low: number, high: number];

/** ∫|F|² dΩ of the vehicle in free space, in V². Over 2·Z0 it is in watts. */
export interface RadiatedPower {
  /** Of the pattern as it was found. */
  readonly power: number;
  /** With the power that the scan hides, so it reaches further up than down. Absent where it is not determined. */
  readonly interval?: Interval;
}

/** An interval that is wider than this says next to nothing, and its figure is shown as not determined. */
export const WIDEST_INTERVAL_DB = 12;

/** The widest bars that a pattern has: `total95` over a ground, else `error95`. */
export function barsOf(far: FarField): Float64Array | undefined {
  return far.total95 ?? far.error95;
}

/**
 * The pattern with each length lowered by its bar, and with each raised; undefined without bars. A figure that rises
 * with every level, such as a peak, a weighted sum or a percentile, lies between its values for the two.
 */
export function boundingPatterns(far: FarField): readonly [low: FarField, high: FarField] | undefined {
  const bars = barsOf(far);
  if (!bars) return undefined;
  const [low, high] = [new Float64Array(far.values.length), new Float64Array(far.values.length)];
  for (let sample = 0; sample < bars.length; sample++) {
    const length = Math.sqrt(samplePower(far.values, sample));
    low[4 * sample] = Math.max(0, length - bars[sample]);
    high[4 * sample] = length + bars[sample];
  }
  const { kind, frequencyHz, grid } = far;
  return [
    { kind, frequencyHz, grid, values: low },
    { kind, frequencyHz, grid, values: high },
  ];
}

/** In dB, after a factor such as 4π. An end at zero power is −∞. */
export function intervalDb([low, high]: Interval, factor = 1): Interval {
  return [low > 0 ? powerDb(factor * low) : Number.NEGATIVE_INFINITY, powerDb(factor * high)];
}

/** Whether an interval in dB is narrow enough to say anything. */
export function isDetermined(levelsDb: Interval | undefined): levelsDb is Interval {
  return levelsDb !== undefined && levelsDb[1] - levelsDb[0] <= WIDEST_INTERVAL_DB;
}
