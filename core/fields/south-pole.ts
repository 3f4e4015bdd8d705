import { DEG } from '../constants.ts';
import type { Field } from './field.ts';
import { isFullSphere } from './grid.ts';

/**
 * Adds the row θ = 180° to a field that lacks only that, as an arch does where its mast stands. Along a great circle
 * a field that the step resolves has no wave at the sampling limit, so its samples' alternating sum is zero. At a pole
 * only the parts with m = ±1 remain, and that sum gives them.
 */
export function withSouthPole<T extends Field>(field: T): T {
  const { thetaDeg, phiDeg } = field.grid;
  const grid = { thetaDeg: [...thetaDeg, 180], phiDeg };
  const [rows, columns] = [thetaDeg.length, phiDeg.length];
  if (rows < 4 || columns < 3 || !isFullSphere(grid)) return field;
  const values = new Float64Array(4 * (rows + 1) * columns);
  values.set(field.values);
  // The x and y components at the pole, each as real and imaginary part.
  const vector = [0, 0, 0, 0];
  for (const [column, phi] of phiDeg.entries()) {
    const [cos, sin] = [Math.cos(phi * DEG), Math.sin(phi * DEG)];
    for (let row = 0; row < rows; row++) {
      const weight = ((row === 0 ? 1 : 2) * ((rows - row) % 2 === 1 ? 1 : -1)) / columns;
      for (const part of [0, 1]) {
        const [theta, across] = [0, 2].map((offset) => values[4 * (row * columns + column) + offset + part]);
        vector[part] += weight * (-theta * cos - across * sin);
        vector[2 + part] += weight * (across * cos - theta * sin);
      }
    }
  }
  for (const [column, phi] of phiDeg.entries()) {
    const [cos, sin] = [Math.cos(phi * DEG), Math.sin(phi * DEG)];
    for (const part of [0, 1]) {
      values[4 * (rows * columns + column) + part] = -vector[part] * cos - vector[2 + part] * sin;
      values[4 * (rows * columns + column) + 2 + part] = vector[2 + part] * cos - vector[part] * sin;
    }
  }
  return { ...field, grid, values, error95: undefined, total95: undefined, gainDbi: undefined };
}
