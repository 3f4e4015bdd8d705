import { powerDb } from '../../units.ts';
import { levelsReached } from '../bands.ts';
import { type BoundedPattern, emptySpread, meanSquare, overEnds, weightedSum, widen } from './bounded-pattern.ts';
import type { Arrival, Bounded } from './figure.ts';
import type { Selection } from './one-antenna.ts';

/** Power that arrives evenly in φ and as a Gaussian in elevation. */
export interface Outdoor {
  readonly elevationDeg: number;
  /** The Gaussian's standard deviation. */
  readonly spreadDeg: number;
  /** Vertical over horizontal power. */
  readonly crossPolarDb: number;
}

/** Within the spans that Taga (1990) measured in a city. */
export const DEFAULT_OUTDOOR: Outdoor = { elevationDeg: 20, spreadDeg: 20, crossPolarDb: 6 };

/** How the arriving power is shared out, among the rows and between the polarisations. Each adds up to 1. */
export interface ArrivingPower {
  readonly rows: readonly number[];
  readonly byRow: readonly number[];
  readonly vertical: number;
  readonly horizontal: number;
}

/** Over a ground, all of it arrives from above. */
export function arrivingPower(pattern: BoundedPattern, arrival: Arrival, outdoor = DEFAULT_OUTDOOR): ArrivingPower {
  const rows = pattern.rows();
  const density = (row: number): number =>
    arrival === 'even'
      ? 1
      : Math.exp(-0.5 * ((90 - pattern.grid.thetaDeg[row] - outdoor.elevationDeg) / outdoor.spreadDeg) ** 2);
  const powers = pattern.solidAngles(rows).map((solidAngle, i) => solidAngle * density(rows[i]));
  const total = powers.reduce((sum, power) => sum + power);
  const ratio = arrival === 'even' ? 1 : 10 ** (outdoor.crossPolarDb / 10);
  return {
    rows,
    byRow: powers.map((power) => power / total),
    vertical: ratio / (1 + ratio),
    horizontal: 1 / (1 + ratio),
  };
}

/** For each row, the mean over φ of |Fθ|², |Fφ|² and the squared bar. Each correlation of a pattern needs them. */
const rowPowers = new WeakMap<BoundedPattern, number[][]>();

function rowPowersOf(pattern: BoundedPattern): number[][] {
  const powers =
    rowPowers.get(pattern) ??
    pattern.grid.thetaDeg.map((_, row) => {
      const [a, b, c, d] = [0, 1, 2, 3].map((part) => meanSquare(pattern.row(pattern.values, row), part, 4));
      return [a + b, c + d, meanSquare(pattern.row(pattern.bounds, row))];
    });
  rowPowers.set(pattern, powers);
  return powers;
}

/** The power that an antenna takes from the arriving waves: as estimated, and the most that its error alone could. */
function received(pattern: BoundedPattern, { rows, byRow, vertical, horizontal }: ArrivingPower): [number, number] {
  const powers = rowPowersOf(pattern);
  const [theta, phi, bars] = [0, 1, 2].map((part) => weightedSum(rows, byRow, (row) => powers[row][part]));
  return [vertical * theta + horizontal * phi, Math.max(vertical, horizontal) * bars];
}

/** In dB from a field of length 1. */
export function meanEffectiveLevel(pattern: BoundedPattern, arriving: ArrivingPower): Bounded {
  const { rows, byRow, vertical, horizontal } = arriving;
  const spread = emptySpread(pattern.grid);
  const means = pattern.grid.thetaDeg.map((_, row) => {
    const [values, [lengths]] = [pattern.row(pattern.values, row), spread];
    for (let column = 0, at = 0; column < lengths.length; column++, at += 4) {
      const theta = values[at] * values[at] + values[at + 1] * values[at + 1];
      const phi = values[at + 2] * values[at + 2] + values[at + 3] * values[at + 3];
      lengths[column] = Math.sqrt(vertical * theta + horizontal * phi);
    }
    widen(spread, pattern.row(pattern.bounds, row), Math.sqrt(Math.max(vertical, horizontal)));
    return spread.map((each) => meanSquare(each));
  });
  return overEnds((end) => powerDb(weightedSum(rows, byRow, (row) => means[row][end])));
}

/** Σ x·conj(y) along a row: the real and the imaginary part for Fθ, then for Fφ. */
function innerProducts(x: Float64Array, y: Float64Array): number[] {
  let thetaRe = 0;
  let thetaIm = 0;
  let phiRe = 0;
  let phiIm = 0;
  for (let at = 0; at < x.length; at += 4) {
    thetaRe += x[at] * y[at] + x[at + 1] * y[at + 1];
    thetaIm += x[at + 1] * y[at] - x[at] * y[at + 1];
    phiRe += x[at + 2] * y[at + 2] + x[at + 3] * y[at + 3];
    phiIm += x[at + 3] * y[at + 2] - x[at + 2] * y[at + 3];
  }
  return [thetaRe, thetaIm, phiRe, phiIm];
}

/** Those of each row of a pair, which serve every kind of arrival. */
const rowProducts = new WeakMap<BoundedPattern, WeakMap<BoundedPattern, number[][]>>();

/** |R₁₂|. */
function crossPower(
  a: BoundedPattern,
  b: BoundedPattern,
  { rows, byRow, vertical, horizontal }: ArrivingPower,
): number {
  const known = rowProducts.get(a) ?? new WeakMap<BoundedPattern, number[][]>();
  const products =
    known.get(b) ?? a.grid.thetaDeg.map((_, row) => innerProducts(a.row(a.values, row), b.row(b.values, row)));
  rowProducts.set(a, known.set(b, products));
  const [re, im] = [0, 1].map((part) =>
    weightedSum(rows, byRow, (row) => vertical * products[row][part] + horizontal * products[row][part + 2]),
  );
  return Math.hypot(re, im) / a.grid.phiDeg.length;
}

/**
 * |R₁₂|² / (R₁₁·R₂₂), of two patterns on one grid. It is the squared cosine of the angle between them, and an error of
 * relative size ε turns a pattern by at most asin ε. The two antennas' errors are taken as independent.
 */
export function envelopeCorrelation(a: BoundedPattern, b: BoundedPattern, arriving: ArrivingPower): Bounded {
  const [first, second] = [received(a, arriving), received(b, arriving)];
  const angle = Math.acos(Math.min(1, crossPower(a, b, arriving) / Math.sqrt(first[0] * second[0]) || 0));
  const turn = Math.hypot(...[first, second].map(([power, error]) => Math.asin(Math.min(1, Math.sqrt(error / power)))));
  const at = (radians: number): number => (radians >= Math.PI / 2 ? 0 : Math.cos(Math.max(0, radians)) ** 2);
  return { value: at(angle), interval95: [at(angle + turn), at(angle - turn)] };
}

/**
 * The level that the best of some antennas reaches in a share of the band's solid angle. Each pattern's lengths are
 * multiplied by its factors, which hold its calibration and that calibration's interval.
 */
export function bestLevelReached(
  antennas: readonly { readonly pattern: BoundedPattern; readonly factor: Bounded }[],
  { thetaDeg, polarisation }: Selection,
  share: number,
): Bounded {
  const [{ pattern: first }] = antennas;
  const rows = first.rows(thetaDeg);
  const grid = { thetaDeg: rows.map((row) => first.grid.thetaDeg[row]), phiDeg: first.grid.phiDeg };
  const [value, low, high] = [0, 1, 2].map((end) => {
    const values = new Float64Array(4 * rows.length * grid.phiDeg.length);
    for (const { pattern, factor } of antennas) {
      const scale = [factor.value, ...factor.interval95][end];
      let at = 0;
      for (const row of rows) {
        const line = pattern.lengths(row, polarisation)[end];
        for (let column = 0; column < line.length; column++, at += 4)
          values[at] = Math.max(values[at], scale * line[column]);
      }
    }
    if (rows.length > 1)
      return levelsReached({ kind: 'far-field', grid, values }, thetaDeg ?? first.whole, 4 * Math.PI, [share])[0];
    const cut = values.filter((_, at) => at % 4 === 0).sort();
    return powerDb(cut[Math.round((1 - share) * (cut.length - 1))] ** 2);
  });
  return { value, interval95: [low, high] };
}
