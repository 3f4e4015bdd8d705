import { DEG, wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import type { FarField, NearField } from '../fields/field.ts';
import type { Grid } from '../fields/grid.ts';
import { angularFunctions } from './angular.ts';
import { azimuthalSpectrum, fromAzimuthalSpectrum } from './azimuth.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from './expansion.ts';
import { radialFactors, scaleByOrder } from './radial.ts';

/** The sum of expansion.ts on any grid, laid out as a field's values. */
export function synthesize({ order, te, tm }: SphericalWaves, grid: Grid): Float64Array {
  const rows = grid.thetaDeg.length;
  const spectrum = new Float64Array(4 * rows * (2 * order + 1));
  for (let m = -order; m <= order; m++) {
    const { a, b } = angularFunctions(
      Math.abs(m),
      order,
      grid.thetaDeg.map((theta) => theta * DEG),
    );
    for (let row = 0, i = 0; row < rows; row++) {
      const to = 4 * ((m + order) * rows + row);
      for (let n = Math.max(1, Math.abs(m)); n <= order; n++, i++) {
        const at = modeIndex(n, m);
        const signed = Math.sign(m) * a[i];
        spectrum[to] += b[i] * tm[at] - signed * te[at + 1];
        spectrum[to + 1] += b[i] * tm[at + 1] + signed * te[at];
        spectrum[to + 2] -= b[i] * te[at] + signed * tm[at + 1];
        spectrum[to + 3] -= b[i] * te[at + 1] - signed * tm[at];
      }
    }
  }
  return fromAzimuthalSpectrum(spectrum, grid, order);
}

export function projectSpectrum(
  spectrum: Float64Array,
  thetaDeg: readonly number[],
  order: number,
  maxM: number,
): SphericalWaves {
  const waves = zeroWaves(order);
  const { te, tm } = waves;
  for (let m = -maxM; m <= maxM; m++) {
    const { a, b } = angularFunctions(
      Math.abs(m),
      order,
      thetaDeg.map((theta) => theta * DEG),
    );
    for (let row = 0, i = 0; row < thetaDeg.length; row++) {
      const from = 4 * ((m + maxM) * thetaDeg.length + row);
      for (let n = Math.max(1, Math.abs(m)); n <= order; n++, i++) {
        const at = modeIndex(n, m);
        const signed = Math.sign(m) * a[i];
        te[at] += signed * spectrum[from + 1] - b[i] * spectrum[from + 2];
        te[at + 1] -= signed * spectrum[from] + b[i] * spectrum[from + 3];
        tm[at] += b[i] * spectrum[from] + signed * spectrum[from + 3];
        tm[at + 1] += b[i] * spectrum[from + 1] - signed * spectrum[from + 2];
      }
    }
  }
  return waves;
}

/** The adjoint of `synthesize` under plain sums over samples and over coefficients. It is not its inverse. */
export function adjointSynthesize(values: Float64Array, grid: Grid, order: number): SphericalWaves {
  const spectrum = azimuthalSpectrum(values, grid, order).map((value) => value * grid.phiDeg.length);
  return projectSpectrum(spectrum, grid.thetaDeg, order, order);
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
