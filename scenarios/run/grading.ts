import { InputError } from '../../core/errors.ts';
import { differencePower, type FarField, peakLength, selectRows } from '../../core/fields/field.ts';
import { indexOfAngle, rowsWithin } from '../../core/fields/grid.ts';
import { compare, type ThetaWindow } from '../../core/metrics/enl.ts';
import { trustedRegion } from '../../core/metrics/trust.ts';
import type { GroundOutcome, ResultRow } from '../../results/outcome.ts';
import { FREE_SPACE, WITH_BODY } from '../schema/methods.ts';
import type { EmulatedScan } from './emulated-scan.ts';

/** One ground with the patterns that a result over it is held against. */
export interface GroundReference extends GroundOutcome {
  readonly reference: FarField;
  /** Whether the reference has a body in it, and so differs from `ideal` by the coupling. */
  readonly fullWave: boolean;
}

/** A reference this far under the near field is rounding, and an ENL from its peak would mean nothing. */
const VANISHING = 1e-10;

/** Refuses a reference that is zero throughout the window, as along a finite ground, or from a source shorted by metal. */
export function checkGradable({ scenario: { window }, near, references }: EmulatedScan): void {
  for (const { ground, reference } of references) {
    const rows = rowsWithin(reference.grid, ...window);
    if (peakLength(selectRows(reference, rows).values) > VANISHING * peakLength(near.values) * near.radiusM) continue;
    const held = rows.map((row) => `${reference.grid.thetaDeg[row]}°`);
    const cause =
      rows.length === 0 ? 'has no samples' : `is zero${rows.length === 1 ? ` at θ = ${held}, its one row` : ''}`;
    throw new InputError(
      `the true pattern over ${ground.name} ${cause} in the window from ${window[0]}° to ${window[1]}°, so there is nothing to grade against`,
    );
  }
}

/** In how many of one row's directions the error is within its bound. `others` has each one's column in the truth. */
function heldInRow(
  test: Float64Array,
  bounds: Float64Array,
  first: number,
  truth: Float64Array,
  others: Int32Array,
): number {
  let held = 0;
  for (let column = 0, sample = first; column < others.length; column++, sample++) {
    if (others[column] < 0) continue;
    if (differencePower(test, sample, truth, others[column]) <= bounds[sample] * bounds[sample]) held++;
  }
  return held;
}

/** The share of directions in which the error is within `error95`. */
function coverage(truth: FarField, test: FarField, error95: Float64Array): number {
  const columns = Int32Array.from(test.grid.phiDeg, (phi) => indexOfAngle(truth.grid.phiDeg, phi));
  const width = truth.grid.phiDeg.length;
  let [held, rows] = [0, 0];
  for (const [row, theta] of test.grid.thetaDeg.entries()) {
    const truthRow = indexOfAngle(truth.grid.thetaDeg, theta);
    // Along a finite ground the field, its error and its error bar are all zero.
    if (truthRow < 0 || theta >= 90) continue;
    held += heldInRow(test.values, error95, row * columns.length, truth.values.subarray(4 * truthRow * width), columns);
    rows++;
  }
  return held / Math.max(1, rows * columns.filter((column) => column >= 0).length);
}

function errorBarsOf(test: FarField, truth: FarField, toleranceDb: number): ResultRow['errorBars'] {
  if (!test.error95) return undefined;
  const trustedThetaDeg: ThetaWindow | null = trustedRegion(test, toleranceDb).thetaDeg ?? null;
  return { coverage: coverage(truth, test, test.error95), trustedThetaDeg };
}

/**
 * What flawless processing would give. A body that is measured over a reflecting floor is coupled to it, so the data
 * are of no free-space vehicle, and the two errors can be told apart only for that same ground.
 */
function attainable(
  { floor }: EmulatedScan,
  { ground, reference, ideal, fullWave }: GroundReference,
): FarField | undefined {
  if (!floor || !fullWave) return ideal;
  return floor.name === ground.name ? reference : undefined;
}

/** Grades one pattern over one ground. */
export function gradeRow(scan: EmulatedScan, method: string, over: GroundReference, test: FarField): ResultRow {
  const { scenario, floorName: floor, fullScaleHz: frequencyHz } = scan;
  const { reference, ground } = over;
  const { window, tolerance, limits } = scenario;
  const enl = compare(reference, test, window);
  const limitDb = (limits as Readonly<Record<string, number | undefined>>)[method];
  const truth = method === FREE_SPACE || method === WITH_BODY ? undefined : attainable(scan, over);
  const errorBars = truth && method === 'eqc' ? errorBarsOf(test, truth, tolerance) : undefined;
  const tooNarrow = errorBars && limits.coverage !== undefined && errorBars.coverage < limits.coverage;
  const percent = (share = 0): string => `${(100 * share).toFixed(1)} %`;
  return {
    method,
    ground: ground.name,
    frequencyHz,
    ...enl,
    pass: (limitDb === undefined || enl.enlDb <= limitDb) && !tooNarrow,
    ...(limitDb !== undefined && { limitDb }),
    ...(truth && { truncation: truth === reference ? enl : compare(truth, test, window) }),
    ...(truth && truth !== reference && { coupling: compare(reference, truth, window) }),
    scenario: scenario.name,
    floor,
    ...(errorBars && { errorBars }),
    ...(tooNarrow && {
      explanation: `error95 holds in ${percent(errorBars.coverage)} of directions, and must in ${percent(limits.coverage)}`,
    }),
  };
}
