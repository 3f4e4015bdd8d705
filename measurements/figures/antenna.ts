import { isDeepStrictEqual } from 'node:util';
import { differencePower, type FarField } from '../../core/fields/field.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { resolveGround } from '../../core/grounds/materials.ts';
import { BoundedPattern, type FigureGrid } from '../../core/metrics/figures/bounded-pattern.ts';
import type { Antenna } from '../../core/metrics/figures/evaluate.ts';
import { type Bounded, mapBounded, reaching } from '../../core/metrics/figures/figure.ts';
import type { Calibration } from '../../results/figures.ts';
import type { FittedScan } from '../fit-scan.ts';
import { predict } from '../predict.ts';
import { type Transformed, type TransformOptions, transform, wheelsOf } from '../transform.ts';
import { attempt } from './attempt.ts';
import type { PatternMaker } from './bare-antenna.ts';
import { radiatedLevel } from './radiated.ts';
import { gainOffsetDb } from './substitution.ts';

type Over = { readonly ground: Ground; readonly wheelsZ: number } | undefined;

function groundOf({ near, ground }: Transformed, name: string | undefined, options: TransformOptions): Over {
  if (name === undefined) return undefined;
  const wheelsZ = wheelsOf(near, { ...options, ground: 'pec' }) ?? Number.NaN;
  return { ground: name === ground?.name ? ground : resolveGround(name, near.frequencyHz), wheelsZ };
}

async function patternOver(
  { reconstruction, fitted, pattern, ground }: Transformed,
  over: Over,
  grid: FigureGrid,
  { body, solver }: TransformOptions = {},
): Promise<FarField> {
  const rows = over ? grid.thetaDeg.filter((theta) => theta <= 90) : grid.thetaDeg;
  const isAtHand = isDeepStrictEqual([rows, grid.phiDeg], [pattern.grid.thetaDeg, pattern.grid.phiDeg]);
  if (isAtHand && over?.ground === ground) return pattern;
  if (!over || fitted?.options.wheelsZ === undefined) return reconstruction.pattern({ ...over, grid });
  return (await predict(fitted, { ground: over.ground, grid, body, solver })).pattern;
}

/** A pattern can be no further from the truth than from another, plus that one's error. */
function boundedBy(far: FarField, { values, error95, total95 = error95 }: FarField): FarField {
  const bounds = total95?.map(
    (bound, sample) => bound + Math.sqrt(differencePower(far.values, sample, values, sample)),
  );
  return { ...far, total95: bounds };
}

async function bareAntennaOf(fitted: FittedScan): Promise<PatternMaker | undefined> {
  const { bareAntenna } = await import('./bare-antenna.ts');
  return attempt(() => bareAntenna(fitted));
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
  correlated: boolean,
): Promise<(ground: string | undefined) => Promise<Antenna>> {
  const { vehicleBox, wheelsZ, probe, probeCalibration, pose, ground } = options;
  const judge =
    result.reconstruction.method === 'eqc'
      ? undefined
      : await transform(result.near, { vehicleBox, wheelsZ, probe, probeCalibration, pose, ground });
  const own = radiatedLevel(result.reconstruction, result.fitted?.options);
  const radiatedDb = judge ? reaching(own, radiatedLevel(judge.reconstruction, judge.fitted?.options)) : own;
  // The correction is in the field already; its interval is not.
  const calibrationDb: Bounded = calibration
    ? mapBounded(
        calibration.correctionDb,
        (db) => db - calibration.correctionDb.value + gainOffsetDb(calibration.inputPowerW),
      )
    : { value: 0, interval95: [0, 0] };
  const { fitted } = judge ?? result;
  const bare = correlated && fitted && !options.body ? await bareAntennaOf(fitted) : undefined;
  return async (name) => {
    const over = groundOf(result, name, options);
    const far = await patternOver(result, over, grid, options);
    const pattern = new BoundedPattern(
      judge ? boundedBy(far, await patternOver(judge, over, grid)) : far,
      grid.stepDeg,
    );
    return { pattern, bare: bare && new BoundedPattern(bare(grid, over), grid.stepDeg), radiatedDb, calibrationDb };
  };
}
