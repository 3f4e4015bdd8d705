import { InputError } from '../errors.ts';
import { differencePower, type NearField } from '../fields/field.ts';
import { type Grid, indexOfAngle, isFullSphere, uniformStep } from '../fields/grid.ts';
import { withSouthPole } from '../fields/south-pole.ts';
import { analyzeValues, maxOrder } from '../waves/analysis.ts';
import { ORDER_LIMIT } from '../waves/angular.ts';
import { powerByOrder, type SphericalWaves } from '../waves/expansion.ts';
import { divideByOrder } from '../waves/radial.ts';
import { adjointSynthesize, synthesize } from '../waves/synthesis.ts';
import type { Estimate } from './method.ts';
import type { Outline } from './outline.ts';
import { probeResponse } from './probe-response.ts';
import { bandAreas } from './quadrature.ts';
import type { MethodSettings } from './reconstruction.ts';
import { powerLevelDb, type Scan, wavenumberOf } from './scan.ts';

/** The order that was asked for, if the θ step carries it; else the method's own choice, as far as the step goes. */
export function carriedOrder(grid: Grid, wanted: number | undefined, own: number): number {
  const carried = Math.min(ORDER_LIMIT, Math.max(1, maxOrder(grid)));
  if (wanted !== undefined && wanted > carried) {
    throw new InputError(`the θ step carries orders up to ${carried}, not ${wanted}`);
  }
  return wanted ?? Math.min(carried, own);
}

function totalDifference(a: Float64Array, b: Float64Array): number {
  let power = 0;
  for (let sample = 0; sample < a.length / 4; sample++) power += differencePower(a, sample, b, sample);
  return power;
}

/** The waves of the samples with zeros wherever nothing was measured, before the radial factors. */
function analyzePadded({ grid, values }: NearField, maxM: number, order: number): SphericalWaves {
  const width = 4 * grid.phiDeg.length;
  const steps = Math.round(180 / (uniformStep(grid.thetaDeg) ?? 180));
  const sphere = Array.from({ length: steps + 1 }, (_, row) => (180 * row) / steps);
  const first = indexOfAngle(sphere, grid.thetaDeg[0]);
  if (first >= 0 && indexOfAngle(sphere, grid.thetaDeg.at(-1) ?? 0) === first + grid.thetaDeg.length - 1) {
    const padded = new Float64Array(width * sphere.length);
    padded.set(values, first * width);
    return analyzeValues(padded, { thetaDeg: sphere, phiDeg: grid.phiDeg }, order);
  }
  // The rows are no part of an even grid from pole to pole, so the integral is a sum over bands.
  const areas = bandAreas(grid.thetaDeg);
  const weighted = values.map((value, at) => (value * areas[Math.floor(at / width)]) / grid.phiDeg.length);
  const waves = adjointSynthesize(weighted, grid, order);
  for (let n = maxM + 1; n <= order; n++) {
    const centre = 2 * (n * (n + 1) - 1);
    for (const kind of [waves.te, waves.tm]) {
      kind.fill(0, centre - 2 * n, centre - 2 * maxM).fill(0, centre + 2 * maxM + 2, centre + 2 * n + 2);
    }
  }
  return waves;
}

/** The paper's first treatment: zeros in the hidden zone, and N = kR. A full sphere, or one that lacks
 * only its south pole, keeps all that its grid carries. */
export function zeroPadding(scan: Scan, outline: Outline, settings: MethodSettings): Estimate {
  const { near, range } = scan;
  const k = wavenumberOf(range);
  const known = withSouthPole(near);
  const own = Math.max(Math.floor(k * range.radiusM), Math.ceil(k * outline.reach) + 1);
  const order = carriedOrder(near.grid, settings.order, isFullSphere(known.grid) ? Number.POSITIVE_INFINITY : own);
  const read = analyzePadded(known, scan.maxM, order);
  const residual = totalDifference(synthesize(read, near.grid), near.values) / near.grid.phiDeg.length;
  // What a lower N would leave out, spread over the measured rows, on top of what this N does.
  const power = powerByOrder(read);
  const rowsPerArea = range.thetaDeg.length / bandAreas(range.thetaDeg).reduce((sum, area) => sum + area);
  const residualDb = new Array<number>(order);
  for (let n = order, left = residual; n >= 1; left += rowsPerArea * power[n--]) {
    residualDb[n - 1] = powerLevelDb(scan, left);
  }
  return {
    waves: divideByOrder({ ...read, frequencyHz: range.frequencyHz }, probeResponse(range, order)),
    diagnostics: {
      order,
      residualDb: powerLevelDb(scan, residual),
      convergence: { axis: 'order', x: residualDb.map((_, i) => i + 1), residualDb },
    },
  };
}
