import { PAPER_WINDOW, type ThetaWindow } from '../core/metrics/enl.ts';
import { type Interval, intervalDb } from '../core/metrics/intervals.ts';
import { type BarLevels, type BarName, barLevels, bodyWouldPay, trustedRegion } from '../core/metrics/trust.ts';
import type { Transformed } from './transform.ts';

interface Trusted {
  readonly toleranceDb: number;
  readonly thetaDeg: ThetaWindow | null;
}

export interface TrustSummary {
  /** By `error95`: noise and truncation. */
  readonly trusted?: Trusted;
  /** Over a ground, by `total95`: coupling too. */
  readonly trustedTotal?: Trusted;
  /** Whether a slip stands that the bars cannot allow for. Nothing is then trusted. */
  readonly unsound: boolean;
  /** The largest bars for θ 70–90°. */
  readonly bars?: BarLevels;
  /** Over a ground with no body: whether a model of it would narrow the bars. */
  readonly bodyWouldPay?: boolean;
  /** Where the true radiated power lies, in dB from the pattern's; null where that is not determined. */
  readonly radiatedPower95Db: Interval | null;
}

export function summariseTrust(
  { pattern, reconstruction, correction, fitted }: Transformed,
  tolerance: number,
): TrustSummary {
  const toleranceDb = -Math.abs(tolerance);
  const { unsound = false } = reconstruction;
  const by = (bar: BarName): Trusted | undefined =>
    pattern[bar] && { toleranceDb, thetaDeg: (!unsound && trustedRegion(pattern, toleranceDb, bar).thetaDeg) || null };
  const bars = unsound ? undefined : barLevels(pattern, PAPER_WINDOW);
  const { power, interval } = reconstruction.radiated();
  return {
    trusted: by('error95'),
    trustedTotal: by('total95'),
    unsound,
    bars,
    bodyWouldPay:
      bars && pattern.total95 && !correction ? bodyWouldPay(bars, toleranceDb, !!fitted?.options.floor) : undefined,
    radiatedPower95Db: interval && interval[0] > 0 ? intervalDb(interval, 1 / power) : null,
  };
}
