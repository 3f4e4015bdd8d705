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
import { withSouthPole } from '../../core/fields/south-pole.ts';
import { formatCount } from '../../core/limits.ts';
import { missingCoverage } from '../../core/metrics/directivity.ts';
import { rounded } from '../../core/units.ts';
import type { Warn } from '../format.ts';
import { FILE_LIMITS } from '../limits.ts';

/** Adds the row θ = 180° to a field that lacks only that, and says so. */
export function completeSouthPole<T extends Field>(field: T, warn: Warn): T {
  const complete = withSouthPole(field);
  if (complete !== field)
    warn('filled-in', 'there are no samples at θ = 180°; that row was filled in by interpolation across the pole');
  return complete;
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
  return { ...field, grid, values, error95: undefined, total95: undefined, gainDbi: undefined };
}
