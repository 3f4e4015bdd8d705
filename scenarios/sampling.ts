import type { Field } from '../core/fields/field.ts';
import { type Grid, indexOfAngle } from '../core/fields/grid.ts';

/** The field in those directions of `grid` that it has, in the order of `grid` and without error bars. */
export function sampledOn<T extends Field>({ error95: _bars, ...field }: T, grid: Grid): T {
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
