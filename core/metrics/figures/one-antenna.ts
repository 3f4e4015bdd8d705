// Levels are in dB from a field of length 1 in every direction, so a calibration only adds to them.
import { amplitudeDb, powerDb } from '../../units.ts';
import { type BoundedPattern, emptySpread, overEnds, type Spread } from './bounded-pattern.ts';
import { type Bounded, type FigureRequest, mapBounded } from './figure.ts';

/** Which directions and which polarisation. */
export type Selection = Pick<FigureRequest, 'thetaDeg' | 'polarisation'>;

function largest(samples: Float64Array): number {
  let most = 0;
  for (let i = 0; i < samples.length; i++) if (samples[i] > most) most = samples[i];
  return most;
}

export function peakLevel(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection = {}): Bounded {
  const peaks = pattern.rows(thetaDeg).map((row) => pattern.lengths(row, polarisation).map(largest));
  return overEnds((end) => amplitudeDb(Math.max(...peaks.map((ofRow) => ofRow[end]))));
}

/** The linear average: over φ and over the band's rows, with no sin θ. */
export function averageLevel(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection): Bounded {
  const rows = pattern.rows(thetaDeg);
  const weights = rows.map(() => 1 / rows.length);
  return mapBounded(pattern.weightedSquares(rows, weights, polarisation), powerDb);
}

/** ∫|F|² dΩ / 4π over the band. */
export function partialPower(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection = {}): Bounded {
  const rows = pattern.rows(thetaDeg);
  const weights = pattern.solidAngles(rows).map((solidAngle) => solidAngle / (4 * Math.PI));
  return mapBounded(pattern.weightedSquares(rows, weights, polarisation), powerDb);
}

/** Ratios that an error bar or a null would make infinite are given as these. */
export const MOST_RIPPLE_DB = 60;
export const MOST_AXIAL_RATIO_DB = 40;

function addSquares(line: Float64Array, sums: Float64Array): void {
  for (let column = 0; column < sums.length; column++) sums[column] += line[column] * line[column];
}

/** Highest over lowest level of the azimuth cut, averaged in power over the band's rows. */
export function ripple(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection): Bounded {
  const cuts = emptySpread(pattern.grid);
  for (const row of pattern.rows(thetaDeg)) {
    for (const [end, line] of pattern.lengths(row, polarisation).entries()) addSquares(line, cuts[end]);
  }
  const [value, low, high] = cuts;
  const ratioDb = (top: Float64Array, bottom: Float64Array): number => {
    const [most, least] = [Math.max(...top), Math.min(...bottom)];
    return least > 0 ? Math.max(0, Math.min(MOST_RIPPLE_DB, powerDb(most / least))) : MOST_RIPPLE_DB;
  };
  return { value: ratioDb(value, value), interval95: [ratioDb(low, high), ratioDb(high, low)] };
}

const MOST_AXIAL_RATIO = 10 ** (MOST_AXIAL_RATIO_DB / 20);

/** From the lengths of the two circular parts. */
function axialRatio(major: number, minor: number): number {
  const least = (minor + Math.abs(minor)) / 2;
  return major + least < MOST_AXIAL_RATIO * (major - least) ? (major + least) / (major - least) : MOST_AXIAL_RATIO;
}

/** `value` comes with the lengths of the right-hand part. */
function fillAxialRatios([value, low, high]: Spread, left: Float64Array, bounds: Float64Array): void {
  for (let column = 0; column < value.length; column++) {
    const mean = (value[column] + left[column]) / 2;
    const apart = Math.abs(value[column] - left[column]) / 2;
    const bound = bounds[column];
    value[column] = axialRatio(mean + apart, mean - apart);
    low[column] = axialRatio(mean + apart + bound, mean - apart - bound);
    high[column] = axialRatio(mean + apart - bound, mean - apart + bound);
  }
}

/** What `summary` makes of the axial ratios along each row of a band, and of their two ends. */
function axialRatios(
  pattern: BoundedPattern,
  { thetaDeg }: Selection,
  summary: (ratios: Float64Array) => number,
): number[][] {
  const ratios = emptySpread(pattern.grid);
  return pattern.rows(thetaDeg).map((row) => {
    fillAxialRatios(
      pattern.lengths(row, 'rhcp', ratios),
      pattern.lengths(row, 'lhcp')[0],
      pattern.row(pattern.bounds, row),
    );
    return ratios.map(summary);
  });
}

/** The mean in dB. A logarithm costs as much as many products, and these stay finite for 64 ratios. */
function meanDb(ratios: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < ratios.length; ) {
    let product = 1;
    for (const end = Math.min(ratios.length, at + 64); at < end; at++) product *= ratios[at];
    sum += Math.log10(product);
  }
  return (20 * sum) / ratios.length;
}

/** The mean of the axial ratio in dB, over φ and the band's rows. */
export function meanAxialRatio(pattern: BoundedPattern, selection: Selection): Bounded {
  const means = axialRatios(pattern, selection, meanDb);
  return overEnds((end) =>
    Math.min(MOST_AXIAL_RATIO_DB, means.reduce((sum, ofRow) => sum + ofRow[end], 0) / means.length),
  );
}

export function worstAxialRatio(pattern: BoundedPattern, selection: Selection): Bounded {
  const worst = axialRatios(pattern, selection, largest);
  return overEnds((end) => amplitudeDb(Math.max(...worst.map((ofRow) => ofRow[end]))));
}
