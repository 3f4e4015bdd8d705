// What can be asked about wires. Each answer is a list of numbers.
import type { Grid } from '../../core/fields/grid.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import type { Structure } from './moments/structure.ts';

export interface Problem extends Structure {
  /** What is solved, for progress messages: `the body`. */
  readonly subject: string;
}

export type Request =
  | { readonly kind: 'currents'; readonly voltages: ComplexMatrix }
  | { readonly kind: 'pattern'; readonly grid: Grid }
  | { readonly kind: 'near-field'; readonly grid: Grid; readonly radiusM: number; readonly centreZ: number };

/** The currents for each column of voltages: all real parts, in the matrix's own order, then all imaginary ones. */
export const currentsRequest = (voltages: ComplexMatrix): Request => ({ kind: 'currents', voltages });

/** A field's values on a regular grid, with the phase referred to the model's origin. */
export const patternRequest = (grid: Grid): Request => ({ kind: 'pattern', grid });

/** A field's values on a sphere whose centre is `centreZ` above the model's origin. */
export const nearFieldRequest = (grid: Grid, radiusM: number, centreZ: number): Request => ({
  kind: 'near-field',
  grid,
  radiusM,
  centreZ,
});

export const lengthOfAnswer = (request: Request): number =>
  request.kind === 'currents'
    ? 2 * request.voltages.re.length
    : 4 * request.grid.thetaDeg.length * request.grid.phiDeg.length;
