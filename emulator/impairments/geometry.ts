import { DEG } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { Grid } from '../../core/fields/grid.ts';
import type { Pose } from '../../core/fields/pose.ts';
import { seededRandom } from '../../core/random.ts';
import type { Scan } from '../arch.ts';
import { azimuthsOf, putRing, type Surface } from '../directions.ts';
import { draw, type Impairments } from './impairments.ts';

/** Where the probes really are, seen from the turntable. */
export interface Stations {
  /** The directions in which they point, with the turntable's errors in φ. */
  readonly grid: Grid;
  /** The points that lie this far behind them. */
  behind(offsetM: number): Surface;
}

/** A misplaced probe keeps its aim, and keeps its error through every tilt and stop. */
export function stationsOf(
  nominal: Grid,
  radiusM: number,
  scan: Scan,
  impairments: Impairments,
  seed: number,
): Stations {
  const draws = (key: 'probePosition' | 'probeRadius' | 'turntableAngle', count: number): Float64Array => {
    const random = seededRandom(seed, key);
    return new Float64Array(count).map(() => draw(impairments[key], random));
  };
  const zero = draw(impairments.turntableZero, seededRandom(seed, 'turntableZero'));
  const turns = draws('turntableAngle', scan.stopCount);
  const grid = { ...nominal, phiDeg: nominal.phiDeg.map((phi, column) => phi + zero + turns[scan.stop[column]]) };
  const radius = radiusM + draw(impairments.rangeRadius, seededRandom(seed, 'rangeRadius'));
  const [outward, sideways] = [draws('probeRadius', scan.probeCount), draws('probePosition', 2 * scan.probeCount)];
  const azimuths = azimuthsOf(grid);
  const [columns, { stopCount }] = [grid.phiDeg.length, scan];
  const behind = (offsetM: number): Surface => ({
    grid,
    locate(row, points, first) {
      const [cos, sin] = [Math.cos(grid.thetaDeg[row] * DEG), Math.sin(grid.thetaDeg[row] * DEG)];
      // On the far side θ̂ and φ̂ both point the other way in the room.
      for (let column = 0, side = 1; column < columns; column += stopCount, side = -1) {
        const probe = scan.probe[row * columns + column];
        const r = radius + outward[probe] + offsetM;
        const [along, across] = [side * sideways[2 * probe], side * sideways[2 * probe + 1]];
        const stops = azimuths.subarray(2 * column, 2 * (column + stopCount));
        putRing(stops, r * sin + along * cos, across, r * cos - along * sin, points, first + column);
      }
    },
  });
  return { grid, behind };
}

/** How far the vehicle is from where it should be. A drawn ride height stops where a source meets the floor. */
export function vehicleError({ vehicleOffset, rideHeight }: Impairments, clearanceM: number, seed: number): Vector3 {
  const random = seededRandom(seed, 'vehicleOffset');
  const [x, y] =
    typeof vehicleOffset === 'object'
      ? vehicleOffset.fixed
      : [draw(vehicleOffset, random), draw(vehicleOffset, random)];
  const z = draw(rideHeight, seededRandom(seed, 'rideHeight'));
  return [x, y, typeof rideHeight === 'object' ? z : Math.max(z, -clearanceM)];
}

/** How the vehicle really stands. */
export function tilted(pose: Pose | undefined, { vehicleTilt }: Impairments, seed: number): Pose | undefined {
  if (!vehicleTilt) return pose;
  const random = seededRandom(seed, 'vehicleTilt');
  const [pitch, roll] = [pose?.pitch, pose?.roll].map((angle = 0) => angle + draw(vehicleTilt, random));
  return { ...pose, pitch, roll };
}
