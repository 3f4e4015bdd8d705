import { wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import type { Field } from '../fields/field.ts';
import { type Grid, isFullSphere } from '../fields/grid.ts';
import { withHarmonics } from '../kernels/harmonics.ts';
import { checkOrder } from './angular.ts';
import { sumOverAzimuth } from './azimuth.ts';
import type { SphericalWaves } from './expansion.ts';
import { spectrumToWaves } from './legendre.ts';
import { applyQuadrature } from './quadrature.ts';
import { divideByOrder, radialFactors } from './radial.ts';
import { evenRings } from './rings.ts';

/** The highest n that the θ step carries: 179 at 1°. A coarser φ step limits |m|, not n. */
export function maxOrder({ thetaDeg }: Grid): number {
  const spanDeg = thetaDeg[thetaDeg.length - 1] - thetaDeg[0];
  return spanDeg > 0 ? Math.max(0, Math.ceil((180 * (thetaDeg.length - 1)) / spanDeg - 1e-3) - 1) : 0;
}

/** The waves whose sum is nearest to samples of a full sphere, with no radial factors. */
export function analyzeValues(values: Float64Array, grid: Grid, order: number): SphericalWaves {
  if (!isFullSphere(grid))
    throw new InputError('spherical waves need a full sphere: θ from 0 to 180° and φ all round, in even steps');
  checkOrder(order);
  if (order > maxOrder(grid)) throw new InputError(`the θ step carries orders up to ${maxOrder(grid)}, not ${order}`);
  const rows = grid.thetaDeg.length;
  const columns = grid.phiDeg.length;
  return withHarmonics((arena) => {
    const spectrum = sumOverAzimuth(arena, values, grid, Math.min(order, (columns - 1) >> 1), 1 / columns);
    applyQuadrature(arena, spectrum, rows);
    return spectrumToWaves(arena, spectrum, evenRings(rows), order);
  });
}

/** The outgoing waves of a near or far field on a full sphere, by default up to `maxOrder`. */
export function analyze(field: Field, order: number = maxOrder(field.grid)): SphericalWaves {
  const { frequencyHz, radiusM } = field;
  const waves = { ...analyzeValues(field.values, field.grid, order), frequencyHz };
  if (field.kind === 'far-field') return waves;
  if (frequencyHz === undefined || radiusM === undefined) {
    throw new InputError(
      `the near field has no ${frequencyHz === undefined ? 'frequency' : 'radius'}, and its spherical waves need one`,
    );
  }
  return divideByOrder(waves, radialFactors(order, wavenumber(frequencyHz), radiusM));
}
