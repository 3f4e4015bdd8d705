// Error bars that widen where the samples say less than the completed grid seems to.
import { powersOf } from '../../fields/coarse.ts';
import { selectRows } from '../../fields/field.ts';
import { type Grid, indexOfAngle } from '../../fields/grid.ts';
import { azimuthalSpectrum } from '../../waves/azimuth.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import { wavesOverGround } from '../../waves/ground-image.ts';
import { synthesize } from '../../waves/synthesis.ts';
import type { ErrorBars } from '../bounds.ts';
import { wholePlan } from '../currents/equivalent-currents.ts';
import { fitCurrents, fittedWaves } from '../currents/fit.ts';
import { withSpectrum } from '../scan.ts';
import type { Completion } from './complete.ts';
import type { Fitted } from './fitted.ts';
import { addTo } from './operator.ts';

/** From rms to 95 %, for a Gaussian error whose variance is known from a few draws. */
const COVERAGE = 1.9;

/** What each of the completion's random errors does to the fit of its grid. */
function wavesOfDraws({ scan, outline, estimate, pose }: Fitted, completion: Completion): SphericalWaves[] {
  const { ridgeDb } = estimate.diagnostics;
  // A posed vehicle's own hull has no plan, and is less sensitive than the cylinder around it.
  const plan = wholePlan(pose ? 'cylinder' : (estimate.diagnostics.hull ?? 'cylinder'), outline, scan);
  const ms = Array.from({ length: Math.min(scan.maxM, plan.order) + 1 }, (_, m) => m);
  const rows = scan.range.thetaDeg.map((theta) => indexOfAngle(completion.near.grid.thetaDeg, theta));
  return completion.draws().map((drawn) => {
    const { values, grid } = selectRows({ ...completion.near, values: drawn }, rows);
    const other = withSpectrum(scan, azimuthalSpectrum(values, grid, scan.maxM));
    return fittedWaves(fitCurrents(plan, other, ms, { ridgeDb }), scan.range.frequencyHz)[0];
  });
}

/** |F|² of each sample of the waves' pattern. */
export function powersOn(waves: SphericalWaves, grid: Grid, over: Parameters<ErrorBars>[2]): Float64Array {
  return powersOf(over ? wavesOverGround(waves, over.ground, over.wheelsZ, grid).values : synthesize(waves, grid));
}

/** The mean over the samples within `reachDeg` along each axis. */
function blurred(map: Float64Array, { thetaDeg, phiDeg }: Grid, reachDeg: number): Float64Array {
  const columns = phiDeg.length;
  const near = (axisDeg: readonly number[], own: number): number[] =>
    axisDeg.flatMap((angle, i) => (180 - Math.abs(180 - Math.abs(angle - own)) <= reachDeg ? [i] : []));
  const down = new Float64Array(map.length);
  for (const [row, theta] of thetaDeg.entries()) {
    const rows = near(thetaDeg, theta);
    const sums = down.subarray(row * columns, (row + 1) * columns);
    for (const other of rows) addTo(sums, map.subarray(other * columns), 1 / rows.length);
  }
  const round = new Float64Array(map.length);
  for (const [column, phi] of phiDeg.entries()) {
    const others = near(phiDeg, phi);
    for (let first = 0; first < map.length; first += columns) {
      for (let i = 0; i < others.length; i++) round[first + column] += down[first + others[i]] / others.length;
    }
  }
  return round;
}

/** The fit of a completed grid, with bars that allow for the completion. */
export function withHoles(fitted: Fitted, completion: Completion): Fitted {
  const { errorBars, waves } = fitted.estimate;
  if (!errorBars) return fitted;
  let draws: SphericalWaves[] | undefined;
  const widened: ErrorBars = (sources, grid, over) => {
    draws ??= wavesOfDraws(fitted, completion);
    const bars = errorBars(sources, grid, over);
    const variances = new Float64Array(bars.length);
    for (const draw of draws) {
      addTo(variances, powersOn(draw, grid, over), 1 / draws.length);
    }
    // Over a lobe or so, so that no bar falls into a null of the draws.
    const smooth = blurred(variances, grid, Math.min(8, 240 / waves.order));
    return bars.map((bar, at) => Math.sqrt(bar * bar + COVERAGE ** 2 * smooth[at]));
  };
  return { ...fitted, estimate: { ...fitted.estimate, errorBars: widened } };
}
