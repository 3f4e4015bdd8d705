// What `transform` says of how far its pattern can be trusted.
import { PAPER_WINDOW, type ThetaWindow } from '../core/metrics/enl.ts';
import { type Interval, intervalDb } from '../core/metrics/intervals.ts';
import { type BarLevels, type BarName, barLevels, bodyWouldPay, trustedRegion } from '../core/metrics/trust.ts';
import { rounded } from '../core/units.ts';
import type { Transformed } from '../measurements/transform.ts';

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

export function summariseTrust({ pattern, reconstruction, correction }: Transformed, tolerance: number): TrustSummary {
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
    bodyWouldPay: bars && pattern.total95 && !correction ? bodyWouldPay(bars, toleranceDb) : undefined,
    radiatedPower95Db: interval && interval[0] > 0 ? intervalDb(interval, 1 / power) : null,
  };
}

const db = (level: number): string => `${level.toFixed(1)} dB`;
const shift = (level: number): string => `${level < 0 ? '' : '+'}${level.toFixed(2)}`;

function barsText({ error95Db, coupling95Db, total95Db = error95Db }: BarLevels): string {
  const parts = coupling95Db !== undefined && `: ${db(error95Db)} noise and truncation, ${db(coupling95Db)} coupling`;
  return `up to ${db(total95Db)} from the peak for θ ${PAPER_WINDOW.join('–')}°${parts || ''}`;
}

function trustedText({ trusted, trustedTotal, unsound }: TrustSummary): string | undefined {
  const shown = trustedTotal ?? trusted;
  if (!shown || unsound) return unsound ? 'nothing, until the slip in the warnings is mended' : undefined;
  const span = shown.thetaDeg?.map((theta) => rounded(theta, 6)).join('–');
  const covered = trustedTotal ? 'noise, truncation and coupling' : 'noise and truncation';
  return `${span ? `θ ${span}°` : 'no θ'} to ${shown.toleranceDb} dB from the peak, for ${covered}`;
}

/** Lines of the summary, by their labels. */
export function trustLines(summary: TrustSummary): Record<string, string | false | undefined> {
  const { bars, radiatedPower95Db: power } = summary;
  return {
    trusted: trustedText(summary),
    bars: bars && barsText(bars),
    advice: summary.bodyWouldPay && 'coupling sets the bars, so a model of the body would pay: give --body',
    power: power
      ? `the true radiated power lies ${power.map(shift).join(' to ')} dB from this pattern's`
      : 'the radiated power, and so every level in dBi, is not determined',
  };
}
