// A fit in the range's axes, given in the vehicle's.
import { DEG, wavenumber } from '../../constants.ts';
import { COARSE_GRID, rowMeans } from '../../fields/coarse.ts';
import { type Grid, regularGrid } from '../../fields/grid.ts';
import { axesOf, offsetOf, type Pose } from '../../fields/pose.ts';
import { dot, norm, sphericalFrame } from '../../fields/vectors.ts';
import { analyzeValues } from '../../waves/analysis.ts';
import { ORDER_LIMIT } from '../../waves/angular.ts';
import type { SphericalWaves } from '../../waves/expansion.ts';
import { rotationTo } from '../../waves/rotation.ts';
import { synthesize } from '../../waves/synthesis.ts';
import { boundsOf, type ErrorBars } from '../bounds.ts';
import type { Fitted } from './fitted.ts';

/** The same far field, in the vehicle's axes and with its phase referred to the vehicle's origin. */
export function wavesInVehicle(
  waves: SphericalWaves,
  pose: Pose,
  frequencyHz: number,
  mostOrder: number = ORDER_LIMIT,
): SphericalWaves {
  const [offset, k] = [offsetOf(pose), wavenumber(frequencyHz)];
  const kd = k * norm(offset);
  const whole = waves.order + Math.ceil(kd + 6 * Math.cbrt(kd));
  const order = Math.min(ORDER_LIMIT, mostOrder, whole);
  const grid = regularGrid(180 / (12 * Math.ceil((whole + 2) / 12)));
  const values = synthesize(waves, grid);
  let at = 0;
  for (const theta of grid.thetaDeg) {
    for (const phi of grid.phiDeg) {
      const phase = -k * dot(offset, sphericalFrame(theta * DEG, phi * DEG)[0]);
      const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
      for (const end = at + 4; at < end; at += 2) {
        const re = values[at];
        values[at] = cos * re - sin * values[at + 1];
        values[at + 1] = cos * values[at + 1] + sin * re;
      }
    }
  }
  return rotationTo(axesOf(pose), order).apply({ ...analyzeValues(values, grid, order), frequencyHz });
}

/** Moving the origin changes no error's size, and a yaw only turns the bars. A tilt may bring a worse θ to each row. */
function barsInVehicle({ estimate, scan, outline }: Fitted, pose: Pose): ErrorBars {
  const bounds = boundsOf(estimate, scan.range, outline);
  const barsOn = (grid: Grid, over?: Parameters<ErrorBars>[2]): Float64Array =>
    bounds.withBars({ kind: 'far-field', grid, values: new Float64Array() }, over).error95 as Float64Array;
  const tiltDeg = Math.acos(axesOf(pose)[2][2]) / DEG;
  return (_, grid, over) => {
    const phiDeg = grid.phiDeg.map((phi) => phi + ((((pose.yaw ?? 0) % 360) + 360) % 360));
    const bars = barsOn({ ...grid, phiDeg }, over && { ...over, wheelsZ: over.wheelsZ + offsetOf(pose)[2] });
    if (tiltDeg === 0) return bars;
    const means = rowMeans(barsOn(COARSE_GRID));
    const stepDeg = COARSE_GRID.thetaDeg[1];
    const growths = grid.thetaDeg.map((theta) => {
      const row = Math.round((over ? 180 - theta : theta) / stepDeg);
      return (Math.max(...means.subarray(Math.max(0, row - 1), row + 2)) / means[row]) ** (tiltDeg / stepDeg);
    });
    return bars.map((bar, at) => bar * growths[Math.floor(at / phiDeg.length)]);
  };
}

export function movedToVehicle(fitted: Fitted, pose: Pose, mostOrder: number): Fitted {
  const { estimate, scan } = fitted;
  const waves = wavesInVehicle(estimate.waves, pose, scan.range.frequencyHz, mostOrder);
  const errorBars = estimate.errorBars && barsInVehicle(fitted, pose);
  return {
    ...fitted,
    pose,
    estimate: { ...estimate, waves, errorBars, diagnostics: { ...estimate.diagnostics, order: waves.order } },
  };
}
