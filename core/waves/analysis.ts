import { wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import type { Field } from '../fields/field.ts';
import { type Grid, isFullSphere } from '../fields/grid.ts';
import { checkOrder } from './angular.ts';
import { azimuthalSpectrum } from './azimuth.ts';
import type { SphericalWaves } from './expansion.ts';
import { divideByOrder, radialFactors } from './radial.ts';
import { projectSpectrum } from './synthesis.ts';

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
  const steps = rows - 1;
  const maxM = Math.min(order, (grid.phiDeg.length - 1) >> 1);
  const spectrum = azimuthalSpectrum(values, grid, maxM);
  const integral = (k: number): number => (k % 2 ? 0 : 2 / (1 - k * k));
  const weights = [Math.sin, Math.cos].map((wave, odd) => {
    const half = (i: number): number => (i % steps ? 1 : 0.5);
    const basis = Array.from({ length: rows }, (_, i) =>
      Float64Array.from(
        { length: rows },
        (_, k) => (2 / steps) * half(i) * half(k) * wave((Math.PI * ((i * k) % (2 * steps))) / steps),
      ),
    );
    const gram = basis.map((line, k) =>
      line.map((_, l) => Math.PI * (integral(k - l) + (odd ? 1 : -1) * integral(k + l))),
    );
    const times = (x: Float64Array[], y: Float64Array[]): Float64Array[] =>
      x.map((u) =>
        Float64Array.from(y, (v) => {
          let sum = 0;
          for (let i = 0; i < rows; i++) sum += u[i] * v[i];
          return sum;
        }),
      );
    return times(times(basis, gram), basis);
  });
  const weighted = new Float64Array(spectrum.length);
  for (let m = -maxM; m <= maxM; m++) {
    const at = 4 * rows * (m + maxM);
    for (const [i, line] of weights[m & 1].entries()) {
      for (let j = 0; j < 4 * rows; j++) weighted[at + 4 * i + (j & 3)] += line[j >> 2] * spectrum[at + j];
    }
  }
  return projectSpectrum(weighted, grid.thetaDeg, order, maxM);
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
