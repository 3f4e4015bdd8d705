import { InputError, type Warning } from '../../core/errors.ts';
import type { FarField, NearField } from '../../core/fields/field.ts';
import { type Grid, isFullCircle, rowsWithin, sampleCount, uniformStep } from '../../core/fields/grid.ts';
import { sampledOn } from '../../core/fields/resample.ts';
import { applyGround } from '../../core/grounds/image.ts';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import { reconstruct } from '../../core/truncation/reconstruct.ts';
import { formatFrequency, rounded } from '../../core/units.ts';
import type { EmulatedScan, Graded, GroundReference } from '../run/emulated-scan.ts';
import { gradeRow } from '../run/grading.ts';
import { EXTERNAL } from '../schema/methods.ts';
import { findConventionError } from './convention-errors.ts';
import { conjugated } from './rearrangements.ts';
import { ExternalError, type ExternalJob, type ExternalTransform } from './transform.ts';

/** With no limit, a complex ENL above this is worth an explanation. */
const DOUBTFUL_DB = -30;
/** Misreading the near field leaves at least this complex ENL. */
const GROSS_DB = -20;

/** Zero padding on the conjugate of the near field, in the directions above a ground and in their mirror images. */
function misread({ near, floor, vehicleBox }: EmulatedScan, { thetaDeg, phiDeg }: Grid): FarField | undefined {
  if (floor) return undefined;
  const both = [...new Set([...thetaDeg, ...thetaDeg.map((theta) => 180 - theta).reverse()])];
  const result = reconstruct(conjugated(near), { method: 'zp', vehicleBox, diagnose: false });
  return result.pattern({ grid: { thetaDeg: both, phiDeg } });
}

function checked(far: FarField | undefined, near: NearField): FarField {
  const refuse = (what: string): ExternalError => new ExternalError(`the external transform gave ${what}`);
  if (!far?.grid || far.values?.length !== 4 * sampleCount(far.grid)) {
    throw refuse('no field: it must have a grid, and four values for each direction');
  }
  if (far.kind !== 'far-field') throw refuse('a near field, where a far field is wanted');
  if (!far.values.every(Number.isFinite)) throw refuse('a value that is not a finite number');
  if (far.frequencyHz && Math.abs(far.frequencyHz / near.frequencyHz - 1) > 1e-4) {
    throw refuse(`a pattern at ${formatFrequency(far.frequencyHz)} for data at ${formatFrequency(near.frequencyHz)}`);
  }
  return { ...far, frequencyHz: near.frequencyHz };
}

/** A program may write a coarser pattern than the reference, but must cover the window all round. */
function inDirectionsOf(
  test: FarField,
  over: GroundReference,
  window: ThetaWindow,
  warnings: Warning[],
): GroundReference {
  const { reference, ideal } = over;
  const shared = sampledOn(reference, test.grid);
  const [all, rows] = [reference, shared].map(({ grid }) =>
    rowsWithin(grid, ...window).map((row) => grid.thetaDeg[row]),
  );
  if (rows.length === all.length && shared.grid.phiDeg.length === reference.grid.phiDeg.length) return over;
  const step = uniformStep(rows);
  const spans = step !== undefined && rows[0] - step < all[0] && rows[rows.length - 1] + step > all[all.length - 1];
  if (!spans || !isFullCircle(shared.grid)) return over;
  const message = `external is graded in the directions that it shares with the reference: every ${rounded(step)}° in θ and ${rounded(360 / shared.grid.phiDeg.length)}° in φ`;
  warnings.push({ code: 'external-coarser', message });
  return { ...over, reference: shared, ideal: ideal && sampledOn(ideal, test.grid) };
}

/** Runs other software on the measurement, grades it, and looks for a slip where it did badly. */
export async function gradeExternal(
  scan: EmulatedScan,
  { transform, appliesGround = false }: ExternalTransform,
): Promise<Graded> {
  const { scenario, near, vehicleBox, wheelsZ, floor, floorName } = scan;
  scan.tell('external transform');
  const job: ExternalJob = { vehicleBox, wheelsZ, floor };
  // A copy, since the function may work in place.
  const call = async (more?: Partial<ExternalJob>): Promise<FarField> =>
    checked(await transform({ ...near, values: near.values.slice() }, { ...job, ...more }), near);
  const free = appliesGround ? undefined : await call();
  if (free && (free.metadata?.ground || (free.grid.thetaDeg.at(-1) ?? 0) <= 90)) {
    throw new ExternalError(
      'the external transform gave a pattern over a ground, or one that stops at θ = 90°, where free space is wanted. If it applies the ground itself, say so with --applies-ground',
    );
  }
  const warnings: Warning[] = [];
  const overGround = new Map<string, FarField>();
  const rows = [];

  const grade = (whole: GroundReference, output: FarField): Graded['rows'][number] => {
    const test = appliesGround ? output : applyGround(output, whole.ground, wheelsZ);
    const over = inDirectionsOf(test, whole, scenario.window, warnings);
    const { ground, ideal, reference } = over;
    overGround.set(ground.name, test);
    const row = gradeRow(scan, EXTERNAL, over, test);
    if (row.pass && row.enlComplexDb <= (row.limitDb ?? DOUBTFUL_DB)) return row;
    const ofConjugate = row.enlComplexDb > GROSS_DB ? misread(scan, reference.grid) : undefined;
    const truth = { expected: ideal ?? reference, free: scan.free, ofConjugate, window: scenario.window };
    const slip = findConventionError({
      output,
      appliesGround,
      ground,
      frequencyHz: near.frequencyHz,
      wheelsZ,
      ...truth,
    });
    if (!slip) return row;
    if (slip.phaseOnly && row.pass) {
      warnings.push({ code: 'external-phase', message: `external is off in phase only: ${slip.explanation}` });
      return row;
    }
    // `enlDb` cannot see every slip: the sign of Eφ, for one, leaves it as it was.
    return { ...row, pass: false, explanation: slip.explanation };
  };

  for (const over of scan.references) {
    const output = free ?? (await call({ ground: over.ground }));
    try {
      rows.push(grade(over, output));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new ExternalError(`the external transform's pattern cannot be graded: ${error.message}`, { cause: error });
    }
  }
  return { rows, warnings, outcomes: [{ method: EXTERNAL, floor: floorName, free, overGround }] };
}
