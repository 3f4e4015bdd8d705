// What the report, the workbook, the JUnit file and the terminal all say of figures.
import {
  type Bounded,
  FIGURE_KINDS,
  type FigureRequest,
  figureTitle,
  groundPhrase,
} from '../../core/metrics/figures/figure.ts';
import { formatFrequency } from '../../core/units.ts';
import { decidingPoint } from '../../results/conformity.ts';
import type { Calibration, Check, Conformity, Decision, FigureSheet } from '../../results/figures.ts';
import { counted, distinct, fixed, listed, oneLine, short } from '../text.ts';

export const DECISION_WORDS: Readonly<Record<Decision, string>> = {
  pass: 'Pass',
  fail: 'Fail',
  undecided: 'Undecided',
};

export const DECISION_RULE =
  'Guarded acceptance and rejection, with the 95 % interval as the guard band. At each measured frequency of a band, a figure passes when its whole interval meets the limit, fails when none of the interval does, and is undecided when the interval spans the limit. It is also undecided when it was not measured, or when a warning puts its interval in doubt. A limit takes the worst decision of its frequencies, and the whole takes the worst of its limits. Nothing is said of frequencies between those measured, and no conformance to any standard is claimed.';

export const unitOf = ({ figure }: FigureRequest): string => FIGURE_KINDS[figure].unit;

/** `Average gain, θ 60–90°, over asphalt`. */
export const fullTitle = (request: FigureRequest): string => `${figureTitle(request)}, ${groundPhrase(request)}`;

/** Under this a level is a null, or an error bar that reaches zero. */
const NOTHING_DB = -150;

export function valueText(request: FigureRequest, value: number): string {
  return value < NOTHING_DB ? '−∞' : fixed(value, unitOf(request) ? 2 : 3);
}

export const intervalText = (request: FigureRequest, { interval95 }: Bounded): string =>
  interval95.map((end) => valueText(request, end)).join(' to ');

/** `−3.21 dB (−3.40 to −3.02)`. */
export function boundedText(request: FigureRequest, bounded: Bounded): string {
  return `${`${valueText(request, bounded.value)} ${unitOf(request)}`.trim()} (${intervalText(request, bounded)})`;
}

/** `≥ −3 dBi`. */
export function limitText({ request, min, max }: Pick<Check, 'request' | 'min' | 'max'>): string {
  const [low, high] = [min, max].map((bound) =>
    bound === undefined ? undefined : short(Number(bound.toFixed(unitOf(request) ? 2 : 4)), 6),
  );
  return `${low && high ? `${low} to ${high}` : low ? `≥ ${low}` : `≤ ${high}`} ${unitOf(request)}`.trim();
}

export const portsText = (ports: readonly string[]): string => listed(ports.filter(Boolean).map(oneLine), 8);

export const spansText = (spansHz: Conformity['bands'][number]['spansHz']): string =>
  spansHz
    .map(
      (span) =>
        `${distinct(span)
          .map((hz) => short(hz / 1e6, 9))
          .join('–')} MHz`,
    )
    .join(', ');

/** The figure and its ports. */
export function checkName({ request, ports }: Check): string {
  const names = portsText(ports);
  return `${fullTitle(request)}${names && `, ${ports.length > 1 ? 'ports' : 'port'} ${names}`}`;
}

/** What decided a check, in one line. */
export function checkFinding(check: Check): string {
  const point = decidingPoint(check);
  const found = point && `${boundedText(check.request, point)} at ${formatFrequency(point.frequencyHz)}`;
  const cause = check.cause ?? (check.decision === 'undecided' ? 'the interval spans the limit' : undefined);
  return [[found, `limit ${limitText(check)}`].filter(Boolean).join(', '), cause].filter(Boolean).join(': ');
}

/** `Of 7 limits, 5 pass, 1 fails and 1 is undecided.` */
export function tallyText({ checks, omittedBands }: Conformity): string {
  const count = (decision: Decision): number => checks.filter((check) => check.decision === decision).length;
  const part = (n: number, one: string, many: string): string[] => (n > 0 ? [`${n} ${n === 1 ? one : many}`] : []);
  const parts = [
    ...part(count('pass'), 'passes', 'pass'),
    ...part(count('fail'), 'fails', 'fail'),
    ...part(count('undecided'), 'is undecided', 'are undecided'),
  ];
  const unmeasured = checks.filter(({ points }) => points.length === 0).length;
  return [
    `Of ${counted(checks.length, 'limit')}, ${listed(parts)}${unmeasured > 0 ? ` (${unmeasured} not measured)` : ''}.`,
    ...(omittedBands.length > 0 ? [`Left out on request: ${listed(omittedBands.map(oneLine))}.`] : []),
  ].join(' ');
}

function spanOf(levels: readonly number[]): string {
  const [low, high] = [levels.reduce((a, b) => Math.min(a, b)), levels.reduce((a, b) => Math.max(a, b))];
  return distinct([fixed(low, 2), fixed(high, 2)]).join(' to ');
}

function methodText(own: readonly Calibration[]): string {
  const [{ method, inputPowerW, reference }] = own;
  if (!reference)
    return `The near field is taken to be in V/m, with ${inputPowerW < 1 ? `${short(1000 * inputPowerW)} mW` : `${short(inputPowerW)} W`} offered to each port.`;
  const level = spanOf(own.map((each) => each.reference?.levelDb ?? 0));
  const stated =
    method === 'reference-gain' ? `peak gain is stated as ${level} dBi` : `total efficiency is stated as ${level} dB`;
  return `By substitution with the reference antenna of ${oneLine(reference.scan)}, whose ${stated}.`;
}

/** How the levels were made absolute. */
export function calibrationText({ frequencies }: FigureSheet): string {
  const all = frequencies.flatMap(({ calibrations }) => calibrations);
  if (all.length === 0) return 'None. The levels are relative, so no gain, efficiency or power is given.';
  const scans = distinct(all.map(({ reference }) => reference?.scan));
  return scans.map((scan) => methodText(all.filter(({ reference }) => reference?.scan === scan))).join(' ');
}

/** What the intervals hold, and what they do not. */
export function intervalsText({ frequencies, calibration95Db }: FigureSheet): string {
  const calibration = frequencies[0].calibrations.at(0);
  const held = [
    'noise',
    'what the scan did not see',
    ...(frequencies.some(({ figures }) => figures.some(({ ground }) => ground))
      ? ['the coupling between body and ground']
      : []),
    ...(calibration?.reference ? ["the same errors of the reference's scan"] : []),
    ...(calibration95Db ? [`±${short(calibration95Db)} dB that the laboratory states for its calibration`] : []),
  ];
  const source = calibration?.reference ? "the reference's stated level" : 'the stated power and field strength';
  const missing =
    calibration && !calibration95Db
      ? ` No uncertainty was given for ${source}, mismatch or drift, so they hold none.`
      : '';
  const doubtful = frequencies.filter(({ doubts }) => doubts.length > 0);
  const doubt =
    doubtful.length > 0
      ? ` They cannot be relied on at ${listed(doubtful.map(({ frequencyHz }) => formatFrequency(frequencyHz)))}: ${doubtful[0].doubts[0].cause}.`
      : '';
  return `Each interval is meant to hold the true value at 95 %. They count ${listed(held)}.${missing}${doubt}`;
}

export function definitionsText({ outdoor }: FigureSheet): string {
  return `Gain is realised gain: mismatch and losses are in it. Efficiency is radiated over offered power; over a ground, it counts what leaves above it. An average gain is the linear mean over φ and over rows of θ at most 1° apart, both ends included, with no sin θ. A partial power is the share of the offered power that leaves through a band of θ. Ripple is the highest over the lowest level of the band's averaged azimuth cut. A coverage is the gain reached in a share of the band's solid angle, and best-of-all takes the best port in each direction. Outdoors, waves arrive from ${short(outdoor.elevationDeg)}° of elevation with a Gaussian spread of ${short(outdoor.spreadDeg)}°, the vertical polarisation ${short(outdoor.crossPolarDb)} dB over the horizontal; over a ground, only from above it. θ runs from the zenith.`;
}
