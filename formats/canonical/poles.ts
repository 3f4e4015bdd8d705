import { DEG } from '../../core/constants.ts';
import { samplePower } from '../../core/fields/field.ts';
import { ANGLE_TOLERANCE_DEG, type Grid } from '../../core/fields/grid.ts';
import type { Sheet } from './placement.ts';
import type { Samples } from './samples.ts';

/** Copies a sample to another φ at the same pole: the vector stays, and its θ and φ unit vectors turn. */
function turnInto({ grid, values, extras, ranks }: Sheet, row: number, from: number, to: number): void {
  const turnDeg = (grid.thetaDeg[row] === 0 ? 1 : -1) * (grid.phiDeg[to] - grid.phiDeg[from]);
  const opposite = Math.abs(Math.abs(turnDeg) - 180) <= ANGLE_TOLERANCE_DEG;
  const [cos, sin] = opposite ? [-1, 0] : [Math.cos(turnDeg * DEG), Math.sin(turnDeg * DEG)];
  const [source, target] = [from, to].map((column) => row * grid.phiDeg.length + column);
  for (const part of [0, 1]) {
    const [theta, phi] = [values[4 * source + part], values[4 * source + 2 + part]];
    values[4 * target + part] = cos * theta + sin * phi;
    values[4 * target + 2 + part] = cos * phi - sin * theta;
  }
  for (const extra of extras) extra[target] = extra[source];
  ranks[target] = ranks[source];
}

/** A pole is one direction, so a file may list it once, or once a polar cut. Any other gap there stays a hole. */
export function fillPoles(sheet: Sheet, folds: boolean): void {
  const { thetaDeg, phiDeg } = sheet.grid;
  const key = (deg: number): number => Math.round((deg % 360) * 1e4);
  for (const row of new Set([0, thetaDeg.length - 1])) {
    const ranks = sheet.ranks.subarray(row * phiDeg.length, (row + 1) * phiDeg.length);
    if (thetaDeg[row] % 180 !== 0 || !ranks.includes(0)) continue;
    const given = new Map([...ranks.keys()].filter((at) => ranks[at]).map((at) => [key(phiDeg[at]), at]));
    const [only] = given.size === 1 ? given.values() : [];
    for (const [column, deg] of phiDeg.entries()) {
      const from = only ?? (folds ? given.get(key(deg + 180)) : undefined);
      if (ranks[column] === 0 && from !== undefined) turnInto(sheet, row, from, column);
    }
  }
}

/**
 * The pole test: at θ = 0 the field's x and y components must be the same for every φ. Gives the share of the power
 * there that varies with φ, from 0 to 1, or undefined where the pole is missing or in a null.
 * `phiSign` −1 tries the data with Eφ negated; 0 takes them as x and y components already.
 */
export function poleSpread(grid: Grid, values: Float64Array, phiSign: 1 | -1 | 0 = 1): number | undefined {
  const columns = grid.phiDeg.length;
  if (grid.thetaDeg[0] !== 0 || columns < 2) return undefined;
  const mean = [0, 0, 0, 0];
  let [power, nextPower] = [0, 0];
  for (const [column, deg] of grid.phiDeg.entries()) {
    const [cos, sin] = phiSign === 0 ? [1, 0] : [Math.cos(deg * DEG), Math.sin(deg * DEG)];
    for (const part of [0, 1]) {
      const [theta, phi] = [values[4 * column + part], (phiSign || 1) * values[4 * column + 2 + part]];
      mean[part] += (theta * cos - phi * sin) / columns;
      mean[2 + part] += (theta * sin + phi * cos) / columns;
    }
    power += samplePower(values, column) / columns;
    if (grid.thetaDeg.length > 1) nextPower += samplePower(values, columns + column) / columns;
  }
  if (!(power > 1e-4 * nextPower)) return undefined;
  return Math.max(0, 1 - mean.reduce((sum, part) => sum + part * part, 0) / power);
}

/** Whether a circular pair was built on Ludwig-3, which alone is constant in φ at the pole; undefined if that does not show. */
export function isOnLudwig3(samples: Samples): boolean | undefined {
  // At φ = 0 the two bases are one.
  if (samples.phis.degrees.every((phi) => phi % 360 === 0)) return false;
  const [phiDeg, values]: number[][] = [[], []];
  for (const row of samples.rows()) {
    if (row.thetaDeg !== 0) continue;
    phiDeg.push(row.phiDeg);
    values.push(...row.numbers.subarray(row.at, row.at + 4));
  }
  const pole = Float64Array.from(values);
  const [turning, fixed] = ([1, 0] as const).map((sign) => poleSpread({ thetaDeg: [0], phiDeg }, pole, sign) ?? 0);
  if (Math.max(turning, fixed) < 1e-3 || Math.min(turning, fixed) > 0.1 * Math.max(turning, fixed)) return undefined;
  return fixed < turning;
}
