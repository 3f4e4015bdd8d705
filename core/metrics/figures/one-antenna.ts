// Levels are in dB from a field of length 1 in every direction, so a calibration only adds to them.
import { amplitudeDb, powerDb } from '../../units.ts';
import { type BoundedPattern, overSpread, type Spread } from './bounded-pattern.ts';
import type { Bounded, FigureRequest } from './figure.ts';

/** Which directions and which polarisation. */
export type Selection = Pick<FigureRequest, 'thetaDeg' | 'polarisation'>;

function largest(samples: Float64Array): number {
  let most = 0;
  for (let i = 0; i < samples.length; i++) if (samples[i] > most) most = samples[i];
  return most;
}

export function peakLevel(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection = {}): Bounded {
  const rows = pattern.rows(thetaDeg);
  return overSpread(pattern.lengths(polarisation), (lengths) =>
    amplitudeDb(Math.max(...rows.map((row) => largest(pattern.row(lengths, row))))),
  );
}

/** The linear average: over φ and over the band's rows, with no sin θ. */
export function averageLevel(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection): Bounded {
  const rows = pattern.rows(thetaDeg);
  const weights = rows.map(() => 1 / rows.length);
  return overSpread(pattern.lengths(polarisation), (lengths) =>
    powerDb(pattern.weightedSquares(lengths, rows, weights)),
  );
}

/** ∫|F|² dΩ / 4π over the band. */
export function partialPower(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection = {}): Bounded {
  const rows = pattern.rows(thetaDeg);
  const weights = pattern.solidAngles(rows).map((solidAngle) => solidAngle / (4 * Math.PI));
  return overSpread(pattern.lengths(polarisation), (lengths) =>
    powerDb(pattern.weightedSquares(lengths, rows, weights)),
  );
}

/** Ratios that an error bar or a null would make infinite are given as these. */
export const MOST_RIPPLE_DB = 60;
export const MOST_AXIAL_RATIO_DB = 40;

/** Highest over lowest level of the azimuth cut, averaged in power over the band's rows. */
export function ripple(pattern: BoundedPattern, { thetaDeg, polarisation }: Selection): Bounded {
  const rows = pattern.rows(thetaDeg);
  const [value, low, high] = pattern.lengths(polarisation).map((lengths) => {
    const cut = new Float64Array(pattern.grid.phiDeg.length);
    for (const row of rows) {
      const line = pattern.row(lengths, row);
      for (let column = 0; column < cut.length; column++) cut[column] += line[column] * line[column];
    }
    return cut;
  });
  const ratioDb = (top: Float64Array, bottom: Float64Array): number => {
    const [most, least] = [Math.max(...top), Math.min(...bottom)];
    return least > 0 ? Math.max(0, Math.min(MOST_RIPPLE_DB, powerDb(most / least))) : MOST_RIPPLE_DB;
  };
  return { value: ratioDb(value, value), interval95: [ratioDb(low, high), ratioDb(high, low)] };
}

function axialRatioDb(major: number, minor: number): number {
  if (minor >= major) return MOST_AXIAL_RATIO_DB;
  return Math.min(MOST_AXIAL_RATIO_DB, 20 * Math.log10((major + Math.max(0, minor)) / (major - Math.max(0, minor))));
}

function axialRatios(pattern: BoundedPattern, thetaDeg: Selection['thetaDeg']): Spread {
  const [[right], [left]] = [pattern.lengths('rhcp'), pattern.lengths('lhcp')];
  const rows = pattern.rows(thetaDeg);
  const columns = pattern.grid.phiDeg.length;
  const [value, low, high] = [0, 1, 2].map(() => new Float64Array(rows.length * columns));
  for (let i = 0; i < value.length; i++) {
    const sample = rows[Math.floor(i / columns)] * columns + (i % columns);
    const major = Math.max(right[sample], left[sample]);
    const minor = Math.min(right[sample], left[sample]);
    const bound = pattern.bounds[sample];
    value[i] = axialRatioDb(major, minor);
    low[i] = axialRatioDb(major + bound, minor - bound);
    high[i] = axialRatioDb(major - bound, minor + bound);
  }
  return [value, low, high];
}

/** The mean of the axial ratio in dB, over φ and the band's rows. */
export function meanAxialRatio(pattern: BoundedPattern, { thetaDeg }: Selection): Bounded {
  return overSpread(axialRatios(pattern, thetaDeg), (all) => all.reduce((sum, each) => sum + each) / all.length);
}

export function worstAxialRatio(pattern: BoundedPattern, { thetaDeg }: Selection): Bounded {
  return overSpread(axialRatios(pattern, thetaDeg), largest);
}
