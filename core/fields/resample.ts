import { type Complex, polar } from '../complex.ts';
import { DEG, wavenumber } from '../constants.ts';
import type { FarField, Field } from './field.ts';
import { type Grid, indexOfAngle } from './grid.ts';

/** The field in those directions of `grid` that it has, in the order of `grid` and without error bars. */
export function sampledOn<T extends Field>(
  { error95: _bars, total95: _total, gainDbi: _gain, ...field }: T,
  grid: Grid,
): T {
  const places = (axis: readonly number[], wanted: readonly number[]): number[] =>
    wanted.map((angle) => indexOfAngle(axis, angle)).filter((index) => index >= 0);
  const { thetaDeg, phiDeg } = field.grid;
  const [rows, columns] = [places(thetaDeg, grid.thetaDeg), places(phiDeg, grid.phiDeg)];
  const values = new Float64Array(4 * rows.length * columns.length);
  let to = 0;
  for (const row of rows) {
    for (const column of columns) {
      const from = 4 * (row * phiDeg.length + column);
      for (let part = 0; part < 4; part++) values[to++] = field.values[from + part];
    }
  }
  const kept = { thetaDeg: rows.map((row) => thetaDeg[row]), phiDeg: columns.map((column) => phiDeg[column]) };
  return { ...field, grid: kept, values } as unknown as T;
}

/** The pattern with each θ row multiplied by a weight. */
export function weighted(far: FarField, weightAt: (thetaDeg: number) => Complex): FarField {
  const values = new Float64Array(far.values.length);
  const width = 4 * far.grid.phiDeg.length;
  for (const [row, theta] of far.grid.thetaDeg.entries()) {
    const { re, im } = weightAt(theta);
    for (let at = row * width; at < (row + 1) * width; at += 2) {
      values[at] = re * far.values[at] - im * far.values[at + 1];
      values[at + 1] = re * far.values[at + 1] + im * far.values[at];
    }
  }
  return { ...far, values };
}

/** Refers the phase to the centre, of a pattern whose phase was referred to a point at height `originZ`. */
export function recentred(far: FarField, frequencyHz: number, originZ: number): FarField {
  return weighted(far, (theta) => polar(1, wavenumber(frequencyHz) * originZ * Math.cos(theta * DEG)));
}
