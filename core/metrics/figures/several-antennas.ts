import { powerDb } from '../../units.ts';
import { levelsReached } from '../bands.ts';
import type { BoundedPattern } from './bounded-pattern.ts';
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

/** The power that an antenna takes from the arriving waves: as estimated, and the most that its error alone could. */
function received(pattern: BoundedPattern, { rows, byRow, vertical, horizontal }: ArrivingPower): [number, number] {
  const squares = (samples: Float64Array): number => pattern.weightedSquares(samples, rows, byRow);
  return [
    vertical * squares(pattern.lengths('vertical')[0]) + horizontal * squares(pattern.lengths('horizontal')[0]),
    Math.max(vertical, horizontal) * squares(pattern.bounds),
  ];
}

/** In dB from a field of length 1. */
export function meanEffectiveLevel(pattern: BoundedPattern, arriving: ArrivingPower): Bounded {
  const { rows, byRow, vertical, horizontal } = arriving;
  const [[theta], [phi]] = [pattern.lengths('vertical'), pattern.lengths('horizontal')];
  const reach = Math.sqrt(Math.max(vertical, horizontal));
  const level = (side: number): number => {
    const lengths = new Float64Array(theta.length);
    for (let i = 0; i < lengths.length; i++) {
      const length = Math.sqrt(vertical * theta[i] * theta[i] + horizontal * phi[i] * phi[i]);
      lengths[i] = Math.max(0, length + side * reach * pattern.bounds[i]);
    }
    return powerDb(pattern.weightedSquares(lengths, rows, byRow));
  };
  return { value: level(0), interval95: [level(-1), level(1)] };
}

/** |R₁₂|. */
function crossPower(a: BoundedPattern, b: BoundedPattern, arriving: ArrivingPower): number {
  const columns = a.grid.phiDeg.length;
  const [x, y] = [a.values, b.values];
  let [re, im] = [0, 0];
  for (const [i, row] of arriving.rows.entries()) {
    for (const [part, share] of [arriving.vertical, arriving.horizontal].entries()) {
      let [rowRe, rowIm] = [0, 0];
      for (let at = 4 * row * columns + 2 * part, end = 4 * (row + 1) * columns; at < end; at += 4) {
        rowRe += x[at] * y[at] + x[at + 1] * y[at + 1];
        rowIm += x[at + 1] * y[at] - x[at] * y[at + 1];
      }
      const weight = (share * arriving.byRow[i]) / columns;
      re += weight * rowRe;
      im += weight * rowIm;
    }
  }
  return Math.hypot(re, im);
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
        const line = pattern.row(pattern.lengths(polarisation)[end], row);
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
