import { DEG } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import type { Field } from '../../core/fields/field.ts';
import {
  ANGLE_TOLERANCE_DEG,
  type Grid,
  isFullCircle,
  isFullSphere,
  regularGrid,
  uniformStep,
} from '../../core/fields/grid.ts';
import { missingCoverage } from '../../core/metrics/directivity.ts';
import { rounded } from '../../core/units.ts';
import type { Warn } from '../format.ts';
import { FILE_LIMITS, formatCount } from '../limits.ts';

/**
 * Adds the row θ = 180° to a field that lacks only that, as an arch does where its mast stands. Along a great circle
 * a field that the step resolves has no wave at the sampling limit, so its samples' alternating sum is zero. At a pole
 * only the parts with m = ±1 remain, and that sum gives them.
 */
export function completeSouthPole<T extends Field>(field: T, warn: Warn): T {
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
  warn('filled-in', 'there are no samples at θ = 180°; that row was filled in by interpolation across the pole');
  return { ...field, grid, values, error95: undefined };
}

/** The smallest even grid from pole to pole that holds every θ of this one. */
function sphereAround(grid: Grid, job: string): Grid {
  const { thetaDeg, phiDeg } = grid;
  if (thetaDeg.length < 2 || !isFullCircle(grid) || phiDeg.length < 3) {
    throw new InputError(`${job} needs the whole sphere, and ${missingCoverage(grid) ?? 'the steps in φ are uneven'}`);
  }
  const step = uniformStep(thetaDeg) ?? 0;
  const isMultiple = (deg: number): boolean => Math.abs(deg - Math.round(deg / step) * step) <= ANGLE_TOLERANCE_DEG;
  if (!isMultiple(thetaDeg[0]) || !isMultiple(180)) {
    throw new InputError(`${job} needs even steps in θ that meet both poles; write a .csv table or a .ffe instead`);
  }
  if ((180 / step) * phiDeg.length > FILE_LIMITS.samples) {
    throw new InputError(
      `${job} needs the whole sphere, which at this step is past the limit of ${formatCount(FILE_LIMITS.samples)} samples`,
    );
  }
  return { thetaDeg: regularGrid(180 / Math.round(180 / step)).thetaDeg, phiDeg };
}

/** A far field on the whole sphere, for a format that needs it. Missing θ rows become zeros, with a warning. */
export function fillSphere(given: Field, job: string, warn: Warn): Field {
  const field = completeSouthPole(given, warn);
  if (isFullSphere(field.grid) && field.grid.phiDeg.length >= 3) return field;
  const grid = sphereAround(field.grid, job);
  const { thetaDeg, phiDeg } = field.grid;
  const [first, last] = [thetaDeg[0], thetaDeg[thetaDeg.length - 1]];
  const values = new Float64Array(4 * grid.thetaDeg.length * phiDeg.length);
  values.set(field.values, 4 * Math.round(first / grid.thetaDeg[1]) * phiDeg.length);
  const gaps = [first > 0 ? `θ < ${rounded(first, 6)}°` : [], last < 180 ? `θ > ${rounded(last, 6)}°` : []].flat();
  const where = first === 0 && last === 90 ? ', below the horizon,' : '';
  warn('filled-in', `${job} needs the whole sphere, so ${gaps.join(' and ')}${where} was filled in with zeros`);
  return { ...field, grid, values, error95: undefined };
}
