import { differencePower, type FarField } from '../../core/fields/field.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { BoundedPattern, type FigureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import type { Antenna } from '../../core/metrics/figures/evaluate.ts';
import { type Bounded, mapBounded } from '../../core/metrics/figures/figure.ts';
import type { Calibration } from '../../results/figures.ts';
import { predict } from '../predict.ts';
import { type Transformed, type TransformOptions, transform, wheelsOf } from '../transform.ts';
import { radiatedLevel } from './radiated.ts';
import { gainOffsetDb } from './substitution.ts';

async function patternOver(
  result: Transformed,
  name: string | undefined,
  grid: FigureGrid,
  options: TransformOptions,
): Promise<FarField> {
  const { near, reconstruction, fitted } = result;
  if (name === undefined) return reconstruction.pattern({ grid });
  const ground = name === result.ground?.name ? result.ground : resolveGround(name, near.frequencyHz);
  const wheelsZ = wheelsOf(near, { ...options, ground: 'pec' });
  if (!fitted) return reconstruction.pattern({ ground, grid, wheelsZ });
  const { body, solver } = options;
  return (await predict(fitted, { ground, grid, body, solver })).pattern;
}

/** A pattern can be no further from the truth than from another, plus that one's error. */
function boundedBy(far: FarField, { values, error95, total95 = error95 }: FarField): FarField {
  const bounds = total95?.map(
    (bound, sample) => bound + Math.sqrt(differencePower(far.values, sample, values, sample)),
  );
  return { ...far, total95: bounds };
}

function reaching({ value }: Bounded, { interval95: [low, high] }: Bounded): Bounded {
  return { value, interval95: [Math.min(value, low), Math.max(value, high)] };
}

/**
 * Gives a calibrated result as an antenna in free space, or over the ground of a name. Zero padding and modal filtering
 * have no error bars, so theirs come from a fit of equivalent currents to the same scan.
 */
export async function antennaOf(
  result: Transformed,
  calibration: Calibration | undefined,
  grid: FigureGrid,
  options: TransformOptions,
): Promise<(ground: string | undefined) => Promise<Antenna>> {
  const { vehicleBox, wheelsZ, probe, probeCalibration, pose, ground } = options;
  const judge =
    result.reconstruction.method === 'eqc'
      ? undefined
      : await transform(result.near, { vehicleBox, wheelsZ, probe, probeCalibration, pose, ground });
  const own = radiatedLevel(result.reconstruction);
  const radiatedDb = judge ? reaching(own, radiatedLevel(judge.reconstruction)) : own;
  // The correction is in the field already; its interval is not.
  const calibrationDb: Bounded = calibration
    ? mapBounded(
        calibration.correctionDb,
        (db) => db - calibration.correctionDb.value + gainOffsetDb(calibration.inputPowerW),
      )
    : { value: 0, interval95: [0, 0] };
  return async (name) => {
    const far = await patternOver(result, name, grid, options);
    const bounded = judge ? boundedBy(far, await patternOver(judge, name, grid, { ...options, body: undefined })) : far;
    return { pattern: new BoundedPattern(bounded, grid.stepDeg), radiatedDb, calibrationDb };
  };
}
