import { InputError } from '../errors.ts';
import { differencePower, type Field, samplePower } from '../fields/field.ts';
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

/** Some rows and columns of a field, as the first sample of each row and the step from there to each column. */
interface Patch {
  readonly values: Float64Array;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
}

function patchOf(
  { values, grid }: Field,
  rows: readonly number[],
  columns: Iterable<number> = grid.phiDeg.keys(),
): Patch {
  return {
    values,
    starts: Int32Array.from(rows, (row) => row * grid.phiDeg.length),
    columns: Int32Array.from(columns),
  };
}

function cutOf({ values, starts, columns }: Patch): Float64Array {
  const cut = new Float64Array(columns.length);
  for (let i = 0; i < starts.length; i++) {
    for (let j = 0; j < columns.length; j++) cut[j] += samplePower(values, starts[i] + columns[j]);
  }
  return cut.map((power) => Math.sqrt(power / starts.length));
}

/** The mean power of the difference, and the reference's largest. */
function differenceOf(reference: Patch, test: Patch): { error: number; peak: number } {
  const { values, starts, columns } = reference;
  let error = 0;
  let peak = 0;
  for (let i = 0; i < starts.length; i++) {
    for (let j = 0; j < columns.length; j++) {
      error += differencePower(values, starts[i] + columns[j], test.values, test.starts[i] + test.columns[j]);
      peak = Math.max(peak, samplePower(values, starts[i] + columns[j]));
    }
  }
  return { error: error / (starts.length * columns.length), peak };
}

/** a(φ): the root of |Fθ|² + |Fφ|², averaged without weights over the window's rows. */
export function averagedAzimuthCut(field: Field, window: ThetaWindow = PAPER_WINDOW): Float64Array {
  return cutOf(patchOf(field, windowRows(field, window, 'the pattern')));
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
  const ours = patchOf(reference, rows);
  const theirs = patchOf(
    test,
    matching('θ', thetas, test.grid.thetaDeg),
    matching('φ', reference.grid.phiDeg, test.grid.phiDeg),
  );
  const { error, peak } = differenceOf(ours, theirs);
  if (!Number.isFinite(error)) throw new InputError('a sample in the window is not a finite number');
  if (peak === 0) throw new InputError(`the reference is zero for θ from ${window[0]}° to ${window[1]}°`);
  const [cut, testCut] = [cutOf(ours), cutOf(theirs)];
  const cutError = cut.reduce((sum, level, column) => sum + (level - testCut[column]) ** 2, 0) / cut.length;
  return {
    enlDb: amplitudeDb(Math.sqrt(cutError) / cut.reduce((most, level) => Math.max(most, level))),
    enlComplexDb: amplitudeDb(Math.sqrt(error / peak)),
  };
}
