import { InputError } from '../errors.ts';
import { type Field, samplePower } from '../fields/field.ts';
import { indexOfAngle, rowsWithin } from '../fields/grid.ts';
import { amplitudeDb, formatFrequency, rounded } from '../units.ts';

/** θ from and to, in degrees, both ends included. */
export type ThetaWindow = readonly [number, number];

/** Equivalent noise levels, in dB from the reference's peak. */
export interface Enl {
  /** The paper's figure: the rms difference of the averaged azimuth cuts. It does not see phase. */
  readonly enlDb: number;
  /** The rms length of the complex difference vector over the window's samples. */
  readonly enlComplexDb: number;
}

export const PAPER_WINDOW: ThetaWindow = [70, 90];

/** The directions over a ground whose mirror images lie within a scan that stops at `thetaMaxDeg`. */
export function validityWindow(thetaMaxDeg: number): ThetaWindow {
  return [Math.min(90, 180 - thetaMaxDeg), 90];
}

function windowRows(field: Field, [from, to]: ThetaWindow, role: string): number[] {
  const rows = rowsWithin(field.grid, from, to);
  const { thetaDeg } = field.grid;
  if (rows.length === 0) {
    throw new InputError(
      `${role} has no samples with θ from ${from}° to ${to}°: its θ runs from ${thetaDeg[0]}° to ${thetaDeg.at(-1)}°`,
    );
  }
  return rows;
}

function rootMeanPower(field: Field, rows: readonly number[], column: number): number {
  let sum = 0;
  for (const row of rows) sum += samplePower(field.values, row * field.grid.phiDeg.length + column);
  return Math.sqrt(sum / rows.length);
}

/** a(φ): the root of |Fθ|² + |Fφ|², averaged without weights over the window's rows. */
export function averagedAzimuthCut(field: Field, window: ThetaWindow = PAPER_WINDOW): Float64Array {
  const rows = windowRows(field, window, 'the pattern');
  return Float64Array.from(field.grid.phiDeg, (_, column) => rootMeanPower(field, rows, column));
}

function checkComparable(reference: Field, test: Field): void {
  if (reference.kind !== test.kind) {
    throw new InputError(`the reference is a ${reference.kind} table and the test a ${test.kind} one`);
  }
  // Some formats keep five digits of the frequency.
  const differ = (a?: number, b?: number): boolean => !!a && !!b && Math.abs(a / b - 1) > 1e-4;
  if (differ(reference.frequencyHz, test.frequencyHz)) {
    const [a, b] = [reference, test].map((field) => formatFrequency(field.frequencyHz ?? 0));
    throw new InputError(`the reference is at ${a} and the test at ${b}`);
  }
  if (differ(reference.radiusM, test.radiusM)) {
    throw new InputError(`the reference is at a radius of ${reference.radiusM} m and the test at ${test.radiusM} m`);
  }
}

/** For each of the reference's angles, where the test has it. */
function matching(name: string, wanted: readonly number[], axis: readonly number[]): number[] {
  return wanted.map((angle) => {
    const index = indexOfAngle(axis, angle);
    if (index < 0) {
      throw new InputError(
        `the test has no samples at ${name} = ${rounded(angle, 7)}°, where the reference has: both must hold the reference's directions in the window`,
      );
    }
    return index;
  });
}

/** Both ENLs of `test` against `reference`, over the reference's directions in the window. */
export function compare(reference: Field, test: Field, window: ThetaWindow = PAPER_WINDOW): Enl {
  checkComparable(reference, test);
  const rows = windowRows(reference, window, 'the reference');
  const thetas = rows.map((row) => reference.grid.thetaDeg[row]);
  const testRows = matching('θ', thetas, test.grid.thetaDeg);
  const testColumns = matching('φ', reference.grid.phiDeg, test.grid.phiDeg);
  const columns = testColumns.length;
  let [cutError, cutPeak, error, peak] = [0, 0, 0, 0];
  for (let column = 0; column < columns; column++) {
    const level = rootMeanPower(reference, rows, column);
    cutError += (level - rootMeanPower(test, testRows, testColumns[column])) ** 2;
    cutPeak = Math.max(cutPeak, level);
    for (let i = 0; i < rows.length; i++) {
      const sample = rows[i] * columns + column;
      const other = testRows[i] * test.grid.phiDeg.length + testColumns[column];
      for (let part = 0; part < 4; part++) {
        error += (reference.values[4 * sample + part] - test.values[4 * other + part]) ** 2;
      }
      peak = Math.max(peak, samplePower(reference.values, sample));
    }
  }
  if (!Number.isFinite(error)) throw new InputError('a sample in the window is not a finite number');
  if (peak === 0) throw new InputError(`the reference is zero for θ from ${window[0]}° to ${window[1]}°`);
  return {
    enlDb: amplitudeDb(Math.sqrt(cutError / columns) / cutPeak),
    enlComplexDb: amplitudeDb(Math.sqrt(error / (columns * rows.length) / peak)),
  };
}
