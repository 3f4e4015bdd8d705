import { DEG } from '../core/constants.ts';
import { formatCount } from '../core/limits.ts';
import type { Interval } from '../core/metrics/intervals.ts';
import { formatFrequency, rounded } from '../core/units.ts';
import type { AxisInfo, FileInfo } from '../formats/info.ts';
import { listed } from '../formats/selection.ts';

const degrees = (deg: number): string => `${rounded(deg, 7)}°`;

function axisText({ from, to, count, step }: AxisInfo): string {
  if (count === 1) return degrees(from);
  return `${degrees(from)} to ${degrees(to)}, ${step === null ? `${count} uneven values` : `in steps of ${degrees(step)}`}`;
}

/** One line for each thing that is known of the file. */
export function infoText(info: FileInfo): string {
  const { peak, statedPeak, value, frequenciesHz } = info;
  const unit = info.metadata.level ? '' : info.kind === 'near-field' ? ' V/m' : ' V';
  const phasor = (re: number, im: number): string =>
    `${rounded(Math.hypot(re, im), 6)}${unit} at ${(Math.atan2(im, re) / DEG).toFixed(2)}°`;
  const dbi = (level: number | null, interval?: Interval | null): string | null => {
    const without = info.hasError95 ? 'not determined by its bars' : 'as the file stands: it has no error bars';
    const within = interval ? `${interval.map((end) => end.toFixed(2)).join(' to ')} within its bars` : without;
    return level === null ? null : `${level.toFixed(3)} dBi (${within})`;
  };
  const widths = [info.beamwidthDeg.theta, info.beamwidthDeg.phi].flatMap((width, i) =>
    width === null ? [] : `${rounded(width)}° in ${'θφ'[i]}`,
  );
  const rows: [string, string | number | false | null | undefined][] = [
    ['format', info.format],
    ['kind', info.kind],
    [
      frequenciesHz.length > 1 ? 'frequencies' : 'frequency',
      listed(frequenciesHz.map(formatFrequency)) || 'not stated',
    ],
    ['blocks', info.blocks > 1 && `${info.blocks}; what follows is of the first`],
    ['radius', info.kind === 'near-field' && (info.radiusM ? `${rounded(info.radiusM, 7)} m` : 'not stated')],
    ['mode order', info.order],
    ['θ', axisText(info.thetaDeg)],
    ['φ', axisText(info.phiDeg)],
    ['samples', `${formatCount(info.samples)}${info.hasError95 ? ', each with error95' : ''}`],
    ['peak directivity', dbi(info.peakDirectivityDbi, info.peakDirectivity95Dbi) ?? `unknown: ${info.missing}`],
    ['over the upper half', dbi(info.halfSpaceDirectivityDbi, info.halfSpaceDirectivity95Dbi)],
    ['stated peak', statedPeak && `${statedPeak.db.toFixed(3)} dB (${statedPeak.quantity})`],
    ['peak at', `θ = ${degrees(peak.thetaDeg)}, φ = ${degrees(peak.phiDeg)}`],
    ['−3 dB beamwidth', widths.join(', ')],
    ['radiated power', info.radiatedPowerW && `${rounded(info.radiatedPowerW, 6)} W`],
    ['Eθ', value && phasor(value[0], value[1])],
    ['Eφ', value && phasor(value[2], value[3])],
    ...Object.entries(info.metadata),
  ];
  // Text from the file must not steer the terminal.
  return rows.flatMap(([name, text]) => (text ? `${name.padEnd(20)} ${text}`.replace(/\p{Cc}/gu, ' ') : [])).join('\n');
}
