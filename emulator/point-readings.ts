// Readings at any points, by any probe. On a grid, a first-order probe is read more quickly by readings.ts.
import { abs, type Complex } from '../core/complex.ts';
import { DEG } from '../core/constants.ts';
import { type Grid, sampleCount } from '../core/fields/grid.ts';
import { withLeakage } from '../core/fields/probe.ts';
import type { Points } from './dipole-kernel.ts';
import { sphereOf } from './directions.ts';
import { dual, type Emitter } from './emitters.ts';
import type { Floor } from './floors/floor.ts';
import { freeSpaceField } from './free-space.ts';
import type { Stations } from './impairments/geometry.ts';
import { dipolesOf, type EmulatedProbe } from './probe-dipoles.ts';
import type { Spot } from './sampling.ts';

/** Where the probe is at each sample, and the direction from which it faces the centre. */
export interface Stands {
  readonly points: Points;
  readonly thetaDeg: Float64Array;
  readonly phiDeg: Float64Array;
}

/** θ̂, φ̂ and r̂ of each sample, each laid out as points are. */
function framesOf({ thetaDeg, phiDeg }: Pick<Stands, 'thetaDeg' | 'phiDeg'>): Points[] {
  const count = thetaDeg.length;
  const frames = [0, 1, 2].map(() => new Float64Array(3 * count));
  for (let i = 0; i < count; i++) {
    const [theta, phi] = [thetaDeg[i] * DEG, phiDeg[i] * DEG];
    const [st, ct, sp, cp] = [Math.sin(theta), Math.cos(theta), Math.sin(phi), Math.cos(phi)];
    const parts = [ct * cp, ct * sp, -st, -sp, cp, 0, st * cp, st * sp, ct];
    for (let part = 0; part < 9; part++) frames[Math.floor(part / 3)][(part % 3) * count + i] = parts[part];
  }
  return frames;
}

/** A sample has the errors of place and of φ that the range has at its node of the grid, and that no table logs. */
export function standsOf(spots: readonly Spot[], nominal: Grid, radiusM: number, stations: Stations): Stands {
  const [nodes, columns] = [sampleCount(nominal), nominal.phiDeg.length];
  const [real, meant] = [stations.behind(0), sphereOf(stations.grid, radiusM)].map(({ locate }) => {
    const points = new Float64Array(3 * nodes);
    for (let row = 0; row < nominal.thetaDeg.length; row++) locate(row, points, row * columns);
    return points;
  });
  const turnAt = (node: number): number => stations.grid.phiDeg[node % columns] - nominal.phiDeg[node % columns];
  const thetaDeg = Float64Array.from(spots, (spot) => spot.thetaDeg);
  const phiDeg = Float64Array.from(spots, (spot) => spot.phiDeg + turnAt(spot.node));
  const points = framesOf({ thetaDeg, phiDeg })[2].map((outward, at) => {
    const spot = spots[at % spots.length];
    const from = Math.floor(at / spots.length) * nodes + spot.node;
    return spot.radiusM * outward + real[from] - meant[from];
  });
  return { points, thetaDeg, phiDeg };
}

/** What the two ports give at every stand, as a field's values. */
export function readAtPoints(
  emitters: readonly Emitter[],
  k: number,
  floor: Floor | undefined,
  stands: Stands,
  probe: EmulatedProbe,
): Float64Array {
  const count = stands.thetaDeg.length;
  const [down, round, outward] = framesOf(stands);
  const values = new Float64Array(4 * count);
  const field = new Float64Array(6 * count);
  const read = (port: number, points: Points, aim: number, weight: Complex, magnetic: boolean): void => {
    if (abs(weight) === 0) return;
    const [some, under] = magnetic ? [emitters.map(dual), floor?.dual()] : [emitters, floor];
    field.fill(0);
    for (const radiate of [...freeSpaceField(some, k), ...(under ? [under.reflection(some, [points])] : [])]) {
      radiate(points, field);
    }
    // The part of V × r̂ along a direction is that of V a quarter turn further on.
    const [cos, sin] = [Math.cos, Math.sin].map((part) => part(aim + ((port + Number(magnetic)) * Math.PI) / 2));
    for (let at = 0; at < 3 * count; at++) {
      const [i, part] = [at % count, cos * down[at] + sin * round[at]];
      const [re, im] = [part * field[2 * at - i], part * field[2 * at - i + count]];
      values[4 * i + 2 * port] += weight.re * re - weight.im * im;
      values[4 * i + 2 * port + 1] += weight.re * im + weight.im * re;
    }
  };
  for (const { place, aim, electric, magnetic } of dipolesOf(probe)) {
    for (const port of [0, 1]) {
      const [x, y, z] = port ? [-place[1], place[0], place[2]] : place;
      const points = stands.points.map((part, at) => part + x * down[at] + y * round[at] + z * outward[at]);
      read(port, points, aim, electric, false);
      read(port, points, aim, magnetic, true);
    }
  }
  return withLeakage(values, probe.leakage);
}
