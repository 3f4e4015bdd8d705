import { abs, type Complex } from '../core/complex.ts';
import type { Probe } from '../core/fields/probe.ts';
import type { Points, Vectors } from './dipole-kernel.ts';
import { addTangential, unitVectors } from './directions.ts';
import { dual, type Emitter } from './emitters.ts';
import type { Floor } from './floors/floor.ts';
import { freeSpaceField } from './free-space.ts';
import type { Stations } from './impairments/geometry.ts';

function totalField(emitters: readonly Emitter[], k: number, floor: Floor | undefined, points: Points): Vectors {
  const field = freeSpaceField(emitters, k, points);
  floor?.addReflection(emitters, points, field);
  return field;
}

function behind(points: Points, axes: Points, offsetM: number): Points {
  const moved = new Float64Array(points.length);
  for (let i = 0; i < moved.length; i++) moved[i] = points[i] + offsetM * axes[i];
  return moved;
}

function leak(values: Float64Array, { re, im }: Complex): void {
  for (let at = 0; at < values.length; at += 4) {
    const thetaRe = values[at];
    const thetaIm = values[at + 1];
    values[at] += re * values[at + 2] - im * values[at + 3];
    values[at + 1] += re * values[at + 3] + im * values[at + 2];
    values[at + 2] += re * thetaRe - im * thetaIm;
    values[at + 3] += re * thetaIm + im * thetaRe;
  }
}

/** What the two ports of a probe give at every station, as a field's values. */
export function readProbes(
  emitters: readonly Emitter[],
  k: number,
  floor: Floor | undefined,
  { grid, points }: Stations,
  probe: Probe,
): Float64Array {
  const values = new Float64Array((4 * points.length) / 3);
  const axes = probe.elements.some(({ offsetM }) => offsetM !== 0) ? unitVectors(grid) : undefined;
  for (const { offsetM, electric, magnetic } of probe.elements) {
    const at = axes ? behind(points, axes, offsetM) : points;
    if (abs(electric) > 0) addTangential(grid, totalField(emitters, k, floor, at), electric, values);
    if (abs(magnetic) > 0) {
      addTangential(grid, totalField(emitters.map(dual), k, floor?.dual(), at), magnetic, values, true);
    }
  }
  if (abs(probe.leakage) > 0) leak(values, probe.leakage);
  return values;
}
