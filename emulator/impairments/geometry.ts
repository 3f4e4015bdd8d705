import { DEG } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import type { Grid } from '../../core/fields/grid.ts';
import { seededRandom } from '../../core/random.ts';
import type { Scan } from '../arch.ts';
import type { Points } from '../dipole-kernel.ts';
import { draw, type Impairments } from './impairments.ts';

/** Where the probes really are, seen from the turntable. */
export interface Stations {
  /** The directions in which they point, with the turntable's errors in φ. */
  readonly grid: Grid;
  readonly points: Points;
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
  const cosPhi = grid.phiDeg.map((phi) => Math.cos(phi * DEG));
  const sinPhi = grid.phiDeg.map((phi) => Math.sin(phi * DEG));
  const count = scan.probe.length;
  const points = new Float64Array(3 * count);
  let i = 0;
  for (const theta of grid.thetaDeg) {
    const [cos, sin] = [Math.cos(theta * DEG), Math.sin(theta * DEG)];
    for (let column = 0; column < cosPhi.length; column++, i++) {
      const probe = scan.probe[i];
      // On the far side θ̂ and φ̂ both point the other way in the room.
      const side = column < scan.stopCount ? 1 : -1;
      const r = radius + outward[probe];
      const along = side * sideways[2 * probe];
      const across = side * sideways[2 * probe + 1];
      const rho = r * sin + along * cos;
      points[i] = rho * cosPhi[column] - across * sinPhi[column];
      points[count + i] = rho * sinPhi[column] + across * cosPhi[column];
      points[2 * count + i] = r * cos - along * sin;
    }
  }
  return { grid, points };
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
