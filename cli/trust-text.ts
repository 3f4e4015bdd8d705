// What `transform` says of how far its pattern can be trusted.
import { PAPER_WINDOW } from '../core/metrics/enl.ts';
import type { BarLevels } from '../core/metrics/trust.ts';
import { rounded } from '../core/units.ts';
import type { TrustSummary } from '../measurements/trust-summary.ts';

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
    advice: summary.bodyWouldPay && 'a model of the body would pay, as it narrows the bars: give --body',
    power: power
      ? `the true radiated power lies ${power.map(shift).join(' to ')} dB from this pattern's`
      : 'the radiated power, and so every level in dBi, is not determined',
  };
}
