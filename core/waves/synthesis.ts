import { wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import type { FarField, NearField } from '../fields/field.ts';
import type { Grid } from '../fields/grid.ts';
import { withHarmonics } from '../kernels/harmonics.ts';
import { checkOrder } from './angular.ts';
import { sumOverAzimuth, sumOverOrders } from './azimuth.ts';
import type { SphericalWaves } from './expansion.ts';
import { spectrumToWaves, wavesToSpectrum } from './legendre.ts';
import { radialFactors, scaleByOrder } from './radial.ts';
import { ringsOf } from './rings.ts';

/** The sum of expansion.ts on any grid, laid out as a field's values. */
export function synthesize(waves: SphericalWaves, grid: Grid): Float64Array {
  return withHarmonics((arena) => sumOverOrders(arena, wavesToSpectrum(arena, waves, ringsOf(grid.thetaDeg)), grid));
}

/** The adjoint of `synthesize` under plain sums over samples and over coefficients. It is not its inverse. */
export function adjointSynthesize(values: Float64Array, grid: Grid, order: number): SphericalWaves {
  checkOrder(order);
  return withHarmonics((arena) =>
    spectrumToWaves(arena, sumOverAzimuth(arena, values, grid, order, 1), ringsOf(grid.thetaDeg), order),
  );
}

export function farFieldOf(waves: SphericalWaves, grid: Grid): FarField {
  return { kind: 'far-field', frequencyHz: waves.frequencyHz, grid, values: synthesize(waves, grid) };
}

/** The tangential E on a sphere, which must enclose the sources. */
export function nearFieldOf(waves: SphericalWaves, grid: Grid, radiusM: number): NearField {
  const { frequencyHz, order } = waves;
  if (frequencyHz === undefined)
    throw new InputError('the spherical waves have no frequency, and a near field needs one');
  const values = synthesize(scaleByOrder(waves, radialFactors(order, wavenumber(frequencyHz), radiusM)), grid);
  return { kind: 'near-field', frequencyHz, radiusM, grid, values };
}
