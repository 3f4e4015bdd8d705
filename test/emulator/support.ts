import { peakLength } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { dipoleCloud } from '../../emulator/sources/cloud.ts';

export const CAR = [-2.25, 2.25, -0.9, 0.9, -0.2, 1.0];
export const COARSE = regularGrid(10, 110, 30);
export const CLOUD = dipoleCloud(CAR, 6, 3);

export const electric = (position, moment) => ({ type: 'electric-dipole', position, moment });
export const magnetic = (position, moment) => ({ type: 'magnetic-dipole', position, moment });

/** The longest difference vector, in dB from the reference's longest vector. */
export function worstDb(reference, test) {
  if (reference.values.length !== test.values.length) throw new Error('the two fields differ in size');
  const difference = reference.values.map((value, at) => value - test.values[at]);
  return 20 * Math.log10(peakLength(difference) / peakLength(reference.values));
}

/** The rms difference, in dB from the reference's rms. */
export function errorDb(reference, test) {
  const power = (values) => values.reduce((sum, value) => sum + value * value, 0);
  return 10 * Math.log10(power(reference.values.map((value, at) => value - test.values[at])) / power(reference.values));
}

/** One port of one sample: 0 is θ and 1 is φ. */
export function port(field, row, column, which) {
  const at = 4 * (row * field.grid.phiDeg.length + column) + 2 * which;
  return { re: field.values[at], im: field.values[at + 1] };
}

export const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
